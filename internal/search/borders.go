package search

import (
	"slices"

	"github.com/erratum-go/erratum/internal/site"
	"github.com/erratum-go/erratum/internal/tree"
)

// maxBorders bounds the borders that one search visits.
const maxBorders = 6

// visitBorders verifies one simple point on each border that belongs to the region: where
// a hypothesis with ≤ is an equality, and at each closed end of a range. A theorem
// that should say < fails only there, with a root on the imaginary axis, and floats
// give no answer for that.
func (s *Search) visitBorders() {
	if s.slow || !tree.Any(s.Goal, func(n *tree.Node) bool { return n.Is(tree.Spectral) }) {
		return
	}
	bounds := tree.Conjuncts(tree.All(s.Assume...))
	for _, a := range s.axes {
		bounds = append(bounds, a.v.InRange()...)
	}
	bounds = slices.DeleteFunc(bounds, func(n *tree.Node) bool {
		return n.Kind != tree.Le && n.Kind != tree.Ge || tree.Any(n, (*tree.Node).IsQuestion) || s.Site.Lacks(n) == nil
	})
	for _, n := range bounds[:min(len(bounds), maxBorders)] {
		if s.Counter != nil {
			return
		}
		lead := New(s.With(tree.New(tree.False), tree.New(tree.Eq, n.Args...)), s.rng, s.samples/8)
		if len(lead.derived) <= len(s.derived) {
			continue
		}
		if lead.Scout(); lead.Counter != nil {
			s.check(s.valuesAt(lead.Counter.Site), border)
		}
	}
}

// valuesAt returns the closed forms of the free variables at a verified point.
func (s *Search) valuesAt(at *site.Site) map[string]*tree.Node {
	values := map[string]*tree.Node{}
	for _, i := range s.Free {
		values[s.Binding().Vars[i].Name] = at.Point[i].Tree
	}
	return values
}

// marginal reports whether the rightmost root is on the imaginary axis, as far as
// can be told, and the goal says that it is not.
func (s *Search) marginal(at *site.Site) bool {
	if !slices.ContainsFunc(tree.Conjuncts(s.Goal), func(n *tree.Node) bool { return n.IsCall("stable") || n.IsCall("unstable") }) {
		return false
	}
	v, err := at.Value(tree.Apply("abscissa"))
	return err == nil && v.Box.Contains(0)
}
