package search

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra"
	"github.com/erratum-go/erratum/internal/tree"
)

// derivation is a free variable that an equality among the hypotheses determines.
// No sample would satisfy the equality by chance.
type derivation struct {
	axis
	tree  *tree.Node // in the sampled variables alone
	value func() []float64
}

// solveEqualities fills in derived.
func (s *Search) solveEqualities() {
	b, ctx := s.Binding(), s.Site.Context()
	var equations []*tree.Node
	for _, n := range tree.Conjuncts(tree.All(s.Assume...)) {
		if n.Kind == tree.Eq && !tree.Any(n, (*tree.Node).IsQuestion) {
			equations = append(equations, tree.New(tree.Sub, n.Args...))
		}
	}
	if equations == nil {
		return
	}
	p, _ := s.Site.Algebra(tree.New(tree.And, equations...))
	var closed []algebra.Definition
	if p.Equations != nil {
		closed, _ = algebra.ClosedForm(ctx, p)
	}
	p.Equations = slices.DeleteFunc(slices.Clone(tree.Substitute(p.Goal, algebra.ByName(closed)).Args), func(n *tree.Node) bool { return tree.Any(n, b.IsStar) })
	p.Goal, p.Vars = nil, slices.DeleteFunc(p.Vars, func(v algebra.Var) bool { return v.Unknown })
	var names []string
	for _, i := range slices.Backward(s.Free) {
		names = append(names, b.Vars[i].Name)
	}
	definitions, rest := algebra.Eliminate(ctx, p, names)
	if len(definitions) == 0 && len(rest) == 1 {
		definitions = s.solveFor(p, names)
	}
	for _, d := range definitions {
		i := b.Index(d.Name)
		s.derived = append(s.derived, derivation{newAxis(i, b.Vars[i]), d.Tree, s.probe.numbers(d.Tree)})
	}
}

// solveFor solves one equation that is linear in no variable, such as a² + b² = 1.
func (s *Search) solveFor(p algebra.Problem, names []string) []algebra.Definition {
	for _, name := range names {
		q := p
		q.Vars = slices.Clone(p.Vars)
		for i := range q.Vars {
			q.Vars[i].Unknown = q.Vars[i].Name == name
		}
		if tree.Mentions(p.Equations[0], name) {
			if definitions, ok := algebra.ClosedForm(s.Site.Context(), q); ok {
				return definitions
			}
		}
	}
	return nil
}

// maxLeads bounds the related problems that one search follows.
const maxLeads = 4

// followLeads searches related problems whose counterexamples are easier to find,
// and are likely to be this one's: a != b, or a < b if it has come to a tie, where
// a == b is solved for a variable; and local stability, which global stability needs.
func (s *Search) followLeads() {
	var leads []Problem
	for _, n := range tree.Conjuncts(s.Goal) {
		switch {
		case (n.Kind == tree.Ne || (n.Kind == tree.Lt || n.Kind == tree.Gt) && s.checks[tied] > 0) && s.cost(n) < 2 && len(s.derived) == 0:
			leads = append(leads, s.With(tree.New(tree.False), tree.New(tree.Eq, n.Args...)))
		case n.IsCall("globally_stable"), n.IsCall("converges"):
			leads = append(leads, s.With(tree.New(tree.Not, tree.Apply("unstable"))))
		}
	}
	for _, p := range leads[:min(len(leads), maxLeads)] {
		lead := New(p, s.rng, s.samples/2)
		if p.Goal.Kind == tree.False && len(lead.derived) == 0 {
			continue
		}
		if lead.Scout(); p.Goal.Kind == tree.False {
			lead.spotCheck()
		} else {
			lead.Run()
		}
		if lead.Counter != nil {
			s.TryExact(s.valuesAt(lead.Counter.Site))
		}
	}
}
