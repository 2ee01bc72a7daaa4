package stability

import (
	"cmp"
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/spectrum"
)

// event is a crossing, in floats.
type event struct {
	at            float64
	x             []float64
	roots         []spectrum.Moving // more than one if different roots cross together
	before, after int               // the counts of unstable roots
	lo, hi        float64           // the step that holds it
}

// between returns the crossings from a to b, and reports whether they account for
// all that the two samples show. If not, a shorter step is needed. A step that
// is already as short as can be is excused from being predictable.
func (m *march) between(a, b *sample, short bool) ([]event, bool) {
	h := b.at - a.at
	expected, change := 0, 0
	for _, r := range a.Near {
		if d := arrival(r); d > 0 && d <= h {
			expected, change = expected+1, change+gain(r)
		}
	}
	if !short && (h > a.Reach+b.Reach || a.Count+change != b.Count || b.justCrossed(h) > expected ||
		!m.straight(a, b) || !m.featureless(a, b)) {
		return nil, false
	}
	var events []event
	for _, r := range a.Near {
		d := arrival(r)
		if !(d > 0 && d <= h || short && d > 0 && d <= 4*h) {
			continue
		}
		e, ok := m.locate(a, b, r)
		if !short && !(ok && math.Abs(e.at-a.at-d) <= 0.3*d) {
			return nil, false
		}
		if ok {
			events = append(events, e)
		}
	}
	if short && a.Count == b.Count && len(events) < 2 {
		return nil, true // a touch
	}
	if short && len(events) == 0 {
		return nil, jumps(a, b)
	}
	return tallied(events, a.Count, b.Count)
}

// gain returns what a root adds to the count of unstable ones when it crosses.
func gain(r spectrum.Moving) int {
	if real(r.Z) > 0 {
		return -r.Weight()
	}
	return r.Weight()
}

// justCrossed returns how many near roots were on the axis within h before s, by their tangents.
func (s *sample) justCrossed(h float64) int {
	count := 0
	for _, r := range s.Near {
		if d := -arrival(r); d > 0 && d <= h {
			count++
		}
	}
	return count
}

// jumps reports whether the linearization is discontinuous over a short step, as
// where the nearest equilibrium becomes another. Roots then change sides without crossing.
func jumps(a, b *sample) bool {
	for i, from := range a.values {
		steepest := max(math.Abs(a.slopes[i]), math.Abs(b.slopes[i]))
		if change := math.Abs(b.values[i] - from); change > 1e-4*math.Abs(from) && change > 4*steepest*(b.at-a.at) ||
			from*b.values[i] < 0 && from*a.slopes[i] > 0 { // through a pole
			return true
		}
	}
	return false
}

// tallied sorts events, joins those at the same value and fills in their counts,
// given the change that each makes in after. It reports whether they lead to the last count.
func tallied(events []event, count, last int) ([]event, bool) {
	slices.SortFunc(events, func(e, f event) int { return cmp.Compare(e.at, f.at) })
	var joined []event
	for _, e := range events {
		e.before, count = count, count+e.after
		e.after = count
		if i := len(joined) - 1; i >= 0 && e.at-joined[i].at <= 1e-12*math.Abs(e.at) {
			joined[i].roots, joined[i].after = append(joined[i].roots, e.roots...), count
			continue
		}
		joined = append(joined, e)
	}
	return joined, count == last
}

// locate follows a root of a to the axis by Newton's method in the parameter. It
// fails if that leads outside the step to b.
func (m *march) locate(a, b *sample, r spectrum.Moving) (event, bool) {
	const maxSteps = 60
	e := event{at: a.at, x: a.x, after: gain(r), lo: a.at, hi: b.at}
	weight, last := r.Weight(), math.Inf(1)
	for range maxSteps {
		d := arrival(r)
		if !(math.Abs(d) < last) || e.at+d == e.at { // only rounding is left, or there is no convergence
			break
		}
		at := min(max(e.at+d, a.at), b.at)
		s, err := m.move(at, e.x)
		if err != nil {
			// Two branches of equilibria may meet just here; stop short of them.
			at -= d / 1024
			if s, err = m.move(at, e.x); err != nil {
				break
			}
		}
		next, ok := m.track(r, at-e.at)
		if !ok || next.Weight() != weight {
			break
		}
		e.at, e.x, r, last = at, s.x, next, math.Abs(d)
	}
	e.roots = []spectrum.Moving{r}
	onAxis := real(r.Z) == 0 || math.Abs(arrival(r)) <= max(1e-7*(b.at-a.at), resolution(e.at)/16) ||
		math.Abs(real(r.Z)) <= 1e-14*imag(r.Z)
	return e, onAxis && a.at < e.at
}

// track finds a root again, after the path has moved by d.
func (w *path) track(r spectrum.Moving, d float64) (spectrum.Moving, bool) {
	return w.probe.function.Follow(r.Z+complex(d, 0)*r.Velocity, &w.rate, w.budget)
}
