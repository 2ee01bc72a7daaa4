package algebra

import (
	"math/big"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
)

// maxMultiple is the highest power to which one exp or root atom is raised so
// that it can stand for another.
const maxMultiple = 32

// summands writes u as a sum of single terms, each over the denominator that it
// needs, in a way that is linear in u for a given denominator.
func (n normalizer) summands(u poly.Frac) []poly.Frac {
	monomial, sums := number(1), number(1)
	for _, p := range u.Powers {
		if p.Exp < 0 && n.atomOf(p.Factor) != nil {
			monomial.Powers = append(monomial.Powers, p)
		} else if p.Exp < 0 {
			sums.Powers = append(sums.Powers, p)
		}
	}
	whole, part := n.QuoRem(n.reduce(n.Num(u)), n.Den(sums))
	var terms []poly.Frac
	for _, t := range whole {
		terms = append(terms, n.Factor(poly.Poly{t}).Mul(monomial))
	}
	for _, t := range part {
		terms = append(terms, n.Factor(poly.Poly{t}).Mul(monomial).Mul(sums))
	}
	return terms
}

// shape returns a without its coefficient.
func shape(a poly.Frac) poly.Frac { return poly.Frac{Coef: poly.Int(1), Powers: a.Powers} }

// exp returns eᵘ as a product over the terms of u.
func (n normalizer) exp(u poly.Frac) poly.Frac {
	result := number(1)
	for _, t := range n.summands(u) {
		num, den, small := t.Coef.Small()
		if a := n.lone(t); a != nil && a.kind == logAtom && small && max(num, -num, den) <= poly.MaxDegree {
			result = result.Mul(n.radical(a.arg, t.Coef))
			continue
		}
		unit, k := n.unit(expAtom, shape(t), t.Coef, maxMultiple)
		result = result.Mul(n.Raise(n.apply(expAtom, shape(t).Scale(unit), 0), k))
	}
	return n.tidy(result)
}

// magnitude is |a| written as exp(exponent)·Π|base|^power.
type magnitude struct {
	bases    []poly.Frac
	powers   []poly.Q
	exponent poly.Frac
}

func (m *magnitude) include(base poly.Frac, power poly.Q) {
	if i := slices.IndexFunc(m.bases, base.Equal); i >= 0 {
		m.powers[i] = m.powers[i].Add(power)
		return
	}
	m.bases, m.powers = append(m.bases, base), append(m.powers, power)
}

func (n normalizer) magnitude(a poly.Frac) magnitude {
	var m magnitude
	n.Spend(20 * a.Coef.Cost())
	m.includeInteger(a.Coef.Abs().Rat().Num(), 1)
	m.includeInteger(a.Coef.Rat().Denom(), -1)
	var exponents []poly.Frac
	for _, p := range a.Powers {
		switch lone := n.atomOf(p.Factor); {
		case lone != nil && lone.kind == expAtom:
			exponents = append(exponents, lone.arg.Scale(poly.Int(p.Exp)))
		case lone != nil && lone.kind == rootAtom:
			m.include(lone.arg, poly.Ratio(p.Exp, lone.degree))
		case lone != nil && lone.kind == absAtom:
			m.include(lone.arg, poly.Int(p.Exp))
		default:
			m.include(p.Factor.Frac(), poly.Int(p.Exp))
		}
	}
	m.exponent = n.sum(exponents...)
	return m
}

// includeInteger splits off the primes below 256, then square roots.
func (m *magnitude) includeInteger(z *big.Int, power int) {
	z = new(big.Int).Set(z)
	var quotient, rest big.Int
	for p := 2; p < 256 && z.BitLen() > 1; p += 1 + p%2 {
		count := 0
		for divisor := big.NewInt(int64(p)); ; count++ {
			if quotient.QuoRem(z, divisor, &rest); rest.Sign() != 0 {
				break
			}
			z.Set(&quotient)
		}
		if count > 0 {
			m.include(number(p), poly.Int(count*power))
		}
	}
	if z.BitLen() <= 1 {
		return
	}
	left := poly.FromInt(z)
	for root, ok := left.Sqrt(); ok; root, ok = left.Sqrt() {
		left, power = root, 2*power
	}
	m.include(poly.Number(left), poly.Int(power))
}

// log returns log|a|.
func (n normalizer) log(a poly.Frac) poly.Frac {
	if a.IsZero() {
		panic(nowhere{})
	}
	m := n.magnitude(a)
	terms := []poly.Frac{m.exponent}
	for i, base := range m.bases {
		terms = append(terms, n.apply(logAtom, base, 0).Scale(m.powers[i]))
	}
	return n.sum(terms...)
}

// power returns |a|ᶜ, for c ≠ 0.
func (n normalizer) power(a poly.Frac, c poly.Q) poly.Frac {
	if a.IsZero() {
		return n.raise(a, c.Sign())
	}
	m := n.magnitude(a)
	result := n.exp(m.exponent.Scale(c))
	for i, base := range m.bases {
		result = result.Mul(n.radical(base, m.powers[i].Mul(c)))
	}
	return n.tidy(result)
}

// radical returns |base|ᶜ for a single factor or a whole number.
func (n normalizer) radical(base poly.Frac, c poly.Q) poly.Frac {
	num, den, small := c.Small()
	if !small || den > poly.MaxDegree {
		poly.GiveUp()
	}
	if den == 1 {
		return n.abs(n.Raise(base, num))
	}
	unit, k := n.unit(rootAtom, base, poly.Ratio(1, den), maxMultiple)
	_, degree, _ := unit.Small()
	return n.Raise(n.apply(rootAtom, base, degree), k*num)
}
