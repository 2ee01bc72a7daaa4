package poly

import (
	"slices"
	"strconv"
)

// Power is a factor raised to a nonzero integer.
type Power struct {
	Factor *Factor
	Exp    int
}

// Frac is a rational function, kept as a number times powers of factors in the
// order of their IDs. The zero value is 0. A sum that is identically zero
// always comes out as 0.
type Frac struct {
	Coef   Q
	Powers []Power
}

// maxExp keeps sums and products of exponents far from overflow.
const maxExp = 1 << 15

// Number returns the constant c.
func Number(c Q) Frac { return Frac{Coef: c} }

// IsZero reports whether a is 0.
func (a Frac) IsZero() bool { return a.Coef.Sign() == 0 }

// Constant returns the value of a if it has no variable.
func (a Frac) Constant() (Q, bool) { return a.Coef, len(a.Powers) == 0 }

// Equal reports whether a and b have the same coefficient and factors.
func (a Frac) Equal(b Frac) bool { return slices.Equal(a.Powers, b.Powers) && a.Coef.Cmp(b.Coef) == 0 }

// Key returns a string that is equal exactly when Equal holds.
func (a Frac) Key() string {
	b := []byte(a.Coef.String())
	for _, p := range a.Powers {
		b = strconv.AppendInt(append(b, ' '), int64(p.Factor.ID), 10)
		b = strconv.AppendInt(append(b, '^'), int64(p.Exp), 10)
	}
	return string(b)
}

// Vars returns the variables of a in order.
func (a Frac) Vars() []int {
	var vars []int
	for _, p := range a.Powers {
		vars = append(vars, p.Factor.Vars...)
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}

// Has reports whether variable v occurs in a.
func (a Frac) Has(v int) bool {
	return slices.ContainsFunc(a.Powers, func(p Power) bool { return p.Factor.Degree(v) > 0 })
}

// Scale returns c·a.
func (a Frac) Scale(c Q) Frac { return a.Mul(Number(c)) }

// Neg returns −a.
func (a Frac) Neg() Frac { return Frac{a.Coef.Neg(), a.Powers} }

// Mul returns a·b.
func (a Frac) Mul(b Frac) Frac {
	if a.IsZero() || b.IsZero() {
		return Frac{}
	}
	return Frac{a.Coef.Mul(b.Coef), merge(a.Powers, b.Powers, func(m, n int) int { return m + n })}
}

// Quo returns a/b, for b ≠ 0.
func (a Frac) Quo(b Frac) Frac {
	if a.IsZero() {
		return a
	}
	return Frac{a.Coef.Quo(b.Coef), merge(a.Powers, b.Powers, func(m, n int) int { return m - n })}
}

// merge combines the exponents of each factor, 0 standing for one that is absent.
func merge(a, b []Power, combine func(m, n int) int) []Power {
	var merged []Power
	for len(a) > 0 || len(b) > 0 {
		var p Power
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].Factor.ID < b[0].Factor.ID:
			p, a = Power{a[0].Factor, combine(a[0].Exp, 0)}, a[1:]
		case len(a) == 0 || b[0].Factor.ID < a[0].Factor.ID:
			p, b = Power{b[0].Factor, combine(0, b[0].Exp)}, b[1:]
		default:
			p, a, b = Power{a[0].Factor, combine(a[0].Exp, b[0].Exp)}, a[1:], b[1:]
		}
		if max(p.Exp, -p.Exp) > maxExp {
			GiveUp()
		}
		if p.Exp != 0 {
			if merged == nil {
				merged = make([]Power, 0, 1+len(a)+len(b))
			}
			merged = append(merged, p)
		}
	}
	return merged
}

// Raise returns aⁿ. A negative n needs a ≠ 0.
func (r *Ring) Raise(a Frac, n int) Frac {
	if max(n, -n) > maxExp {
		GiveUp()
	}
	return Frac{r.Power(a.Coef, n), merge(a.Powers, nil, func(m, _ int) int { return m * n })}
}

// Num returns the numerator of a, with the coefficient, multiplied out.
func (r *Ring) Num(a Frac) Poly {
	monomial, product := Mono(""), Const(a.Coef)
	for _, p := range a.Powers {
		if p.Exp < 0 {
			continue
		}
		if v, ok := p.Factor.Var(); ok {
			monomial = monomial.With(v, p.Exp)
		} else {
			product = r.Mul(product, r.Pow(p.Factor.Poly, p.Exp))
		}
	}
	r.Spend(1 + len(product))
	return product.timesTerm(Term{monomial, Int(1)})
}

// Den returns the denominator of a, multiplied out.
func (r *Ring) Den(a Frac) Poly { return r.Num(r.Raise(Frac{Int(1), a.Powers}, -1)) }

// Sum adds rational functions. What they share stays factored.
func (r *Ring) Sum(terms ...Frac) Frac { return r.SumModulo(nil, terms...) }

// SumModulo is Sum, with reduce applied to the new numerator before it is factored.
func (r *Ring) SumModulo(reduce func(Poly) Poly, terms ...Frac) Frac {
	terms = slices.DeleteFunc(slices.Clone(terms), Frac.IsZero)
	switch len(terms) {
	case 0:
		return Frac{}
	case 1:
		return terms[0]
	}
	common := Frac{Int(1), terms[0].Powers}
	for _, t := range terms[1:] {
		r.Spend(2 + len(common.Powers))
		common.Powers = merge(common.Powers, t.Powers, func(m, n int) int { return min(m, n) })
	}
	var sum Poly
	for _, t := range terms {
		sum = r.Add(sum, r.Num(t.Quo(common)))
	}
	if reduce != nil {
		sum = reduce(sum)
	}
	return r.cancel(sum, common)
}

// cancel returns p·a, dividing p by the denominators of a before factoring it.
func (r *Ring) cancel(p Poly, a Frac) Frac {
	for _, d := range a.Powers {
		for n := d.Exp; n < 0 && len(d.Factor.Poly) > 1 && len(p) > 1; n++ {
			quotient, ok := r.Quo(p, d.Factor.Poly)
			if !ok {
				break
			}
			p, a = quotient, a.Mul(d.Factor.Frac())
		}
	}
	return a.Mul(r.Factor(p))
}

// Substitute returns a with the value in place of v. It fails if that makes a
// denominator the zero polynomial.
func (r *Ring) Substitute(a Frac, v int, value Frac) (Frac, bool) {
	if !a.Has(v) {
		return a, true
	}
	num, den := r.Num(value), r.Den(value)
	under := Frac{Int(1), merge(value.Powers, nil, func(m, _ int) int { return min(m, 0) })}
	result := Number(a.Coef)
	for _, p := range a.Powers {
		f := p.Factor.Frac()
		if d := p.Factor.Degree(v); d > 0 && len(p.Factor.Poly) == 1 {
			f = value
		} else if d > 0 {
			f = r.cancel(r.Compose(p.Factor.Poly, v, num, den), r.Raise(under, d))
		}
		if f.IsZero() && p.Exp < 0 {
			return Frac{}, false
		}
		result = result.Mul(r.Raise(f, p.Exp))
	}
	return result, true
}
