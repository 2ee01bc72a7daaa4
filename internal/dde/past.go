package dde

import "slices"

// poly is one state over one step, in powers of the fraction θ of the step.
type poly [8]float64

// rise returns p(θ) − p(0), by Estrin's scheme.
func (p *poly) rise(θ float64) float64 {
	θ2 := θ * θ
	return θ * (p[1] + θ*p[2] + θ2*(p[3]+θ*p[4]) + θ2*θ2*(p[5]+θ*p[6]+θ2*p[7]))
}

func (p *poly) at(θ float64) float64 { return p[0] + p.rise(θ) }

// read sets each value to p(from + ratio·fraction).
func (p *poly) read(values, fractions []float64, from, ratio float64) {
	for i, fraction := range fractions[:len(values)] {
		values[i] = p[0] + p.rise(from+ratio*fraction)
	}
}

// slope returns dp/dθ.
func (p *poly) slope(θ float64) float64 {
	return p[1] + θ*(2*p[2]+θ*(3*p[3]+θ*(4*p[4]+θ*(5*p[5]+θ*(6*p[6]+θ*7*p[7])))))
}

// continued returns θ ↦ p(from + ratio·θ).
func (p *poly) continued(from, ratio float64) poly {
	q := *p
	for i := range q {
		for j := len(q) - 2; j >= i; j-- {
			q[j] += from * q[j+1]
		}
	}
	power := 1.0
	for i := range q {
		q[i] *= power
		power *= ratio
	}
	return q
}

// past is the dense output of the steps that are still needed.
type past struct {
	width   int       // polynomials per step
	times   []float64 // step k runs from times[k] to times[k+1]
	inverse []float64 // of the length that step k was computed for; a switch may cut it short
	polys   []poly
	found   int // by the last find, since times are mostly read close together
}

func (p *past) steps() int { return len(p.inverse) }

// add appends a step that ends at end.
func (p *past) add(end, length float64, polys []poly) {
	if n := p.steps(); n == cap(p.inverse) {
		more := max(n, minForgotten)
		p.times, p.inverse, p.polys = slices.Grow(p.times, more), slices.Grow(p.inverse, more), slices.Grow(p.polys, more*p.width)
	}
	p.times = append(p.times, end)
	p.inverse = append(p.inverse, 1/length)
	p.polys = append(p.polys, polys...)
}

// find returns the step that holds t, or the nearest one.
func (p *past) find(t float64) int {
	if k := p.found; k < p.steps() && p.times[k] <= t && t < p.times[k+1] {
		return k
	}
	k, exact := slices.BinarySearch(p.times, t)
	if !exact {
		k--
	}
	p.found = max(0, min(k, p.steps()-1))
	return p.found
}

// walk is find for a t that lies near step k.
func (p *past) walk(k int, t float64) int {
	times := p.times
	for k+2 < len(times) && t >= times[k+1] {
		k++
	}
	for k > 0 && t < times[k] {
		k--
	}
	return k
}

// locate returns the polynomials of step k, and the fraction of it at time t.
func (p *past) locate(k int, t float64) (polys []poly, θ float64) {
	return p.polys[k*p.width:], (t - p.times[k]) * p.inverse[k]
}

// minForgotten is the fewest steps that are worth dropping.
const minForgotten = 32

// forget drops the steps before t once they are half of all, which keeps the
// cost per step constant. It returns how many it dropped.
func (p *past) forget(t float64) int {
	half := p.steps() / 2
	if half < minForgotten || p.times[half+1] >= t {
		return 0
	}
	p.times = slices.Delete(p.times, 0, half)
	p.inverse = slices.Delete(p.inverse, 0, half)
	p.polys = slices.Delete(p.polys, 0, half*p.width)
	return half
}
