package site

import (
	"fmt"
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra"
	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/internal/criteria"
	"github.com/erratum-go/erratum/internal/dynamics"
	"github.com/erratum-go/erratum/internal/equilibrium"
	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/functional"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/stability"
	"github.com/erratum-go/erratum/internal/text"
	"github.com/erratum-go/erratum/internal/tree"
)

// MaxOrdinal bounds the k of root_re(k) and critical(p, k).
const MaxOrdinal = 1000

// ask answers a question that is true or false.
func (s *Site) ask(call *tree.Node) evidence.Finding {
	key := tree.Key(call)
	f, ok := s.findings[key]
	if !ok {
		if err := s.Lacks(call); err != nil {
			return evidence.Undecidable(err.Error())
		}
		f = s.statement(call)
		f.Grade = max(f.Grade, s.Inherited(call))
		s.findings[key] = f
	}
	return f
}

func (s *Site) statement(call *tree.Node) evidence.Finding {
	switch call.Name {
	case "exists":
		return equilibrium.For(s.Binding.System).Exists(s.ctx, s.Point)
	case "unique":
		return equilibrium.For(s.Binding.System).Unique(s.ctx, s.Point)
	case "stable", "unstable":
		roots, err := s.Spectrum()
		if err != nil {
			return evidence.Undecidable(err.Error())
		}
		decide := roots.Stable
		if call.Name == "unstable" {
			decide = roots.Unstable
		}
		f := decide()
		if f.Truth == evidence.Unknown && call.Name == "stable" {
			f = s.onBorder(f)
		}
		grade, caveat := s.doubt()
		f.Grade, f.Warnings = max(f.Grade, grade), merge(f.Warnings, caveat)
		return f
	}
	o := dynamics.Options{Rand: s.random(), Quick: s.Quick}
	if !functional.Handles(s.Binding, call) {
		return dynamics.Test(s.ctx, s.Binding, s.Point, s.settle(call), o)
	}
	if settled := s.settle(call); settled != call { // its numbers are rounded, and can prove nothing
		return functional.Test(s.ctx, s.Binding, s.Point, settled, o)
	}
	return functional.Decide(s.ctx, s.Binding, s.Point, call, o, func(goal *tree.Node) (algebra.Problem, evidence.Grade) { return s.Algebra(goal) })
}

// onBorder tries to refute stable by a classical criterion, where the roots are too
// near the imaginary axis to tell. If it cannot, it returns what they gave.
func (s *Site) onBorder(unknown evidence.Finding) evidence.Finding {
	for _, condition := range criteria.NotStable(s.Binding.System) {
		if f := s.Holds(condition); f.Truth == evidence.True {
			f.Truth, f.Why = evidence.False, text.Join(", and ", unknown.Why, "a classical criterion shows that not every root lies left of the axis")
			return f
		}
	}
	return unknown
}

// PathFigures draws the solution that decides a call for package functional.
func (s *Site) PathFigures(call *tree.Node) []audit.Figure {
	figures, _ := functional.Figures(s.ctx, s.Binding, s.Point, s.settle(call), dynamics.Options{Rand: s.random()}) // none will do
	return figures
}

// settle replaces the questions inside a statement about solutions by their
// answers, so that the simulation sees only numbers.
func (s *Site) settle(call *tree.Node) *tree.Node {
	return tree.Rewrite(call, func(n *tree.Node, _ func(*tree.Node) *tree.Node) *tree.Node {
		switch {
		case !n.IsQuestion(), n.Is(tree.Dynamic) && n.IsStatement():
			return nil
		case n.IsStatement():
			if t := s.ask(n).Truth; t != evidence.Unknown {
				return literal(t)
			}
			return tree.New(tree.Eq, tree.Undefined(), tree.Int(0))
		}
		if v, err := s.number(n); err == nil && !v.Infinite() {
			return eval.FromFloat(v.Float).Tree
		}
		return tree.Undefined()
	})
}

// doubt returns the evidence that the equilibrium is the one meant, and what to
// tell the reader if that is not proved.
func (s *Site) doubt() (evidence.Grade, string) {
	if eq, err := s.Equilibrium(); err == nil {
		return eq.Choice, text.Sentence(eq.Caveat)
	}
	return evidence.Exact, ""
}

// number answers a question that has a value.
func (s *Site) number(call *tree.Node) (Value, error) {
	key := tree.Key(call)
	a, ok := s.numbers[key]
	if !ok {
		var e evidence.Estimate
		if a.err = s.Lacks(call); a.err == nil {
			e, a.err = s.estimate(call)
		}
		if a.err == nil {
			a.Value = Value{Real: eval.Enclosed(interval.New(e.Lo, e.Hi), nil), Grade: max(e.Grade, s.Inherited(call))}
			if e.Lo == e.Hi {
				a.Real = eval.FromFloat(e.Lo)
			}
			if call.Is(tree.Spectral) {
				grade, caveat := s.doubt()
				a.Grade, a.Warnings = max(a.Grade, grade), merge(nil, caveat)
			}
		}
		s.numbers[key] = a
	}
	return a.Value, a.err
}

func (s *Site) estimate(call *tree.Node) (e evidence.Estimate, err error) {
	switch {
	case call.Is(tree.Crossing):
		return s.crossing(call)
	case call.IsCall("solution"):
		at, err := s.Value(call.Args[1])
		if err != nil {
			return e, err
		}
		if at.Infinite() {
			return e, fmt.Errorf("%s needs a finite time", call)
		}
		return dynamics.Solution(s.ctx, s.Binding, s.Point, slices.Index(s.Binding.System.States, call.Args[0].Name), at.Float)
	}
	roots, err := s.Spectrum()
	switch {
	case err != nil:
		return e, err
	case call.Name == "abscissa":
		return roots.Abscissa()
	case call.Name == "unstable_roots":
		return roots.UnstableRoots()
	}
	k, err := s.ordinal(call.Args[0])
	if err != nil {
		return e, err
	}
	re, im, err := roots.Root(k)
	if call.Name == "root_re" {
		return re, err
	}
	return im, err
}

func (s *Site) ordinal(n *tree.Node) (int, error) {
	v, err := s.Value(n)
	if err == nil && (v.Rat == nil || !v.Rat.IsInt() || v.Float < 1 || v.Float > MaxOrdinal) {
		err = fmt.Errorf("roots and crossings are numbered from 1 to %d, and %s is no such number", MaxOrdinal, n)
	}
	return int(v.Float), err
}

type cross struct {
	*stability.Cross
	err error
}

func (s *Site) crossing(call *tree.Node) (evidence.Estimate, error) {
	key := tree.Key(tree.Apply("critical", call.Args...))
	c, ok := s.crosses[key]
	if !ok {
		c.Cross, c.err = s.locate(call.Args)
		s.crosses[key] = c
	}
	switch {
	case c.err != nil:
		return evidence.Estimate{}, c.err
	case call.Name == "critical":
		return c.Value, nil
	case call.Name == "frequency":
		return c.Frequency, nil
	case call.Name == "crossing_speed":
		return c.Speed, nil
	}
	return c.Lyapunov()
}

func (s *Site) locate(args []*tree.Node) (*stability.Cross, error) {
	b, err := s.Binding.Release(args[0].Name)
	k, ends := 1, []float64{math.NaN(), math.NaN()}
	if err == nil && len(args) > 1 {
		k, err = s.ordinal(args[1])
	}
	for i := 2; err == nil && i < len(args); i++ {
		var end Value
		end, err = s.Value(args[i])
		ends[i-2] = end.Float
	}
	if err != nil {
		return nil, err
	}
	return stability.Crossing(s.ctx, b, s.Point, b.Index(args[0].Name), k, ends[0], ends[1])
}
