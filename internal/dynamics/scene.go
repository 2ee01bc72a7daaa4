package dynamics

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/erratum-go/erratum/internal/dde"
	"github.com/erratum-go/erratum/internal/equilibrium"
	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/stability"
	"github.com/erratum-go/erratum/internal/tree"
)

// Problem returns the binding's own initial value problem at a point. It finds
// the equilibrium only if the initial data mention it.
func Problem(ctx context.Context, b *model.Binding, pt model.Point) (dde.Problem, error) {
	s := newScene(ctx, b, pt, false)
	if s.usesStars(slices.Concat(b.History, b.Start)...) {
		if err := s.findTarget(); err != nil {
			return dde.Problem{}, err
		}
	}
	return s.problem(Initial{b.History, b.Start}), nil
}

// A scene is a system at one point, with what is known of its equilibria.
type scene struct {
	ctx    context.Context
	b      *model.Binding
	sys    *model.System
	pt     model.Point
	params []float64
	quick  bool

	memory   float64   // how far back the system looks
	schedule float64   // how long explicit time needs
	size     []float64 // typical, by state

	target   *rest // the claim's equilibrium, if it is needed
	proved   *equilibrium.Equilibrium
	positive []*rest
	rests    []*rest // all that have been met

	probe *equilibrium.Probe // nil with explicit time
	roots *stability.Probe
}

// A rest is an equilibrium. Its stability is found when first needed.
type rest struct {
	x               []float64
	stable          evidence.Truth
	counted, solved bool
	abscissa        float64 // NaN if it was not found
}

func newScene(ctx context.Context, b *model.Binding, pt model.Point, quick bool) *scene {
	return &scene{ctx: ctx, b: b, sys: b.System, pt: pt, params: pt.Floats(), quick: quick}
}

func (s *scene) problem(in Initial) dde.Problem {
	p := dde.Problem{System: s.sys, Params: s.params, History: in.History, Start: in.Start}
	if s.target != nil {
		p.Stars = s.target.x
	}
	return p
}

func (s *scene) usesStars(trees ...*tree.Node) bool {
	return slices.ContainsFunc(trees, func(n *tree.Node) bool { return n != nil && tree.Any(n, s.b.IsStar) })
}

type timeless bool

// survey finds the time scales, the positive equilibria and the sizes of the states.
func (s *scene) survey() {
	s.memory = Memory(s.sys, s.params)
	if model.Memo(s.sys, func(sys *model.System) timeless { return timeless(sys.Autonomous()) }) {
		s.probe = equilibrium.NewProbe(s.sys)
		for _, x := range s.probe.Positive(s.params) {
			s.positive = append(s.positive, s.restAt(x))
		}
	} else {
		s.schedule = schedule(s.sys.Params, s.params, s.sys.Flat...)
	}
	var centre []float64
	if len(s.positive) > 0 {
		centre = s.positive[0].x
	} else if s.probe != nil {
		centre = s.outermost()
	}
	s.size = sizes(centre, len(s.sys.States))
}

// outermost returns the largest value that each state has at the equilibria that
// Newton's method reaches from far out on its axis: its carrying capacity.
func (s *scene) outermost() []float64 {
	n := len(s.sys.States)
	largest, x := make([]float64, n), make([]float64, n)
	for axis := range min(n, 8) {
		clear(x)
		if x[axis] = 1e6; s.probe.Polish(s.params, x) {
			for i, v := range x {
				if v > 1e-12 {
					largest[i] = max(largest[i], v)
				}
			}
		}
	}
	return largest
}

// findTarget selects the equilibrium that the claim speaks of.
func (s *scene) findTarget() error {
	near := equilibrium.Near(s.b, s.params)
	if s.quick && s.probe != nil {
		if near == nil && len(s.positive) == 1 {
			s.target = s.positive[0]
			return nil
		}
		if x, ok := s.probe.Select(s.params, near, nil); ok {
			s.target = s.restAt(x)
			return nil
		}
	}
	e, err := equilibrium.For(s.sys).Select(s.ctx, s.pt, near)
	if err == nil {
		s.proved, s.target = e, s.restAt(e.Floats())
		s.target.x = e.Floats()
	}
	return err
}

// restAt returns the rest at x, adding it if it is new.
func (s *scene) restAt(x []float64) *rest {
	for _, e := range s.rests {
		if slices.EqualFunc(e.x, x, func(a, b float64) bool { return math.Abs(a-b) <= 1e-7*math.Abs(a) }) {
			return e
		}
	}
	s.rests = append(s.rests, &rest{x: x})
	return s.rests[len(s.rests)-1]
}

// settle returns the equilibrium that Newton's method reaches from guess, or nil.
func (s *scene) settle(guess []float64) *rest {
	x := slices.Clone(guess)
	if s.probe == nil || !s.probe.Polish(s.params, x) {
		return nil
	}
	// Newton's method only approaches a coordinate that is 0, but stays once it is there.
	snap := func(share float64) (snapped bool) {
		for i, v := range x {
			if v != 0 && math.Abs(v) < share*s.size[i] {
				x[i], snapped = 0, true
			}
		}
		return snapped
	}
	if snap(1e-13) {
		if !s.probe.Polish(s.params, x) {
			return nil
		}
		if tiny := slices.Clone(x); snap(1e-28) && !s.mayRest(x) {
			x = tiny
		}
	}
	return s.restAt(x)
}

type steadyCode struct{ *eval.Program }

// mayRest reports whether there may be an equilibrium within rounding of x whose
// zero coordinates are exactly 0.
func (s *scene) mayRest(x []float64) bool {
	code := model.Memo(s.sys, func(sys *model.System) steadyCode {
		code, _ := eval.Compile(sys.Inputs(), sys.Steady...) // an autonomous system's are plain
		return steadyCode{code}
	})
	var in []interval.Interval
	for _, v := range slices.Concat(s.params, x) {
		in = append(in, interval.Point(v).Mul(interval.New(1-1e-9, 1+1e-9)))
	}
	out := make([]interval.Interval, len(x))
	code.Intervals().Eval(in, out)
	return !slices.ContainsFunc(out, func(f interval.Interval) bool { return f.Defined() && !f.Contains(0) })
}

func (s *scene) spectrum() *stability.Probe {
	if s.roots == nil {
		s.roots = stability.NewProbe(s.sys)
	}
	return s.roots
}

// isStable answers in floats. It is Unknown when a root is on the axis, or the
// system is not smooth there.
func (s *scene) isStable(e *rest) evidence.Truth {
	if !e.counted {
		e.counted = true
		if unstable, ok := s.spectrum().Count(s.params, e.x); ok {
			e.stable = evidence.Of(unstable == 0)
		}
	}
	return e.stable
}

// patience returns how long a run must be before it may count against a claim:
// thirty times what the slowest known equilibrium takes to attract or repel by a
// factor of e. It also reports whether one of them is neutral, and so says nothing.
func (s *scene) patience() (time float64, neutral bool) {
	time = 4 * s.schedule
	for _, e := range s.rests {
		if e != s.target && !slices.Contains(s.positive, e) {
			continue
		}
		if !e.solved {
			var ok bool
			if e.abscissa, ok = s.spectrum().Abscissa(s.params, e.x); !ok || s.isStable(e) == evidence.Unknown {
				e.abscissa = math.NaN()
			}
			e.solved = true
		}
		if rate := math.Abs(e.abscissa); rate > 0 {
			time = max(time, 30/rate)
		} else {
			neutral = true
		}
	}
	return time, neutral
}

// unit returns what a distance from an equilibrium's coordinate is relative to.
func (s *scene) unit(e *rest, state int) float64 {
	if e.x[state] != 0 {
		return math.Abs(e.x[state])
	}
	return s.size[state]
}

// spell writes a point as a reader would.
func (s *scene) spell(x []float64) string {
	values := make([]string, len(x))
	for i, v := range x {
		values[i] = fmt.Sprintf("%.6g", v)
	}
	if len(x) == 1 {
		return s.sys.States[0] + " = " + values[0]
	}
	return "(" + strings.Join(s.sys.States, ", ") + ") = (" + strings.Join(values, ", ") + ")"
}
