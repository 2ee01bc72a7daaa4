package dynamics

import (
	"errors"
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/dde"
	"github.com/erratum-go/erratum/internal/evidence"
)

// resting returns the equilibrium that the solution has been close to for as long
// as the system remembers, or nil.
func (k *track) resting() *rest {
	end := len(k.epochs)
	first := end - 1
	for first > 0 && k.ends[first-1] > k.run.Time()-k.memory {
		first--
	}
	if first <= 0 {
		return nil
	}
	extents, now, guess := make([]extent, len(k.logs)), make([]float64, len(k.logs)), make([]float64, len(k.logs))
	for i := range extents {
		e := k.natural(i, k.over(i, first, end))
		size := max(-e.lo, e.hi)
		extents[i], now[i] = e, e.lo/2+e.hi/2
		if size > k.radius*k.size[i] {
			if guess[i] = now[i]; e.hi-e.lo > 2*k.radius*size {
				return nil
			}
		}
	}
	holds := func(e *rest) bool {
		return e != nil && k.distance(e, func(i int) extent { return extents[i] }) <= k.radius
	}
	if i := slices.IndexFunc(k.rests, func(e *rest) bool { return holds(e) && k.isStable(e) == evidence.True }); i >= 0 {
		return k.rests[i]
	}
	var found *rest
	for _, x := range [][]float64{now, guess} {
		if e := k.settle(x); holds(e) && (found == nil || k.isStable(found) != evidence.True) {
			found = e
		}
	}
	return found
}

// distance returns how far the extents of the states reach from an equilibrium,
// relative to it.
func (k *track) distance(e *rest, extents func(state int) extent) float64 {
	d := 0.0
	for i, x := range e.x {
		span := extents(i)
		d = max(d, max(span.hi-x, x-span.lo)/k.unit(e, i))
	}
	return d
}

// startsAtRest returns the equilibrium that the history is, to rounding, or nil.
// If it is unstable, a run would only show the rounding grow.
func (k *track) startsAtRest() *rest {
	start := make([]float64, len(k.logs))
	for i := range start {
		start[i] = k.run.Value(i, 0)
	}
	if !k.run.StartsConstant() {
		return nil
	}
	e := k.settle(start)
	if e == nil || !slices.EqualFunc(e.x, start, func(a, b float64) bool { return math.Abs(a-b) <= 1e-14*math.Abs(a) }) {
		return nil
	}
	return e
}

// confined reports whether the solution lies in the face of the orthant that
// holds e, where it may tend to e although e repels what is outside.
func (k *track) confined(e *rest) bool {
	absent := false
	for i, x := range e.x {
		if whole := k.natural(i, k.over(i, 0, len(k.epochs))); !k.logs[i] && whole.lo == 0 && whole.hi == 0 {
			absent = true
		} else if x == 0 && !k.fading(i) {
			return false
		}
	}
	return absent && k.mature() && k.distance(e, func(i int) extent { return k.natural(i, k.recent[i][1].join(k.recent[i][0])) }) <= k.radius
}

// escaped returns the state that has grown beyond every bound, or −1. To pass
// the range of float64 is not that by itself: a transient can.
func (k *track) escaped() int {
	var failure *dde.Error
	if errors.As(k.failure, &failure) {
		i := slices.Index(k.sys.States, failure.State)
		if i >= 0 && (failure.Cause == dde.BlowUp && k.explodes(i) || failure.Cause == dde.Overflow && k.outlasts()) {
			return i
		}
	}
	for i := range k.logs {
		if k.final && k.failure == nil && k.level(i, 0) > k.level(i, 1)+0.2 && k.level(i, 1) > k.level(i, 2)+0.2 {
			return i
		}
	}
	return -1
}

// explodes reports whether a state that no step could follow has really left for
// infinity. It may instead be jumping to a distant equilibrium, or moving at its
// usual speed so late that the time has too few digits.
func (k *track) explodes(state int) bool {
	t := k.run.Time()
	beyond := func(e *rest) bool { return math.Abs(e.x[state]) > math.Abs(k.run.Value(state, t)) }
	return !slices.ContainsFunc(k.rests, beyond) && (len(k.ends) == 0 || t < 1e6*k.ends[0])
}

// outlasts reports whether growth has gone on past every known time scale, and
// is not slowing down.
func (k *track) outlasts() bool {
	if !k.mature() || !k.long() {
		return false
	}
	for i := range k.logs {
		growing := k.level(i, 0)-k.level(i, 1) >= 1.9*(k.level(i, 1)-k.level(i, 2)) && k.level(i, 0) > k.level(i, 1)+1
		if !growing && !k.fading(i) && !k.holdsStill(i, loose) {
			return false
		}
	}
	return true
}
