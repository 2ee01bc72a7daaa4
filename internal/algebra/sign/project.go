package sign

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
)

// easiest returns the variable that is cheapest to project away, and the facts
// that are not linear in it. It is cheap if that needs no cases and adds no fact.
// Every fact must be on a single factor.
func (t step) easiest() (best int, curved []Fact, cheap bool) {
	lowest := -1
	for _, v := range t.vars {
		var bent []Fact
		var size, count [Any + 1]int
		cost := 0
		for _, f := range t.facts {
			switch d := f.degree(v); {
			case d == 1:
				side := t.byTerms(f.poly().Lead(v)).Times(f.Set &^ Zero)
				if !side.Strict() {
					side = Any
				}
				size[side] += len(f.poly())
				count[side]++
			case d > 1:
				bent = append(bent, f)
				cost += min(d, 3)<<20 + len(f.poly())*d*d
			}
		}
		cost += (size[Pos]+size[Any])*(size[Neg]+size[Any])*(1+2*count[Any]) + 8*count[Any]
		if lowest < 0 || cost < lowest {
			best, curved, lowest = v, bent, cost
			cheap = len(bent) == 0 && count[Any] == 0 && count[Pos]*count[Neg] <= count[Pos]+count[Neg]
		}
	}
	return best, curved, cheap
}

// limit is a bound on a variable that depends on the others.
type limit struct {
	at     poly.Frac
	closed bool
}

// project eliminates v, in which every fact but curve is linear. The linear
// facts go by Fourier–Motzkin elimination, after splitting on the sign of any
// coefficient that is not settled. No solution is lost or gained.
func (t step) project(v int, curve *Fact) bool {
	var rest, linear []Fact
	var lower, upper []limit
	for _, f := range t.facts {
		if d := f.degree(v); d == 0 {
			rest = append(rest, f)
		} else if d == 1 {
			p := t.Solve(f.Frac.Powers[0].Factor, v)
			switch lead := t.Sign(p.Lead); lead.Times(f.Set &^ Zero) {
			case Pos:
				lower, linear = append(lower, limit{p.Value, f.isClosed()}), append(linear, f)
			case Neg:
				upper, linear = append(upper, limit{p.Value, f.isClosed()}), append(linear, f)
			case Zero:
				rest = append(rest, Fact{t.ring.Factor(f.poly().Below(v, 1)), f.Set})
			default:
				return t.all(t.Split(p.Lead, false))
			}
		}
	}
	for _, lo := range lower {
		for _, hi := range upper {
			gap := Fact{t.ring.Sum(hi.at, lo.at.Neg()), Pos}
			if lo.closed && hi.closed {
				gap.Set = NonNeg
			}
			rest = append(rest, gap)
		}
	}
	switch {
	case curve == nil:
		return t.next(rest...)
	case curve.Set == Zero:
		return t.crossing(v, *curve, rest, linear)
	}
	return t.extremum(v, *curve, rest, linear, lower, upper)
}

// crossing uses the intermediate value theorem: a polynomial has a root in an
// interval exactly if it is at least 0 at one point of it and at most 0 at another.
func (t step) crossing(v int, curve Fact, rest, linear []Fact) bool {
	fresh := 0
	for slices.Contains(t.vars, fresh) {
		fresh++
	}
	twin := t.substitute(slices.Concat(linear, []Fact{{curve.Frac, NonPos}}), v, t.ring.Var(fresh))
	return t.next(slices.Concat(rest, linear, []Fact{{curve.Frac, NonNeg}}, twin)...)
}

// extremum uses that if an inequality in v holds somewhere on an interval, it
// holds at an end, towards infinity, or where its derivative is zero.
func (t step) extremum(v int, curve Fact, rest, linear []Fact, lower, upper []limit) bool {
	whole := slices.Concat(linear, []Fact{curve})
	closure := slices.Clone(whole)
	for i := range linear {
		closure[i].Set |= Zero
	}
	closure[len(linear)].Set &^= Zero
	for _, end := range slices.Concat(lower, upper) {
		if !t.next(slices.Concat(rest, t.substitute(closure, v, end.at))...) {
			return false
		}
		if end.closed && curve.isClosed() && !t.next(slices.Concat(rest, t.substitute(whole, v, end.at))...) {
			return false
		}
	}
	coefs, flat := curve.poly().Coefs(v), slices.Clip(rest)
	for k := len(coefs) - 1; k > 0; k-- {
		var growing Set
		if len(upper) == 0 {
			growing |= curve.Set &^ Zero
		}
		if len(lower) == 0 {
			growing |= (curve.Set &^ Zero).Times(Neg.power(k))
		}
		c := t.ring.Factor(coefs[k])
		if growing != 0 && !t.next(slices.Concat(flat, []Fact{{c, growing}})...) {
			return false
		}
		flat = append(flat, Fact{c, Zero})
	}
	slope := curve.poly().Diff(v)
	bend := Fact{t.ring.Factor(slope.Diff(v)), curve.Set.Flip() | Zero}
	return t.next(slices.Concat(rest, whole, []Fact{bend, {t.ring.Factor(slope), Zero}})...)
}
