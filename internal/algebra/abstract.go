package algebra

import (
	"fmt"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/tree"
)

// Multiplying out can bury a simple reason. The methods here prove a more
// general statement, in which some parts are new variables of which only the
// sign is known.

// refutesInOutline tries that with the exponents that are sums, then with the
// parts that occur more than once.
func (p *prover) refutesInOutline(goal *tree.Node) bool {
	whole := p.merged(tree.New(tree.And, append([]*tree.Node{goal}, p.hypotheses...)...))
	uses, exponents := map[*tree.Node]int{}, map[*tree.Node]bool{}
	p.visit(tree.New(tree.And, slices.DeleteFunc(slices.Clone(whole.Args), isEquation)...), func(m *tree.Node) {
		for _, arg := range m.Args {
			uses[arg]++
		}
		if m.IsCall("exp") || m.Kind == tree.Pow && m.Args[0].Kind == tree.Euler {
			u := m.Args[len(m.Args)-1]
			exponents[u] = tree.Any(u, func(s *tree.Node) bool { return s.Kind == tree.Add || s.Kind == tree.Sub })
		}
	})
	for _, chosen := range []func(*tree.Node) bool{
		func(m *tree.Node) bool { return exponents[m] },
		func(m *tree.Node) bool { return uses[m] > 1 },
	} {
		if p.Try(p.Left()*2/3, func() bool { return p.refutesWithout(whole, chosen) }) {
			return true
		}
	}
	return false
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
func (p *prover) refutesWithout(whole *tree.Node, chosen func(*tree.Node) bool) bool {
	var known []*formula
	outline := tree.Rewrite(whole, func(m *tree.Node, _ func(*tree.Node) *tree.Node) *tree.Node {
		if isOpaque(m) {
			return m
		}
		if len(m.Args) == 0 || m.IsStatement() || !chosen(m) {
			return nil
		}
		varies, infinite := false, false
		p.visit(m, func(s *tree.Node) { varies, infinite = varies || s.Kind == tree.Sym, infinite || isInf(s) })
		if !varies || infinite {
			return nil
		}
		name := fmt.Sprint("′", len(p.atoms)) // no paper can declare it, and it is new
		known = append(known, has(p.symbol(name), p.signsOf(m)))
		return tree.Symbol(name)
	})
	if len(known) == 0 {
		return false
	}
	general := p.prover(outline.Args[1:])
	return general.refutes(all(append(known, p.statement(outline.Args[0], false))...))
}

// signsOf returns the signs that the hypotheses leave to e, where it is defined.
func (p *prover) signsOf(e *tree.Node) sign.Set {
	signs := sign.Any
	for _, kind := range []tree.Kind{tree.Lt, tree.Gt, tree.Eq} {
		hopeless := kind == tree.Eq && signs == sign.Any || kind == tree.Gt && signs != sign.Any
		if !hopeless && p.Try(min(p.Left()/4, 2*sideBudget), func() bool { return p.refutes(p.statement(compareZero(kind, e), true)) }) {
			signs &^= signsOf(kind)
		}
	}
	return signs
}
