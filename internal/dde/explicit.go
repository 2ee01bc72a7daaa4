package dde

import (
	"math"
	"slices"
)

// defectTime is the fraction of the step at which the defect is taken.
const defectTime = 0.43

// explicitTimes are the times that a step needs after its start, in order.
// slotOf gives the place there of each stage, and then of the defect.
var explicitTimes, slotOf = func() (times []float64, slotOf [stages + 1]int) {
	all := append(nodes[:], defectTime)
	times = slices.Compact(slices.Sorted(slices.Values(all[1:])))
	for s, θ := range all {
		slotOf[s] = slices.Index(times, θ)
	}
	return times, slotOf
}()

// explicit takes steps of DOP853.
type explicit struct {
	slopes   [][stages]float64 // by state
	arg, out []float64
	previous []poly // the last pass, of a step that is longer than a delay
}

func newExplicit(n int) *explicit {
	v := make([]float64, 2*n)
	return &explicit{
		slopes: make([][stages]float64, n), previous: make([]poly, n),
		arg: v[:n], out: v[n:],
	}
}

const maxPasses = 10

// try computes a step of length h into r.trial and returns its error, in units
// of the tolerance. A step that is longer than a delay reads its own dense
// output, and is repeated until that settles.
func (e *explicit) try(r *Run, h float64) float64 {
	if !r.overlaps {
		return e.pass(r, h)
	}
	r.predict(h)
	last := math.Inf(1)
	for r.passes = 1; r.passes <= maxPasses; r.passes++ {
		copy(e.previous, r.trial)
		err := e.pass(r, h)
		if !(err < hopeless) {
			return err
		}
		change := 0.0
		for i := range r.trial {
			p, q := &r.trial[i], &e.previous[i]
			change = max(change, max(math.Abs(p.rise(1)-q.rise(1)), math.Abs(p.rise(0.4)-q.rise(0.4)))/r.scale[i])
		}
		if ratio := change / last; change <= 0.1 || r.passes > 1 && ratio < 0.5 && change*ratio <= 0.05 {
			return err
		}
		if r.passes > 2 && change > 0.7*last {
			break
		}
		last = change
	}
	return r.diverged()
}

// share scales both estimates to the true error of the dense output, which then
// averages a third of the tolerance. The pair measures a formula of lower order,
// and the defect changes sign along the step.
const share = 0.125

// hopeless is an error so large that the dense output is not worth computing.
const hopeless = 1e4

func (e *explicit) pass(r *Run, h float64) float64 {
	r.load(explicitTimes)
	for i, v := range r.slope {
		e.slopes[i][0] = v
	}
	e.advance(r, h, 1, endStage+1)
	copy(r.next, e.arg)
	copy(r.nextSlope, e.out)
	r.rescale(h, nil)

	var err5, err3 float64
	for i := range e.slopes {
		k, unit := &e.slopes[i], 1/r.scale[i]
		a, b := error5[0]*k[0], error3[0]*k[0]
		for s := 5; s < endStage; s++ {
			a += error5[s] * k[s]
			b += error3[s] * k[s]
		}
		if a = math.Abs(a * unit); !(a <= err5) {
			err5, r.worst = a, i
		}
		err3 = max(err3, math.Abs(b*unit))
	}
	err := 0.0
	if err5 != 0 || math.IsNaN(err3) {
		ratio := err3 / err5
		err = share * h * err5 / math.Sqrt(1+0.01*ratio*ratio)
	}
	if !(err <= 1 || r.overlaps && err < hopeless) {
		return err
	}
	e.advance(r, h, endStage+1, stages)
	e.interpolate(r, h)

	// The pair says nothing of the dense output, which later steps read, and can
	// miss a kink. The defect sees both: its integral is the error.
	r.defect(slotOf[stages], defectTime, h, e.arg, e.out)
	for i, d := range e.out {
		err = max(err, share*h*math.Abs(d)/r.scale[i])
	}
	return err
}

// advance computes the stages from first up to last.
func (e *explicit) advance(r *Run, h float64, first, last int) {
	slopes := e.slopes
	y, arg, out := r.y[:len(slopes)], e.arg[:len(slopes)], e.out[:len(slopes)]
	for s := first; s < last; s++ {
		w := &weights[s]
		skip := 1 // the weights of the early stages vanish from stage 5 on
		if s >= 5 {
			skip = 3
		}
		for i := range slopes {
			k := &slopes[i]
			sum := w[0] * k[0]
			for j := skip; j < s; j++ {
				sum += w[j] * k[j]
			}
			arg[i] = y[i] + h*sum
		}
		r.derive(slotOf[s], arg, out)
		for i := range slopes {
			slopes[i][s] = out[i]
		}
	}
}

// interpolate expands the dense output
//
//	y + θ(f₀ + (1−θ)(f₁ + θ(f₂ + (1−θ)(f₃ + θ(f₄ + (1−θ)(f₅ + θf₆))))))
//
// in powers of θ.
func (e *explicit) interpolate(r *Run, h float64) {
	for i := range e.slopes {
		k := &e.slopes[i]
		// The weights of each sum add up to 0 or 1, so slopes can be taken relative
		// to the first, which keeps their common part out of the rounding error.
		var mean, f3, f4, f5, f6 float64
		for s := 5; s < stages; s++ {
			d := h * (k[s] - k[0])
			mean += weights[endStage][s] * d
			f3 += denseWeights[0][s] * d
			f4 += denseWeights[1][s] * d
			f5 += denseWeights[2][s] * d
			f6 += denseWeights[3][s] * d
		}
		f2 := 2*mean - h*(k[endStage]-k[0])
		r.trial[i] = poly{
			r.y[i], h * k[0], mean + f2 + f3, -f2 - 2*f3 + f4 + f5,
			f3 - 2*f4 - 3*f5 + f6, f4 + 3*f5 - 3*f6, 3*f6 - f5, -f6,
		}
	}
}
