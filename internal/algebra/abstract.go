package algebra

import (
	"fmt"
	"maps"
	"slices"

	"github.com/erratum-go/erratum/internal/tree"
)

// Multiplying out can bury a simple reason. The methods here prove a more
// general statement, in which some parts are new variables of which only the
// sign is known.

// refutesInOutline tries that with the sides of the goal, the parts that occur
// more than once, such parts within those, and the exponents that are sums. Each
// side of an or among the hypotheses gets its own choice.
func (p *prover) refutesInOutline(goal *tree.Node) bool {
	if i := slices.IndexFunc(p.hypotheses, func(h *tree.Node) bool { return h.Kind == tree.Or }); i >= 0 {
		return !slices.ContainsFunc(p.hypotheses[i].Args, func(side *tree.Node) bool {
			one := p.prover(slices.Concat(p.hypotheses[:i], tree.Conjuncts(side), p.hypotheses[i+1:]))
			one.short = p.lean()
			return !one.refutesInOutline(goal)
		})
	}
	whole := p.merged(tree.New(tree.And, append([]*tree.Node{goal}, p.hypotheses...)...))
	sides, shared, exponents := map[*tree.Node]bool{}, map[*tree.Node]bool{}, map[*tree.Node]bool{}
	for _, s := range tree.Conjuncts(whole.Args[0]) {
		if s.Kind.IsComparison() && s.Kind != tree.Eq && s.Args[1].IsInt(0) {
			sides[s.Args[0]] = true
		}
	}
	used := map[*tree.Node]bool{}
	p.visit(tree.New(tree.And, slices.DeleteFunc(slices.Clone(whole.Args), isEquation)...), func(m *tree.Node) {
		for _, arg := range m.Args {
			if used[arg] {
				shared[core(arg)] = true
			}
			used[arg] = true
		}
		if m.IsCall("exp") || m.Kind == tree.Pow && m.Args[0].Kind == tree.Euler {
			u := m.Args[len(m.Args)-1]
			exponents[u] = tree.Any(u, func(s *tree.Node) bool { return s.Kind == tree.Add || s.Kind == tree.Sub })
		}
	})
	inner := p.withinOutermost(whole, shared)
	choices := []map[*tree.Node]bool{sides, shared, inner, exponents}
	if len(inner) == len(shared) {
		choices = slices.Delete(choices, 2, 3)
	}
	return slices.ContainsFunc(choices, func(chosen map[*tree.Node]bool) bool {
		return p.Try(p.Left()/2, func() bool { return p.refutesWithout(whole, chosen) })
	})
}

// withinOutermost returns the shared parts without those outermost ones that
// hold another outermost one, and so would hide how the two are related.
func (p *prover) withinOutermost(whole *tree.Node, shared map[*tree.Node]bool) map[*tree.Node]bool {
	var outermost []*tree.Node
	tree.Walk(whole, func(m *tree.Node) bool {
		stop := shared[m] && !m.IsStatement() && len(m.Args) > 0
		if stop {
			outermost = append(outermost, m)
		}
		return !stop && !isEquation(m)
	})
	inner := maps.Clone(shared)
	for _, m := range outermost {
		p.visit(m, func(s *tree.Node) {
			if s != m && slices.Contains(outermost, s) {
				delete(inner, m)
			}
		})
	}
	return inner
}

// core returns m without its outer signs and numerical powers.
func core(m *tree.Node) *tree.Node {
	for m.Kind == tree.Neg || m.Kind == tree.Pow && m.Args[1].Kind == tree.Num {
		m = m.Args[0]
	}
	return m
}

func isEquation(s *tree.Node) bool { return s.Kind == tree.Eq && s.Args[1].IsInt(0) }

// merged returns n with equal parts made the same node.
func (p *prover) merged(n *tree.Node) *tree.Node {
	ids, nodes := map[*tree.Node]int{}, map[string]*tree.Node{}
	return tree.Rewrite(n, func(m *tree.Node, again func(*tree.Node) *tree.Node) *tree.Node {
		p.Spend(8)
		m = m.Map(again)
		key := fmt.Sprint(m.Kind, " ", m.Name, " ", m.Val)
		for _, arg := range m.Args {
			key += fmt.Sprint(" ", ids[arg])
		}
		if nodes[key] == nil {
			nodes[key], ids[m] = m, len(ids)
		}
		return nodes[key]
	})
}

// refutesWithout replaces the outermost chosen parts of the goal and the
// hypotheses, which are the operands of whole, and tries the proof on the result.
func (p *prover) refutesWithout(whole *tree.Node, chosen map[*tree.Node]bool) bool {
	var known []*formula
	outline := tree.Rewrite(whole, func(m *tree.Node, _ func(*tree.Node) *tree.Node) *tree.Node {
		if isOpaque(m) {
			return m
		}
		if len(m.Args) == 0 || m.IsStatement() || !chosen[m] {
			return nil
		}
		varies, infinite := false, false
		p.visit(m, func(s *tree.Node) { varies, infinite = varies || s.Kind == tree.Sym, infinite || isInf(s) })
		if !varies || infinite {
			return nil
		}
		name := fmt.Sprint("′", len(p.atoms)) // no paper can declare it, and it is new
		known = append(known, has(p.symbol(name), p.lean().signsOf(m)))
		return tree.Symbol(name)
	})
	if len(known) == 0 {
		return false
	}
	general := p.prover(outline.Args[1:])
	return general.refutes(all(append(known, p.statement(outline.Args[0], false))...))
}
