package sign

import "github.com/erratum-go/erratum/internal/algebra/poly"

// end is a numerical bound of a variable, and the factor whose sign states it.
type end struct {
	at     poly.Q
	open   bool
	factor *poly.Factor // nil if there is no bound
}

type bounds struct {
	lo, hi end
	hole   *poly.Factor // the variable itself, if it is known not to be zero
}

// isBound reports whether f compares one variable with a number.
func isBound(f *poly.Factor) bool { return len(f.Vars) == 1 && f.Degree(f.Vars[0]) == 1 }

func rootOf(f *poly.Factor) poly.Q {
	if len(f.Poly) == 1 {
		return poly.Q{}
	}
	return f.Poly[1].Coef.Quo(f.Poly[0].Coef).Neg()
}

func (s *System) boundsOf(v int) bounds {
	if v < len(s.bounds) {
		return s.bounds[v]
	}
	return bounds{}
}

// tighten records a sign of a bound that was not evident before.
func (s *System) tighten(f *poly.Factor, set Set) {
	v := f.Vars[0]
	for len(s.bounds) <= v {
		s.bounds = append(s.bounds, bounds{})
	}
	b, e := &s.bounds[v], end{rootOf(f), set&Zero == 0, f}
	if set.In(NonNeg) {
		b.lo = e
	}
	if set.In(NonPos) {
		b.hi = e
	}
	if set == NonZero && e.at.Sign() == 0 {
		b.hole = f
	}
}

func (s *System) isTightest(f *poly.Factor) bool {
	b := s.boundsOf(f.Vars[0])
	return b.lo.factor == f || b.hi.factor == f
}

func (s *System) isHole(f *poly.Factor) bool {
	return s.boundsOf(f.Vars[0]).hole == f && s.of(f) == NonZero
}

// above returns the signs of v − x.
func (s *System) above(v int, x poly.Q) Set {
	b, set := s.boundsOf(v), Any
	if b.lo.factor != nil {
		set &= b.lo.past(b.lo.at.Cmp(x))
	}
	if b.hi.factor != nil {
		set &= b.hi.past(x.Cmp(b.hi.at)).Flip()
	}
	if b.hole != nil && x.Sign() == 0 {
		set &= NonZero
	}
	if s.nature != nil {
		if own := s.nature(s, v); x.Sign() == 0 || own.In(Of(-x.Sign())|Zero) {
			set &= own.Plus(Of(-x.Sign()))
		}
	}
	return set
}

// past returns the signs of a number that exceeds, by the end's margin, one of
// the given sign.
func (e end) past(sign int) Set {
	switch {
	case sign > 0 || sign == 0 && e.open:
		return Pos
	case sign == 0:
		return NonNeg
	}
	return Any
}

// evident returns the signs that f can have, given only the bounds of its variables.
func (s *System) evident(f *poly.Factor) Set {
	if set, ok := s.evidence[f]; ok {
		return set
	}
	var set Set
	if isBound(f) {
		set = s.above(f.Vars[0], rootOf(f))
	} else if set = s.byTerms(f.Poly); !set.Strict() {
		set &= s.byBox(f)
	}
	if s.evidence == nil {
		s.evidence = map[*poly.Factor]Set{}
	}
	s.evidence[f] = set
	return set
}

// byTerms adds up the signs of the terms.
func (s *System) byTerms(p poly.Poly) Set {
	sum := Zero
	for _, t := range p {
		s.ring.Spend(1)
		term := Of(t.Coef.Sign())
		for v := range len(t.Mono) {
			if n := t.Mono.Degree(v); n > 0 {
				term = term.Times(s.above(v, poly.Q{}).power(n))
			}
		}
		if sum = sum.Plus(term); sum == Any {
			break
		}
	}
	return sum
}

// byBox evaluates f in rational interval arithmetic, if its variables are bounded.
func (s *System) byBox(f *poly.Factor) Set {
	for _, v := range f.Vars {
		if b := s.boundsOf(v); b.lo.factor == nil || b.hi.factor == nil {
			return Any
		}
	}
	var sum span
	for _, t := range f.Poly {
		term := span{t.Coef, t.Coef}
		for _, v := range t.Mono.Vars() {
			b := s.bounds[v]
			for range t.Mono.Degree(v) {
				s.ring.Spend(4 * term.lo.Cost())
				term = term.times(span{b.lo.at, b.hi.at})
			}
		}
		sum = span{sum.lo.Add(term.lo), sum.hi.Add(term.hi)}
	}
	return end{}.past(sum.lo.Sign()) & end{}.past(-sum.hi.Sign()).Flip()
}

type span struct{ lo, hi poly.Q }

func (a span) times(b span) span {
	if b.lo.Sign() >= 0 && a.lo.Sign() >= 0 {
		return span{a.lo.Mul(b.lo), a.hi.Mul(b.hi)}
	}
	if b.lo.Sign() >= 0 && a.hi.Sign() <= 0 {
		return span{a.lo.Mul(b.hi), a.hi.Mul(b.lo)}
	}
	first := a.lo.Mul(b.lo)
	hull := span{first, first}
	for _, x := range []poly.Q{a.lo.Mul(b.hi), a.hi.Mul(b.lo), a.hi.Mul(b.hi)} {
		if x.Cmp(hull.lo) < 0 {
			hull.lo = x
		} else if x.Cmp(hull.hi) > 0 {
			hull.hi = x
		}
	}
	return hull
}
