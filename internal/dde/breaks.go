package dde

import (
	"cmp"
	"math"
	"slices"
)

const (
	maxEchoes  = 400  // that one discontinuity may have
	maxPending = 4096 // breakpoints ahead of the solution
)

// A breakpoint is a time at which the derivative of the given order may jump.
type breakpoint struct {
	time  float64
	order int
}

// breaks schedules the discontinuities that the delays carry forward: a jump in
// one derivative at t comes back, one derivative higher, at t + τ. Those beyond
// the order that the tolerance can feel, or beyond the limits above, are left
// to the error control.
type breaks struct {
	delays  []float64
	deepest int
	pending []breakpoint // by time
}

func newBreaks(delays []float64, tol float64) breaks {
	felt := min(8, 1-int(math.Round(math.Log10(tol)*0.75)))
	// A jump has C(d + k, k) echoes of order up to k under d delays.
	deepest, echoes := 1, len(delays)+1
	for ; deepest < felt; deepest++ {
		if echoes = echoes * (len(delays) + deepest + 1) / (deepest + 1); echoes > maxEchoes {
			break
		}
	}
	return breaks{delays: delays, deepest: max(deepest, 2)}
}

// blur is the distance within which two times near t cannot be told apart,
// given the rounding of the sums that made them.
func blur(t float64) float64 { return 16 * epsilon * math.Abs(t) }

// echo schedules the return of a discontinuity at time t.
func (b *breaks) echo(t float64, order int) {
	if order >= b.deepest {
		return
	}
	for _, delay := range b.delays {
		if at := t + delay; at > max(t, 0)+blur(t) {
			b.add(breakpoint{at, order + 1})
		}
	}
}

func (b *breaks) add(p breakpoint) {
	i, _ := slices.BinarySearchFunc(b.pending, p.time-blur(p.time), func(q breakpoint, t float64) int {
		return cmp.Compare(q.time, t)
	})
	switch {
	case i < len(b.pending) && b.pending[i].time <= p.time+blur(p.time):
		b.pending[i].order = min(b.pending[i].order, p.order)
	case len(b.pending) < maxPending || p.order <= 1:
		b.pending = slices.Insert(b.pending, i, p)
	}
}

// next returns the time of the first breakpoint ahead, +Inf if there is none.
func (b *breaks) next() float64 {
	if len(b.pending) == 0 {
		return math.Inf(1)
	}
	return b.pending[0].time
}

// pass removes and echoes the breakpoints up to t, and reports whether there was one.
func (b *breaks) pass(t float64) bool {
	passed := false
	for b.next() <= t+blur(t) {
		p := b.pending[0]
		b.pending = slices.Delete(b.pending, 0, 1)
		b.echo(p.time, p.order)
		passed = true
	}
	return passed
}
