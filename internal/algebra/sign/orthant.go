package sign

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
)

// refuteInOrthant changes variables so that one inequality after another
// becomes the sign of a variable, until the coefficients of a fact that is left
// all have the wrong sign.
func (t step) refuteInOrthant() bool {
	s := t.System
	for range 2 * len(t.facts) {
		facts := s.Facts()
		v, value, set, ok := s.slack(facts)
		if !ok {
			break
		}
		slack := Fact{s.ring.Var(v), set}
		if s = NewSystem(s.ring, nil, append([]Fact{slack}, s.substitute(facts, v, value)...)...); s.empty {
			return true
		}
	}
	return false
}

// slack finds the shortest inequality that can be absorbed by writing a variable
// v as a function of a new v with the signs in set: a lower bound by a shift,
// and an upper bound on a positive variable by a Möbius map.
func (s *System) slack(facts []Fact) (v int, value poly.Frac, set Set, ok bool) {
	facts = keep(facts, func(f Fact) bool {
		_, single := f.Single()
		return single && f.Set != NonZero && f.Set != Zero
	})
	slices.SortStableFunc(facts, func(f, g Fact) int { return len(f.poly()) - len(g.poly()) })
	for _, shifting := range []bool{true, false} {
		for _, f := range facts {
			factor, _ := f.Single()
			for _, v := range factor.Vars {
				if factor.Degree(v) != 1 || len(factor.Poly) == 1 && f.Set.In(NonNeg) {
					continue
				}
				if value, ok := s.absorb(f, v, shifting); ok {
					return v, value, f.Set&Zero | Pos, true
				}
			}
		}
	}
	return 0, poly.Frac{}, 0, false
}

func (s *System) absorb(f Fact, v int, shifting bool) (poly.Frac, bool) {
	factor, _ := f.Single()
	p, now, x := s.Solve(factor, v), s.above(v, poly.Q{}), s.ring.Var(v)
	side, limit := s.Sign(p.Lead).Times(f.Set&^Zero), s.Sign(p.Value)
	switch {
	case shifting && side == Pos && (now&Neg != 0 || limit.In(NonNeg)):
		return s.ring.Sum(p.Value, x), true
	case shifting && side == Neg && now&Neg != 0 && s.boundsOf(v).lo.factor == nil:
		return s.ring.Sum(p.Value, x.Neg()), true
	case !shifting && side == Neg && now == Pos:
		return p.Value.Quo(s.ring.Sum(poly.Number(poly.Int(1)), x)), true
	}
	return poly.Frac{}, false
}
