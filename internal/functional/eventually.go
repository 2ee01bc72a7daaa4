package functional

import (
	"fmt"
	"math"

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
	switch fate, limit := t.fate(last); {
	case fate == rests && !t.timed && t.holdsAt(limit):
		t.truth = evidence.True
	case lasting && fate != unsettled && (fate != grows || final.margin < 2*first.margin):
		t.truth, t.worst, t.until = evidence.False, t.legible(final), final.t
	default:
		t.suspect = true
		t.why = fmt.Sprintf("the statement fails between t = %.6g and %.6g, which may be a transient", t.since, last)
	}
}

// holdsAt reports whether the statement holds, with room to spare, at rest at x.
func (t *trial) holdsAt(x []float64) bool {
	defer t.follow(t.meter)
	t.meter.Follow(rest{x, []float64{0, t.end}}, 4*t.tol, nil)
	t.meter.At(t.end, 1e-6, t.out)
	return t.logic.read(t.out).score() > clearance
}

// rest is the path that stays at x.
type rest struct{ x, mesh []float64 }

func (r rest) Value(state int, _ float64) float64 { return r.x[state] }
func (r rest) Mesh() []float64                    { return r.mesh }

// legible returns a violation like the given one, but earlier if its sides are by then
// too large or too small to mean much to a reader.
func (t *trial) legible(late reading) reading {
	ordinary := func(r reading) bool { return math.Abs(math.Log10(math.Abs(r.left)+math.Abs(r.right))) < 12 }
	for k := range t.times {
		if ordinary(late) {
			break
		}
		share := math.Pow(0.93, float64(k))
		if r := t.read(t.between(t.start, t.since, share*0.999)); r.fails() && r.relative() < late.relative()/2 && ordinary(r) {
			return r
		}
	}
	return late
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
