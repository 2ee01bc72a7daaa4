package sign

import (
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
)

// satisfied reports whether one of some fixed scattered points clearly
// satisfies the facts. It only ends a hopeless search early, so rounding cannot
// make a proof wrong.
func (t step) satisfied() bool {
	if slices.ContainsFunc(t.facts, func(f Fact) bool { return f.Set == Zero }) {
		return false
	}
	hard := keep(t.facts, func(f Fact) bool { return !f.isBound() })
	point := make([]float64, t.vars[len(t.vars)-1]+1)
	state := uint64(1)
	for trial := range 24 {
		for _, v := range t.vars {
			state = state*6364136223846793005 + 1442695040888963407
			point[v] = t.boundsOf(v).pick(state, 1<<(trial%4))
		}
		t.ring.Spend(1 + len(t.vars)/4)
		if !slices.ContainsFunc(hard, func(f Fact) bool { return !t.signAt(f.Frac, point).In(f.Set) }) {
			return true
		}
	}
	return false
}

// pick turns random bits into a number within the bounds, up to 4^spread from them.
func (b bounds) pick(bits uint64, spread int) float64 {
	size := math.Ldexp(1+float64(bits>>54)/1024, int(bits>>40&0xfff)%(4*spread)-2*spread)
	lo, hi := b.lo.at.Float(), b.hi.at.Float()
	switch {
	case b.lo.factor != nil && b.hi.factor != nil:
		return lo + (hi-lo)/(1+size)
	case b.lo.factor != nil:
		return lo + size
	case b.hi.factor != nil:
		return hi - size
	case bits>>39&1 == 0:
		return -size
	}
	return size
}

func (t step) signAt(a poly.Frac, point []float64) Set {
	set := Of(a.Coef.Sign())
	for _, p := range a.Powers {
		t.ring.Spend(1 + len(p.Factor.Poly)/3)
		var sum, size float64
		for _, term := range p.Factor.Poly {
			x := term.Coef.Float()
			for v := range len(term.Mono) {
				for range term.Mono[v] {
					x = float64(x * point[v])
				}
			}
			sum, size = sum+x, size+math.Abs(x)
		}
		switch {
		case sum < -1e-9*size:
			set = set.Times(Neg.power(p.Exp))
		case !(sum > 1e-9*size):
			return Any
		}
	}
	return set
}
