package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/site"
	"github.com/erratum-go/erratum/internal/tree"
)

const (
	// workPerSample is the budget for each trial that is asked for.
	workPerSample = 1500
	// slowShare is how many times fewer trials a claim gets if each needs a
	// simulation or a continuation.
	slowShare = 10
	// scoutTrials is the number of trials made before a proof is attempted.
	scoutTrials = 24
)

// Search is the state of one search. Its exported fields are what it has found.
type Search struct {
	// Example is a point at which the hypotheses are verified to hold.
	Example *site.Site
	// Met is the evidence for that.
	Met evidence.Grade
	// Counter is a point at which, besides, the goal is verified to fail.
	Counter *Point
	// Undefined is a point at which, besides, the goal certainly has no value.
	Undefined *Point
	// Doubt is a point at which floats see the goal fail, and it could be
	// verified neither to fail nor to hold.
	Doubt *Point
	// Marginal is a point on the edge of the hypotheses at which a root is on the
	// imaginary axis, to within rounding.
	Marginal *Point

	Trials  int // samples that met the hypotheses and the goal
	Skipped int // samples that met the hypotheses, and gave no clear answer
	Drawn   int // all points tried against the hypotheses
	Wanted  int // the number of trials aimed at

	Problem
	rng      *rand.Rand
	samples  int
	probe    *probe
	axes     []axis       // the variables that are sampled
	derived  []derivation // those that equalities among the hypotheses determine
	assume   []margin
	goal     margin
	goalCost int     // see cost
	slow     bool    // whether a trial needs a simulation, or as much
	reach    float64 // how remote a sample may be

	literals   []eval.Real
	pool       [][]float64 // points that meet the hypotheses
	closest    []trial     // the trials with the least margins
	checks     map[suspicion]int
	checked    map[string]bool
	unverified bool
	failures   int // trials that floats see fail, less those that proved to hold
}

// Point is a verified point, and what was found of the goal there.
type Point struct {
	*site.Site
	evidence.Finding
}

type trial struct {
	x      []float64
	margin float64
}

// New prepares a search for the given number of trials.
func New(p Problem, rng *rand.Rand, samples int) *Search {
	s := &Search{
		Problem: p, Wanted: samples, rng: rng, samples: samples, probe: newProbe(p.Site),
		checks: map[suspicion]int{}, checked: map[string]bool{},
	}
	s.solveEqualities()
	for _, i := range p.Free {
		if !slices.ContainsFunc(s.derived, func(d derivation) bool { return d.index == i }) {
			s.axes = append(s.axes, newAxis(i, p.Binding().Vars[i]))
		}
	}
	// Cheap hypotheses come first, since a point is dropped at the first to fail.
	hypotheses := tree.Conjuncts(tree.All(p.Assume...))
	slices.SortStableFunc(hypotheses, func(a, b *tree.Node) int { return s.cost(a) - s.cost(b) })
	for _, n := range hypotheses {
		s.assume = append(s.assume, s.probe.margin(n))
	}
	s.goal, s.goalCost = s.probe.margin(p.Goal), s.cost(p.Goal)
	whole := tree.All(append(hypotheses, p.Goal)...)
	s.literals, s.slow = s.literalsOf(whole), s.cost(whole) == slowCost
	if s.reach = [...]float64{farthest, 14, 9, 4}[s.cost(whole)]; s.slow {
		s.Wanted = max(1, samples/slowShare)
	}
	return s
}

const slowCost = 3

// cost ranks a statement: 0 for plain arithmetic, 1 with the equilibrium, 2 with
// the spectrum, and slowCost with more.
func (s *Search) cost(n *tree.Node) (rank int) {
	tree.Walk(n, func(m *tree.Node) bool {
		switch {
		case s.probe.slow(m):
			rank = slowCost
		case m.Is(tree.Spectral), m.Is(tree.Crossing):
			rank = max(rank, 2)
		case s.Binding().IsStar(m), m.Is(tree.Existence):
			rank = max(rank, 1)
		}
		return true
	})
	return rank
}

// Spent reports whether the budget, or the time, has run out.
func (s *Search) Spent() bool {
	return s.probe.work > workPerSample*max(s.samples, 200) || s.Site.Context().Err() != nil
}

func (s *Search) over() bool { return s.Counter != nil || s.Spent() }

// Suspicious reports whether floats saw the goal fail in too many trials, none of
// them verified either way, for the rest to count as support.
func (s *Search) Suspicious() bool { return s.Doubt != nil && s.failures > 1+s.Trials/50 }

// Ambiguous reports whether samples were left out for having several positive
// equilibria. One or two may be an artefact of floats.
func (s *Search) Ambiguous() bool { return s.probe.several > 2 }

// Scout finds an Example if it can, and makes the few trials that catch most
// false claims, before time goes into a proof.
func (s *Search) Scout() {
	s.findFeasible()
	for _, x := range slices.Clone(s.pool) {
		if s.Example == nil {
			s.verify(s.simplest(x), plain)
		}
	}
	if !s.slow && s.Goal.Kind != tree.True {
		s.sample(min(scoutTrials, s.Wanted))
	}
}

// Fails reports whether floats see the goal fail in a few samples. It verifies
// nothing: it only tells whether a proof is worth trying.
func (s *Search) Fails() bool {
	s.unverified = true
	s.findFeasible()
	s.sample(scoutTrials)
	return s.failures > 0
}

// Run makes the remaining trials, and then minimises the margin from the closest.
func (s *Search) Run() {
	if s.Counter != nil {
		return
	}
	s.spotCheck()
	s.sample(s.Wanted)
	if s.over() || len(s.pool) == 0 {
		return
	}
	if !s.slow {
		s.descend()
		s.tryEdges()
	}
	if s.Counter == nil {
		s.followLeads()
	}
	s.visitBorders()
}

// Try tests points that a proof attempt suggests. Entries of fixed variables are
// ignored.
func (s *Search) Try(points ...[]float64) {
	for _, suggested := range points {
		x := s.Site.Point.Floats()
		for _, a := range s.axes {
			x[a.index] = suggested[a.index]
		}
		if s.Counter != nil {
			return
		}
		if s.slack(x) > 0 {
			s.keep(x)
			m := s.test(x, true)
			s.rank(trial{x, m})
			if s.Example == nil {
				s.verify(x, plain)
			}
		}
		s.examineTie(x)
	}
}

// slack moves the probe to x, after filling in its derived variables. It is
// positive where x is in range, the hypotheses hold and the equilibrium exists;
// elsewhere it is the larger, the nearer x comes to that.
func (s *Search) slack(x []float64) float64 {
	s.Drawn++
	worst := -2 * float64(len(s.assume)+2)
	for _, a := range s.axes {
		if !a.contains(x[a.index]) {
			return worst
		}
	}
	s.probe.moveTo(x)
	for _, d := range s.derived {
		if x[d.index] = d.value()[0]; !d.contains(x[d.index]) {
			return worst
		}
	}
	if len(s.derived) > 0 {
		s.probe.moveTo(x)
	}
	for _, holds := range s.assume {
		if m := holds(); m <= 0 {
			return worst + 2 + max(m, -1)
		} else if math.IsNaN(m) {
			return worst + 0.5
		}
		worst += 2
	}
	if s.Rest && s.probe.rest() == nil {
		return -1
	}
	return 1
}

// test returns the goal's margin at x, where the probe must be, and looks into it
// if that is not clearly positive.
func (s *Search) test(x []float64, smooth bool) float64 {
	s.probe.smooth, s.probe.seed = smooth, s.rng.Uint64()
	m := s.goal()
	s.probe.smooth = false
	switch {
	case m < -tie:
		s.examineFailure(x, m)
	case m < tie:
		s.examineTie(x)
	case math.IsNaN(m) && s.goalCost < 2:
		s.verify(s.shorten(x, func(y []float64) bool { return s.slack(y) > 0 && math.IsNaN(s.goal()) }), undefined)
	}
	return m
}
