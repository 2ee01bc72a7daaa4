package algebra

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/tree"
)

func (s system) atMostOne() (why string, ok bool) {
	if slices.ContainsFunc(s.guesses(), s.only) {
		return "every solution has that form", true
	}
	var reductions []reduction
	s.Within(s.Left()/4, func() { reductions = s.determining() })
	if slices.ContainsFunc(reductions, s.descartes) {
		return "Descartes' rule of signs allows no other", true
	}
	if slices.ContainsFunc(reductions, s.crossesOneWay) {
		return "its slope has the same sign at every root", true
	}
	twin := map[string]*tree.Node{}
	equations := tree.All(Problem{Equations: s.problem.Equations}.hypotheses()...)
	hypotheses, equal := append(slices.Clip(s.assume), equations), []*tree.Node{}
	for _, v := range s.problem.Vars {
		if v.Unknown {
			twin[v.Name] = tree.Fresh(v.Name, equations)
			hypotheses = append(hypotheses, v.within(twin[v.Name])...)
			equal = append(equal, tree.New(tree.Eq, tree.Symbol(v.Name), twin[v.Name]))
		}
	}
	if s.prover(append(hypotheses, tree.Substitute(equations, twin))).proves(tree.All(equal...), s.Left()) {
		return "two solutions must be equal", true
	}
	return "the exact algebra did not rule out a second", false
}

// determining returns equations in one unknown that fixes all the others.
func (s system) determining() []reduction {
	var found []reduction
	for _, kept := range s.unknowns {
		at := s.start
		for range s.unknowns {
			for _, name := range s.unknowns {
				if name == kept {
					continue
				}
				if next, ok := at.solveLinear(s.variable(name)); ok {
					at = next
				}
			}
		}
		for _, e := range at.equations {
			if len(at.solved) == len(s.unknowns)-1 && len(e.Powers) == 1 {
				found = append(found, reduction{at, kept, e.Powers[0].Factor})
			}
		}
	}
	return found
}

// descartes shows that a positive unknown is a root of a polynomial whose
// coefficients change sign at most once.
func (s system) descartes(r reduction) bool {
	v := s.variable(r.name)
	return s.signs.Sign(s.Var(v)) == sign.Pos && !s.hides(r.equation.Vars, v) &&
		s.start.whole.proves(s.oneChange(r.equation.Poly, v), 2*sideBudget)
}

// crossesOneWay shows that the equation is smooth on the whole range of its
// unknown, with slopes of one sign at its roots. Neighbouring simple roots have
// opposite slopes.
func (s system) crossesOneWay(r reduction) bool {
	equation := s.polyTree(r.equation.Poly)
	slope, atRoot := tree.Diff(equation, r.name), s.prover(append(slices.Clip(s.assume), compareZero(tree.Eq, equation)))
	smooth := tree.All(tree.New(tree.Eq, equation, equation), tree.New(tree.Eq, slope, slope))
	return s.prover(s.assume).proves(smooth, sideBudget) &&
		(atRoot.proves(compareZero(tree.Gt, slope), 2*sideBudget) || atRoot.proves(compareZero(tree.Lt, slope), 2*sideBudget))
}

// oneChange states that p is not zero, and that no three coefficients alternate.
func (s system) oneChange(p poly.Poly, v int) *tree.Node {
	var coefs, statements []*tree.Node
	nonzero := tree.New(tree.False)
	for _, c := range p.Coefs(v) {
		if len(c) > 0 {
			coefs = append(coefs, s.polyTree(c))
			nonzero = tree.New(tree.Or, nonzero, compareZero(tree.Ne, coefs[len(coefs)-1]))
		}
	}
	agree := func(a, b *tree.Node) *tree.Node { return compareZero(tree.Ge, tree.New(tree.Mul, a, b)) }
	for j, middle := range coefs {
		for _, before := range coefs[:j] {
			for _, after := range coefs[j+1:] {
				s.Spend(4)
				statements = append(statements, tree.New(tree.Or, agree(before, middle), agree(middle, after)))
			}
		}
	}
	return tree.All(append(statements, nonzero)...)
}
