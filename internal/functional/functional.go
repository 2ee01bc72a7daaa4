// Package functional tests statements about states, rates and integrals along the
// solutions of a model or of its linearization.
//
// Only package certify proves a statement true. A statement is false
// only by a solution on which it fails by many times the numerical error, again in
// a far more accurate run, and at a time when the rates agree with differences.
package functional

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/erratum-go/erratum/internal/dynamics"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/functional/certify"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/text"
	"github.com/erratum-go/erratum/internal/tree"
)

var (
	errNested  = errors.New("a statement about the long run cannot stand inside always or eventually")
	errNoModel = errors.New("a statement about times needs a model")
	errTooLong = errors.New("the statement has too many comparisons")
	errDelay   = errors.New("a delay in the statement is undefined")
)

// The budgets of one Test.
const (
	quickHistories = 2
	fullHistories  = 20
	fullReadings   = 8e6 // for all histories together
	maxRetrials    = 3
	compared       = 3 // solutions along which rates are compared with differences
)

// Handles reports whether an expanded call of class tree.Dynamic is for Test, and not
// for package dynamics.
func Handles(b *model.Binding, call *tree.Node) bool {
	return call.IsCall("always") ||
		call.IsCall("eventually") && (b.Linearized || tree.Any(call, func(n *tree.Node) bool { return n.Is(tree.Path) }))
}

// Test decides an expanded call of always or eventually at a point.
func Test(ctx context.Context, b *model.Binding, pt model.Point, call *tree.Node, o dynamics.Options) evidence.Finding {
	f, _ := test(ctx, b, pt, call, o, nil)
	return f
}

// Decide is Test, but tries for a proof once the first solutions have shown nothing
// wrong, unless the test is quick.
func Decide(ctx context.Context, b *model.Binding, pt model.Point, call *tree.Node, o dynamics.Options, pose certify.Pose) evidence.Finding {
	var proof certify.Proof
	proved := sync.OnceValue(func() (ok bool) {
		if !o.Quick {
			proof, ok = certify.Prove(ctx, b, pt, call, pose, pose)
		}
		return ok
	})
	f, t := test(ctx, b, pt, call, o, proved)
	if f.Truth == evidence.False || t != nil && t.unsound || !proved() {
		return f
	}
	return evidence.Finding{Truth: evidence.True, Grade: proof.Grade, Why: "it is proved by " + proof.Method, Warnings: f.Warnings}
}

// test also returns the trial that decides, or that casts doubt on the functional, or
// else the first that held, or nil. It stops early if enough, which may be nil, says so.
func test(ctx context.Context, b *model.Binding, pt model.Point, call *tree.Node, o dynamics.Options, enough func() bool) (evidence.Finding, *trial) {
	if o.Rand == nil {
		o.Rand = rand.New(rand.NewPCG(1, 1))
	}
	s, err := newScene(ctx, b, pt, call, o.Quick)
	if err != nil {
		return evidence.Undecidable(err.Error()), nil
	}
	var tally tally
	for in, given := range s.histories(o) {
		t, err := s.try(in, o.Quick)
		switch {
		case ctx.Err() != nil:
			return evidence.Undecidable(ctx.Err().Error()), nil
		case err != nil:
			tally.open, tally.reason = tally.open+1, err.Error()
			continue
		case t.truth == evidence.False:
			return t.refutation(tally.held + 1), t
		case t.truth == evidence.True && tally.held < compared && !o.Quick:
			if why := t.disagreement(); why != "" {
				t.unsound = true
				return evidence.Undecidable(why), t
			}
		}
		if tally.add(t, given); tally.doubts >= maxRetrials || tally.work > fullReadings || o.Quick && tally.work > glance.readings/8 {
			break
		}
		if enough != nil && tally.held+tally.open >= compared && enough() {
			break
		}
	}
	// Undefined for histories of one sign, a functional is meant for the other.
	if t := tally.unsound; t != nil && (!s.signed || tally.held == 0) {
		return evidence.Undecidable(t.why), t
	}
	return tally.finding(s), tally.first
}

// histories yields the given history, marked so, and then others if the statement
// speaks of every solution. A thorough run begins as a quick one does.
func (s *scene) histories(o dynamics.Options) iter.Seq2[dynamics.Initial, bool] {
	return func(yield func(dynamics.Initial, bool) bool) {
		if slices.ContainsFunc(slices.Concat(s.b.History, s.b.Start), func(n *tree.Node) bool { return n != nil }) {
			every := s.hasRate && (!s.eventually || s.b.Linearized)
			if !yield(dynamics.Initial{History: s.b.History, Start: s.b.Start}, true) || !every {
				return
			}
		}
		drawn := dynamics.NewHistories(s.b.System, s.params, s.stars, o.Rand)
		next := drawn.Next
		if s.signed {
			next = drawn.NextDeviation
		}
		for _, round := range [...]struct{ histories, waves, times int }{{quickHistories, 2, 1}, {fullHistories - quickHistories, 5, 3}} {
			for range round.histories {
				if !yield(next(), false) {
					return
				}
			}
			if s.hasRate && !s.eventually && !s.hasEquality && s.stages == nil {
				if in, ok := s.steer(round.waves, round.times); ok && !yield(in, false) {
					return
				}
			}
			if o.Quick {
				return
			}
		}
	}
}

// try follows one history, and unless quick makes sure of a failure.
func (s *scene) try(in dynamics.Initial, quick bool) (*trial, error) {
	e := thorough
	if quick {
		e = glance
	}
	t, err := s.newTrial(in, e)
	if err != nil {
		return nil, err
	}
	t.judge()
	switch {
	case t.truth == evidence.False:
		t.requireDefined(t.worst.t)
	case t.truth == evidence.True && quick && len(s.Functionals) > 0: // no differences will be taken
		t.requireDefined(t.between(t.start, t.end, 0.013))
	}
	if quick || t.truth != evidence.False && !t.suspect {
		return t, nil
	}
	closer, err := s.newTrial(in, scrutiny)
	switch {
	case err != nil:
		return nil, err
	case s.eventually:
		closer.judge()
	case t.recurs(closer):
		closer.truth = evidence.False
	default:
		closer.suspect = true
		closer.why = fmt.Sprintf("the statement seems to fail at t = %.4g, but not in a more accurate run", t.worst.t)
	}
	if closer.truth == evidence.False && len(s.Functionals) > 0 {
		if closer.why = closer.compare(closer.worst.t); closer.why != "" {
			closer.truth, closer.unsound = evidence.Unknown, true
		}
	}
	return closer, nil
}

func (t *trial) refutation(trials int) evidence.Finding {
	f := evidence.Finding{Truth: evidence.False, Grade: evidence.Numeric, Trials: trials}
	f.History, f.Start = t.in.Witness(t.sys.States)
	r := t.worst
	left, right := text.Apart(r.left, r.right)
	f.Why = fmt.Sprintf("at t = %.6g the left side is %s and the right side %s, with a numerical error of about %.1g", r.t, left, right, r.err)
	if t.comparisons > 1 {
		f.Why += fmt.Sprintf(" (comparison %d of %d)", r.comparison+1, t.comparisons)
	}
	if t.eventually {
		f.Why = fmt.Sprintf("it keeps failing after the solution has settled, as late as t = %.6g; %s", t.until, f.Why)
	}
	return f
}
