package dde

import "math"

// powers holds 2^(k/256).
var powers = func() (table [256]float64) {
	for k := range table {
		table[k] = math.Exp2(float64(k) / 256)
	}
	return table
}()

// exp is math.Exp to within a few ulps, and quicker: every state that
// is held as a logarithm needs it at every stage. It writes x as k·ln 2/256 + r
// and sums the series of exp(r).
func exp(x float64) float64 {
	const (
		stepHi = 0x1.62e42fep-9 // short enough for its multiples to be exact
		stepLo = math.Ln2/256 - stepHi
		shift  = 0x1.8p52 // adding it rounds to a whole number, left in the low bits
	)
	if !(math.Abs(x) < 700) {
		return math.Exp(x)
	}
	k := x*(256/math.Ln2) + shift
	bits := math.Float64bits(k)
	k -= shift
	r := x - k*stepHi - k*stepLo
	scale := math.Float64frombits(math.Float64bits(powers[uint8(bits)]) + bits>>8<<52)
	r2 := r * r
	return scale + scale*(r+r2*(0.5+r*(1.0/6)+r2*(1.0/24)))
}
