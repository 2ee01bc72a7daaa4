package algebra

import (
	"context"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/tree"
)

// ProveExists tries to prove that for all parameters that satisfy Assume, the
// Equations have a solution with the Unknown variables in their ranges. It uses
// a closed form, or a change of sign of one equation in one unknown. The Goal,
// and assumptions on the unknowns, are not used. The assumption "exists" is taken
// to speak of these equations and ranges.
func ProveExists(ctx context.Context, p Problem) Outcome {
	return count(ctx, p, system.atLeastOne)
}

// ProveUnique is ProveExists for exactly one solution. That there is no second
// follows from a closed form, from Descartes' rule of signs, from the slopes at
// the roots, or from the equations for two solutions.
func ProveUnique(ctx context.Context, p Problem) Outcome {
	return count(ctx, p, func(s system) (string, bool) {
		some, ok := s.atLeastOne()
		if !ok {
			return some, false
		}
		most, ok := s.atMostOne()
		return some + ", " + pick(ok, "and ", "but ") + most, ok
	})
}

func count(ctx context.Context, p Problem, method func(system) (why string, ok bool)) Outcome {
	outcome := Outcome{Why: spent}
	normalize(ctx, p.Vars, 2*proofBudget, func(n normalizer) {
		outcome.Why, outcome.Proved = method(n.system(p))
		outcome.Grade = pick(n.enclosed, evidence.Interval, evidence.Exact)
	})
	return outcome
}

func (s system) atLeastOne() (why string, ok bool) {
	if slices.ContainsFunc(tree.Conjuncts(tree.All(s.problem.Assume...)), func(a *tree.Node) bool { return a.IsCall("exists") }) {
		return "a solution is assumed", true
	}
	parameters := s.prover(s.assume)
	for _, guess := range s.guesses() {
		if parameters.proves(tree.All(Solvable(s.problem, guess), s.satisfied(guess)), s.Left()/6) {
			return "a closed form gives a solution", true
		}
	}
	for _, r := range s.reductions() {
		if s.Try(s.Left()/4, func() bool { return s.changesSign(r, parameters) }) {
			return "the equation for " + r.name + " changes sign", true
		}
	}
	return "the exact algebra did not show that there is a solution", false
}

// reduction has the other unknowns as functions of one, and an equation in that one.
type reduction struct {
	solver
	name     string
	equation *poly.Factor
}

// reductions returns the ways to get down to one unknown by linear steps.
func (s system) reductions() []reduction {
	var found []reduction
	var search func(at solver)
	search = func(at solver) {
		if len(at.solved) < len(s.unknowns)-1 {
			for _, next := range s.linearMoves(at) {
				if len(found) < maxGuesses {
					search(next)
				}
			}
			return
		}
		for _, name := range s.unknowns {
			for _, e := range at.equations {
				for _, p := range e.Powers {
					known := func(r reduction) bool { return r.equation == p.Factor && len(at.solved) > 1 }
					if slices.Contains(s.closure(p.Factor.Vars), s.variable(name)) && !slices.ContainsFunc(found, known) {
						found = append(found, reduction{at, name, p.Factor})
					}
				}
			}
		}
	}
	s.Within(s.Left()/8, func() { search(s.start) })
	return found
}

// boundary is a possible end of the interval in which a root is sought.
type boundary struct {
	at    *tree.Node // nil at infinity
	side  int        // −1 or 1 at infinity
	value *tree.Node // has the sign of the equation there
}

// boundaries returns the infinities, where an unknown leaves its range, and where
// the equation would hold if its atoms were 0 or 1.
func (s system) boundaries(r reduction, equation *tree.Node) []boundary {
	v := s.variable(r.name)
	edges := s.ranges.Facts()
	for _, p := range r.solved {
		for _, f := range s.ranges.Facts() {
			if moved, ok := s.Substitute(f.Frac, p.Var, p.Value); ok && f.Frac.Has(p.Var) {
				edges = append(edges, sign.Fact{Frac: moved})
			}
		}
	}
	for _, k := range []int{0, 1} {
		flat := r.equation.Poly
		for _, u := range r.equation.Vars {
			if s.hides([]int{u}, v) {
				flat = s.At(flat, u, poly.Int(k))
			}
		}
		edges = append(edges, sign.Fact{Frac: s.Factor(flat)})
	}
	var ends []boundary
	for _, f := range sign.Factors(edges) {
		if f.Degree(v) == 1 && !s.hides(f.Vars, v) {
			if root := s.signs.Solve(f, v).Value; root.IsZero() || s.signs.Sign(root)&s.signs.Sign(s.Var(v)) != 0 {
				at := s.tree(root)
				ends = append(ends, boundary{at: at, value: tree.Substitute(equation, map[string]*tree.Node{r.name: at})})
			}
		}
	}
	if !s.hides(r.equation.Vars, v) {
		lead := s.polyTree(r.equation.Poly.Lead(v))
		ends = append(ends, boundary{side: 1, value: lead}, boundary{side: -1, value: pick(r.equation.Degree(v)%2 == 0, lead, tree.Negate(lead))})
	}
	return ends
}

// changesSign applies the intermediate value theorem between two boundaries. The
// root gets a new name, so that nothing assumes it to be in the unknown's range.
func (s system) changesSign(r reduction, parameters *prover) bool {
	equation := s.polyTree(r.equation.Poly)
	if tree.Any(equation, func(m *tree.Node) bool { return m.Kind == tree.Pow && tree.Mentions(m.Args[1], r.name) }) {
		return false // 0ˣ is not continuous
	}
	root := tree.Fresh(r.name, s.problem.Equations...)
	renamed := map[string]*tree.Node{r.name: root}
	defs := append(r.definitions(), Definition{r.name, root})
	for i := range defs {
		defs[i].Tree = tree.Substitute(defs[i].Tree, renamed)
	}
	ends, atRoot := s.boundaries(r, equation), tree.Substitute(equation, renamed)
	for i, lo := range ends {
		for j, hi := range ends {
			if i == j || lo.side > 0 || hi.side < 0 {
				continue
			}
			between := func(less tree.Kind, more ...*tree.Node) *prover {
				return s.prover(slices.Concat(s.assume, ordered(less, lo.at, root), ordered(less, root, hi.at), more))
			}
			opposite := append(ordered(tree.Lt, lo.at, hi.at), compareZero(tree.Lt, tree.New(tree.Mul, lo.value, hi.value)))
			if parameters.proves(tree.All(opposite...), sideBudget) &&
				between(tree.Le).proves(tree.New(tree.Eq, atRoot, atRoot), sideBudget) &&
				between(tree.Lt, compareZero(tree.Eq, atRoot)).proves(tree.All(Solvable(s.problem, defs), s.satisfied(defs)), 4*sideBudget) {
				return true
			}
		}
	}
	return false
}

func ordered(less tree.Kind, a, b *tree.Node) []*tree.Node {
	if a == nil || b == nil {
		return nil
	}
	return []*tree.Node{tree.New(less, a, b)}
}
