package search

import (
	"fmt"
	"slices"

	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/tree"
)

// suspicion is why a point is being verified. Each has its own allowance, so
// that false alarms of one kind cannot crowd out a real failure.
type suspicion uint8

const (
	plain suspicion = iota // only the hypotheses are checked
	spot
	failure
	tied
	undefined
	edge
	border // which has no allowance: there are few
)

func (s *Search) allowed(why suspicion) bool {
	allowance := [...]int{plain: 12, spot: 4, failure: 24, tied: 12, undefined: 4, edge: 16}[why]
	if s.slow {
		allowance /= 3
	}
	return !s.unverified && s.Counter == nil && s.checks[why] < allowance && s.Site.Context().Err() == nil
}

// spotCheck verifies the goal at a few points, suspect or not. Floats miss a
// difference of 1e-30, which exact arithmetic sees anywhere.
func (s *Search) spotCheck() {
	if s.goalCost >= 2 || len(s.pool) == 0 {
		return
	}
	s.verify(s.simplest(s.pool[0]), spot)
	for _, x := range s.pool[:min(3, len(s.pool))] {
		s.verify(s.rounded(x, 2), spot)
	}
}

// simplest returns the simplest point near x that meets the hypotheses.
func (s *Search) simplest(x []float64) []float64 {
	return s.shorten(x, func(y []float64) bool { return s.slack(y) > 0 })
}

// examineFailure verifies a point where floats see the goal fail by the margin m,
// in short numbers if the failure survives that.
func (s *Search) examineFailure(x []float64, m float64) {
	if !s.allowed(failure) {
		return
	}
	clear := max(m/100, -1e-3)
	short := s.shorten(x, func(y []float64) bool { return s.slack(y) > 0 && s.goal() <= min(clear, -tie) })
	if s.verify(short, failure); !tree.Any(s.Goal, func(n *tree.Node) bool { return n.Is(tree.Dynamic) && n.IsStatement() }) {
		s.verify(x, failure)
	}
}

// examineTie verifies the simple points next to one where floats cannot tell.
// That is where x·(1 − x) < 1/4 fails, and nowhere else.
func (s *Search) examineTie(x []float64) {
	if !s.allowed(tied) || s.slow {
		return
	}
	for _, y := range [][]float64{s.rounded(x, 1), s.fractions(x), s.rounded(x, 3), s.rounded(x, 6), s.rounded(x, 10), x} {
		if s.slack(y) > 0 && s.goal() < tie {
			s.verify(y, tied)
			return
		}
	}
}

// verify checks the point that the floats x stand for.
func (s *Search) verify(x []float64, why suspicion) {
	key := fmt.Sprint(x, why == plain)
	if !s.allowed(why) || s.checked[key] {
		return
	}
	s.checks[why]++
	s.checked[key] = true
	values := map[string]*tree.Node{}
	for _, a := range s.axes {
		if !a.contains(x[a.index]) {
			return
		}
		values[a.v.Name] = s.exact(a, x[a.index])
	}
	s.check(values, why)
}

// TryExact verifies a point given by closed forms, such as sqrt(2), for every
// free variable that the hypotheses do not determine.
func (s *Search) TryExact(values map[string]*tree.Node) {
	if s.Counter == nil {
		s.check(values, tied)
	}
}

func (s *Search) check(values map[string]*tree.Node, why suspicion) {
	pt, ok := s.pointOf(values)
	if !ok {
		return
	}
	at := s.Site.At(pt)
	at.Seed = s.probe.seed
	conditions := slices.Clone(s.Assume)
	for _, i := range s.Free {
		conditions = append(s.Binding().Vars[i].InRange(), conditions...)
	}
	met := at.Holds(tree.All(conditions...))
	if met.Truth != evidence.True {
		return
	}
	if s.Rest {
		if _, err := at.Equilibrium(); err != nil {
			return
		}
	}
	if s.Example == nil {
		s.Example, s.Met = at, met.Grade
	}
	if why == plain {
		return
	}
	found := &Point{at, at.Holds(s.Goal)}
	found.Grade = max(found.Grade, met.Grade)
	switch {
	case found.Truth == evidence.False && found.Grade < evidence.Sampled:
		s.Counter = found
	case (found.Truth == evidence.True || found.Tied) && why == failure:
		s.failures = 0 // floats mislead about this claim
	case found.Truth == evidence.Unknown && why == border && s.Marginal == nil && s.marginal(at):
		s.Marginal = found
	case found.Undefined && s.Undefined == nil:
		s.Undefined = found
	case found.Truth != evidence.True && why == failure && s.Doubt == nil:
		s.Doubt = found
	}
}

func (s *Search) pointOf(values map[string]*tree.Node) (model.Point, bool) {
	pt := slices.Clone(s.Site.Point)
	set := func(i int, n *tree.Node) bool {
		var err error
		if n != nil {
			pt[i], err = eval.Constant(n)
		}
		return n != nil && err == nil
	}
	for _, a := range s.axes {
		if !set(a.index, values[a.v.Name]) {
			return nil, false
		}
	}
	for _, d := range s.derived {
		if !set(d.index, tree.Fold(tree.Substitute(d.tree, values))) {
			return nil, false
		}
	}
	return pt, true
}
