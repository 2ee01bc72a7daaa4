package stability

import (
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/interval"
)

// The outlooks at two samples speak for the step between them only if the
// linearization is nearly straight over it. These tests look for signs that it is not.

// straight reports whether each number of the linearization changes between a
// and b as its slopes at the two ends say.
func (w *path) straight(a, b *sample) bool {
	h, first, largest := b.at-a.at, w.probe.linear.firstEntry(), 0.0
	for _, v := range a.values[first:] {
		largest = max(largest, math.Abs(v))
	}
	for i, from := range a.values {
		slack := 0.1*h*max(math.Abs(a.slopes[i]), math.Abs(b.slopes[i])) + 1e-5*math.Abs(from)
		if i >= first {
			slack += 1e-11 * largest // an entry may be zero but for rounding
		}
		if !(math.Abs(b.values[i]-from-h*(a.slopes[i]+b.slopes[i])/2) <= slack) {
			return false
		}
	}
	return true
}

// featureless reports whether the model, with the states held at a's equilibrium,
// hides no spike or pole between a and b. Samples would miss one, but enclosures
// cannot: it shows as a half of the step whose enclosure exceeds the values at
// its ends by much more than the other half's does.
func (w *path) featureless(a, b *sample) bool {
	mid := a.at/2 + b.at/2
	for i, span := range [...][2]float64{{a.at, a.at}, {mid, mid}, {b.at, b.at}, {a.at, mid}, {mid, b.at}} {
		w.watchOver(interval.New(span[0], span[1]), a.x, w.watched[i])
	}
	start, centre, end, first, second := w.watched[0], w.watched[1], w.watched[2], w.watched[3], w.watched[4]
	for i := range start {
		if !start[i].Defined() || !end[i].Defined() {
			continue // a's equilibrium is no guide here
		}
		if !w.varies[i] && !undefined(start[i].Width()) {
			continue
		}
		change := math.Abs(end[i].Mid() - start[i].Mid())
		slack := 0.3*change + 1e-4*start[i].Mag() + 4*(start[i].Width()+end[i].Width())
		bend := math.Abs(centre[i].Mid() - (start[i].Mid()+end[i].Mid())/2)
		early := first[i].Width() - start[i].Hull(centre[i]).Width()
		late := second[i].Width() - centre[i].Hull(end[i]).Width()
		if !(bend <= slack && max(early, late)-4*min(early, late) <= slack) {
			return false
		}
	}
	return true
}

// watchOver encloses the watched outputs over a span of the parameter. While the
// states stay the same, it recomputes only what depends on the parameter.
func (w *path) watchOver(span interval.Interval, x []float64, out []interval.Interval) {
	if !slices.Equal(x, w.held) {
		w.held = x
		w.watcher.Eval(w.inputs(span, x), out)
		return
	}
	values := w.watcher.Values
	values[w.param] = span
	for _, i := range w.varying {
		values[i] = eval.StepInterval(&w.watch.Code[i], values)
	}
	for k, i := range w.watch.Outputs {
		out[k] = values[i]
	}
}
