package spectrum

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/erratum-go/erratum/internal/interval"
)

// In this file a system depends on a parameter, and rate is a System that holds
// the derivative of each of its numbers.

// Moving is a root and its derivative with respect to the parameter; for a
// multiple root, that of its centre.
type Moving struct {
	Root
	Velocity complex128
}

// Outlook says how far the parameter can move before a root reaches the
// imaginary axis, to first order in the change of the system.
type Outlook struct {
	Count int // of roots with positive real part
	// Near holds the roots that are so much nearer the axis than their
	// neighbours that they are better followed one by one.
	Near []Moving
	// Reach is a distance, either way, within which no other root gets there.
	Reach float64
}

// station is a point on the axis.
type station struct {
	z, logDeriv complex128
	reach       float64
}

// Outlook sweeps the imaginary axis and finds at each point how far the parameter
// can move, up to horizon, with Δ staying nonsingular. It fails as Count does.
func (f *Function) Outlook(rate *System[float64], horizon float64, b *Budget) (Outlook, error) {
	stations := f.stations[:0]
	visit := func(p, base *point) bool {
		stations = append(stations, station{p.z, f.logDeriv(p), f.reach(base, rate, horizon)})
		return true
	}
	count, err := f.sweep(0, b, visit)
	if err != nil {
		return Outlook{}, err
	}
	f.weigh(f.here)
	visit(f.here, f.here)
	f.stations = stations

	o := Outlook{Count: count, Reach: horizon}
	height := func(i int) float64 {
		if i < 0 || i == len(stations) {
			return 0
		}
		return modulus(stations[i].logDeriv)
	}
	for i, s := range stations {
		if s.reach >= horizon || height(i) <= height(i-1) || height(i) < height(i+1) {
			continue
		}
		m, ok := f.Follow(s.z-reciprocal(s.logDeriv), rate, b)
		if !ok || !m.dominates(s) || slices.ContainsFunc(o.Near, func(k Moving) bool { return modulus(k.Z-m.Z) < m.Radius }) {
			continue
		}
		o.Near = append(o.Near, m)
		for _, way := range [2]int{-1, 1} {
			for j := i; j >= 0 && j < len(stations) && m.dominates(stations[j]); j += way {
				stations[j].reach = horizon
			}
		}
	}
	for _, s := range stations {
		o.Reach = min(o.Reach, s.reach)
	}
	return o, nil
}

// dominates reports whether χ near a station is little more than the root's own factor.
func (m Moving) dominates(s station) bool {
	return modulus(scaled(1/float64(m.Multiplicity), (s.z-m.Z)*s.logDeriv)-1) < 0.25
}

// reach returns how far the parameter can move, up to horizon, before the change
// in Δ·R has spectral radius 1. However far a lag moves, its transform changes by
// at most twice its size.
func (f *Function) reach(p *point, rate *System[float64], horizon float64) float64 {
	n, direct, moved := f.n, f.next.noise, f.next.t // f.next is free between steps
	for k, l := range f.lags {
		moved[k] = p.t[k]
		if !f.used[k] {
			moved[k] = transformAt(l, p.z)
		} else if moved[k].slope = driftSize(&f.lags[k], &rate.Lags[k], p.z, p.t[k].size); p.t[k].slope == 0 && moved[k].slope > 0 {
			f.weighLag(p, k)
		}
	}
	clear(f.product)
	clear(direct)
	for _, e := range rate.Entries {
		if e.Value == 0 {
			continue
		}
		a := e.Value * f.units[e.Col] / f.units[e.Row]
		if t := &moved[e.Lag]; t.dropped {
			addScaled(direct[e.Row*n:(e.Row+1)*n], math.Abs(a)*t.size, p.size[e.Col*n:])
		} else {
			addScaled(f.product[e.Row*n:(e.Row+1)*n], scaled(a, t.value), p.inverse[e.Col*n:])
		}
	}
	for i, v := range f.product {
		if v != 0 {
			direct[i] += modulus(v)
		}
	}
	fits := func(distance float64) bool {
		clear(f.bound)
		addScaled(f.bound, distance, direct)
		for k := range f.lags {
			if f.used[k] {
				addScaled(f.bound, moved[k].change(distance), p.gain[k*n*n:])
			}
		}
		return contracts(f.bound, n, 1)
	}
	for distance := horizon; distance > 1e-40*horizon; distance /= 4 {
		if fits(distance) {
			if distance < horizon && fits(2*distance) {
				return 2 * distance
			}
			return distance
		}
	}
	return 0
}

// driftSize returns |drift|, given the size of the transform. A plain delay needs no phase for that.
func driftSize(l, rate *Lag[float64], z complex128, size float64) float64 {
	if l.Shape == 0 && l.Width == 0 && rate.Width == 0 {
		return math.Abs(rate.Delay) * modulus(z) * size
	}
	return modulus(drift(*l, *rate, z))
}

// drift returns the derivative of a lag's transform at z with respect to the parameter.
func drift(l, rate Lag[float64], z complex128) complex128 {
	if rate == (Lag[float64]{}) {
		return 0
	}
	growth := scaled(-rate.Delay, z)
	if l.Shape > 0 {
		pole := reciprocal(z + complex(l.Rate, 0))
		growth += scaled(rate.Shape, cmplx.Log(scaled(l.Rate, pole))) + scaled(l.Shape*rate.Rate/l.Rate, z*pole)
	}
	w, dw := complex(1, 0), complex(-0.5, 0)
	if l.Width > 0 {
		w, dw = window(scaled(l.Width, z))
	}
	l.Width = 0
	return Transform(l, z) * (w*growth + scaled(rate.Width, z*dw))
}

// Follow finds the root that Newton's method reaches from z, and its velocity
// −tr(∂Δ/∂p·R)/tr(Δ′·R).
func (f *Function) Follow(z complex128, rate *System[float64], b *Budget) (Moving, bool) {
	r, ok := f.newton(z, nil, nil, b)
	if !ok || !f.atRoot(r.Z) {
		return Moving{}, false
	}
	p := f.next
	var sum complex128
	for _, e := range f.terms {
		sum += scaled(e.mid, drift(f.lags[e.lag], rate.Lags[e.lag], p.z)) * p.inverse[e.col*f.n+e.row]
	}
	for _, e := range rate.Entries {
		if a := e.Value * f.units[e.Col] / f.units[e.Row]; a != 0 {
			sum += scaled(a, Transform(f.lags[e.Lag], p.z)) * p.inverse[e.Col*f.n+e.Row]
		}
	}
	velocity := sum / f.logDeriv(p)
	return Moving{r, velocity}, interval.Finite(taxicab(velocity))
}

// atRoot inverts f.next at a root, or as near it as Δ is invertible in floating
// point. The inverse is then huge, and a multiple of the residue of Δ⁻¹.
func (f *Function) atRoot(z complex128) bool {
	nudge := roundoff * (taxicab(z) + roundoff*f.scale())
	for range 24 {
		if f.evaluate(f.next, z, 0); f.next.invert() && interval.Finite(taxicab(f.logDeriv(f.next))) {
			return true
		}
		z, nudge = z+complex(nudge, 0), 8*nudge
	}
	return false
}

// Residue returns the residue of Δ⁻¹ at a simple root, by rows. It is q·p, where
// q and p are right and left null vectors with p·Δ′·q = 1.
func (f *Function) Residue(root complex128) ([]complex128, bool) {
	if !f.atRoot(root) {
		return nil, false
	}
	return f.unbalanced(reciprocal(f.logDeriv(f.next))), true
}

// Resolvent returns Δ(z)⁻¹ by rows, unless z is a root to within rounding.
func (f *Function) Resolvent(z complex128) ([]complex128, bool) {
	if f.evaluate(f.next, z, 0); !f.regular(f.next) {
		return nil, false
	}
	return f.unbalanced(1), true
}

// unbalanced returns a multiple of the inverse of f.next, in the system's own units.
func (f *Function) unbalanced(factor complex128) []complex128 {
	m := make([]complex128, f.n*f.n)
	for i, v := range f.next.inverse {
		m[i] = scaled(f.units[i/f.n]/f.units[i%f.n], factor*v)
	}
	return m
}

// Uncertainty estimates, to first order, how far a root that Follow found is from that
// of any system that f encloses. It is several times tighter than a proved disc.
func (f *Function) Uncertainty(r Root) float64 {
	f.strict = f.boxes != nil
	defer func() { f.strict = false }()
	p := f.next
	for offset := r.Radius; offset < modulus(r.Z)+f.scale(); offset *= 16 {
		if f.evaluate(p, r.Z+complex(offset, 0), 0); !p.invert() {
			continue
		}
		sum := 0.0
		for i, rad := range p.rad {
			sum += (rad + float64(f.n)*roundoff*taxicab(p.matrix[i])) * modulus(p.inverse[i%f.n*f.n+i/f.n])
		}
		if sum < 0.25 { // p is outside the noise
			return 2 * sum * offset // once for the root found, and once for the true one
		}
	}
	return math.Inf(1)
}
