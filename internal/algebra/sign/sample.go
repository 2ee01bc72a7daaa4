package sign

import (
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
)

// Satisfied reports whether one of some fixed scattered points clearly satisfies
// the facts. It serves only to end a hopeless search early, so rounding cannot
// make a proof wrong. vars are in order; adjust, if not nil, may change each point.
func (s *System) Satisfied(facts []Fact, vars []int, adjust func(point []float64)) bool {
	if len(vars) == 0 || slices.ContainsFunc(facts, func(f Fact) bool { return f.Set == Zero }) {
		return false
	}
	// Adjusted values carry errors of their own, which extreme points would magnify.
	spreads, margin := 2, 1e-6
	if adjust == nil {
		facts = keep(facts, func(f Fact) bool { return !f.isBound() })
		spreads, margin = 4, 1e-9
	}
	point := make([]float64, vars[len(vars)-1]+1)
	state := uint64(1)
	for trial := range 24 {
		for _, v := range vars {
			state = state*6364136223846793005 + 1442695040888963407
			point[v] = s.boundsOf(v).pick(state, 1<<(trial%spreads))
		}
		if s.ring.Spend(1 + len(vars)/4); adjust != nil {
			adjust(point)
		}
		if !slices.ContainsFunc(facts, func(f Fact) bool { return !s.signAt(f.Frac, point, margin).In(f.Set) }) {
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

func (s *System) signAt(a poly.Frac, point []float64, margin float64) Set {
	set := Of(a.Coef.Sign())
	for _, p := range a.Powers {
		s.ring.Spend(1 + len(p.Factor.Poly)/3)
		sum, size := p.Factor.Poly.Float(point)
		switch {
		case sum < -margin*size:
			set = set.Times(Neg.power(p.Exp))
		case !(sum > margin*size):
			return Any
		}
	}
	return set
}
