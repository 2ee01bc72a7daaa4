package functional

import (
	"fmt"
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/evidence"
)

// parts is into how many pieces the late stretch is cut. A lasting violation shows
// in each.
const parts = 3

// judgeLate reads the statement in the later half of the time for which its sides
// can be told apart.
func (t *trial) judgeLate() {
	if t.warning != "" || t.failure != nil || t.end <= t.start {
		t.why = t.cutShort()
		return
	}
	last := t.lastResolved()
	t.since = t.start + (last-t.start)/2
	n := parts * (t.count()/parts + 1)
	times := make([]float64, n)
	for k := range times {
		times[k] = t.since + (last-t.since)*(float64(k)+fraction(k+1))/float64(n)
	}
	readings := t.readAll(times)
	if len(readings) < n {
		t.acquit(nil)
		return
	}
	var worst [parts]reading
	for p := range worst {
		for _, r := range readings[p*n/parts : (p+1)*n/parts] {
			if r.fails() && (!worst[p].fails() || r.relative() < worst[p].relative()) {
				worst[p] = r
			}
		}
	}
	first, middle, final := worst[0], worst[1], worst[parts-1]
	if !middle.fails() && !final.fails() {
		t.acquit(readings[n/parts:])
		return
	}
	lasting := first.fails() && middle.fails() && final.fails() && !(final.relative() > 0.7*first.relative())
	if lasting && t.settled(last) {
		t.truth, t.worst = evidence.False, final
		return
	}
	t.suspect = true
	t.why = fmt.Sprintf("the statement fails between t = %.3g and %.3g, which may be a transient", t.since, last)
}

// lastResolved returns about the last time at which the margin clears its error, or
// the end if it never does.
func (t *trial) lastResolved() float64 {
	const probes = 12
	if t.read(t.end).resolved() {
		return t.end
	}
	for k := probes - 1; k > 0; k-- {
		if time := t.between(t.start, t.end, float64(k)/probes); t.read(time).resolved() {
			return time
		}
	}
	return t.end
}

// settled reports whether the solution will go on as it does from t.since to last.
// It has come to rest, and was close by then; or each state sweeps the same range
// again and again; or the model is linear and its slowest mode has had time to show.
func (t *trial) settled(last float64) bool {
	ranges := t.extents(last)
	if t.linear && t.autonomous {
		size := func(p int) (largest float64) {
			for _, e := range ranges {
				largest = max(largest, math.Abs(e[p].lo), math.Abs(e[p].hi))
			}
			return largest
		}
		if change := size(parts-1) / size(0); change < 1e-2 || change > 1e2 {
			return true
		}
	}
	dies := true
	for i, e := range ranges {
		final, before := e[parts-1], e[parts-2]
		width, size := final.hi-final.lo, max(math.Abs(final.lo), math.Abs(final.hi))
		still := width <= 1e-3*size && (t.rested || t.stars != nil && math.Abs(final.hi-t.stars[i]) <= 2e-3*size && width < 0.7*(before.hi-before.lo))
		repeats := final.turns > 1 && math.Abs(final.hi-before.hi)+math.Abs(final.lo-before.lo) <= 0.05*width &&
			(t.signed || final.lo > 0.5*before.lo && before.lo > 0.5*final.lo)
		fades := t.autonomous && size < 0.1*max(math.Abs(before.lo), math.Abs(before.hi)) && size < 1e-6*math.Abs(t.run.Value(i, 0))
		if !still && !repeats && !fades {
			return false
		}
		dies = dies && fades
	}
	// Populations that all fall together may be on their way to recovery.
	return !dies || t.signed || len(ranges) == 1 && last > 50*t.span() || last > 200*t.span()
}

type extent struct {
	lo, hi float64
	turns  int
}

// extents returns the range of each state in each part of the time from t.since to last.
func (t *trial) extents(last float64) [][parts]extent {
	ranges := make([][parts]extent, len(t.sys.States))
	length := (last - t.since) / parts
	for p := range parts {
		from, mesh := t.since+float64(p)*length, t.run.Mesh()
		first, _ := slices.BinarySearch(mesh, from)
		end, _ := slices.BinarySearch(mesh, from+length)
		n := 8 + 3*(end-first)
		for i := range ranges {
			x := t.run.Value(i, from)
			e, rising := extent{lo: x, hi: x}, false
			for k := 1; k <= n; k++ {
				next := t.run.Value(i, t.between(from, min(from+length, last), float64(k)/float64(n+1)))
				if k > 1 && rising != (next > x) {
					e.turns++
				}
				e.lo, e.hi, rising, x = min(e.lo, next), max(e.hi, next), next > x, next
			}
			ranges[i][p] = e
		}
	}
	return ranges
}
