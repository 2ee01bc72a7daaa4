package algebra

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
)

// allLemmas lists the sources of lemmas, cheapest first. Two rounds of
// rearrangement take x^(1/n) > 1 to log(x)/n > 0, and that to x > 1.
func allLemmas() []func(world) *formula {
	return []func(world) *formula{world.tangents, world.rearrangements, world.rearrangements, world.estimates}
}

// relations returns the polynomial facts that tie roots, sines and cosines to
// their arguments and to each other.
func (w world) relations() []sign.Fact {
	var facts []sign.Fact
	present := w.present()
	for _, a := range present {
		switch {
		case a.degree > 0:
			facts = append(facts, sign.Fact{Frac: w.Sum(w.Raise(a.frac, a.degree), w.reduced(a).Neg()), Set: sign.Zero})
		case a.kind == sinAtom:
			facts = append(facts, atLeast(w.Sum(number(1), a.frac), false), atLeast(w.Sum(number(1), a.frac.Neg()), false))
		}
	}
	return facts
}

// sides returns on which side of 1 each exp atom lies, where that is plain.
func (w world) sides() []sign.Fact {
	var facts []sign.Fact
	for _, v := range sign.Vars(w.signs.Facts()) {
		if a := w.atoms[v]; a.kind == expAtom && w.signs.Sign(a.arg) != sign.Any {
			facts = append(facts, sign.Fact{Frac: w.Sum(a.frac, number(-1)), Set: w.signs.Sign(a.arg)})
		}
	}
	return facts
}

// refutePolynomials treats the atoms as variables, first unrelated and then related.
func (w world) refutePolynomials() bool {
	w.signs = w.signs.With(w.sides()...)
	relations := w.relations()
	if len(relations) == 0 {
		return w.signs.Refute()
	}
	return w.Try(w.Left()/3, w.signs.Refute) || w.signs.With(relations...).Refute()
}

// rearrangements restates facts by applying an increasing function to both sides.
func (w world) rearrangements() *formula {
	var lemmas []*formula
	for _, f := range sign.Factors(w.signs.Facts()) {
		for _, t := range w.twins(f) {
			var cases []*formula
			signs := w.signs.Sign(f.Frac())
			if signs != sign.Any && w.plain(t.given) && w.plain(sign.Fact{Frac: t.frac, Set: signs}) {
				continue
			}
			for _, set := range pick(signs == sign.Any, []sign.Set{sign.Pos, sign.Neg, sign.Zero}, []sign.Set{signs}) {
				cases = append(cases, all(has(f.Frac(), set), has(t.frac, set)))
			}
			lemmas = append(lemmas, either(all(has(t.given.Frac, t.given.Set), either(cases...)), has(t.given.Frac, t.given.Set.Not())))
		}
	}
	return all(lemmas...)
}

// twin is an expression that has the sign of a factor, given a fact.
type twin struct {
	frac  poly.Frac
	given sign.Fact
}

// twins returns the log of an inequality between two exponential terms, the
// square of one with a square root, and the exponential of one with logs.
func (w world) twins(f *poly.Factor) []twin {
	var twins []twin
	if a, b, ok := w.twoExponentials(f); ok {
		// a + b has the sign of a·(log|a| − log|b|) when a and b differ in sign.
		twins = append(twins, twin{w.signed(w.log(a.Quo(b)), a), sign.Fact{Frac: a.Mul(b), Set: sign.Neg}})
	}
	for _, v := range f.Vars {
		if root := w.atoms[v]; root.kind == rootAtom && root.degree == 2 && f.Degree(v) == 1 {
			a, b := w.Factor(f.Poly.Below(v, 1)), w.Factor(f.Poly.Lead(v))
			squares := w.sub(w.mul(a, a), w.mul(w.mul(b, b), w.reduced(root)))
			twins = append(twins, twin{w.signed(squares, a), sign.Fact{Frac: a.Mul(b), Set: sign.Neg}})
			break
		}
	}
	for _, c := range w.logCoefficients(f) {
		ratio := w.sub(w.exp(f.Frac().Quo(c)), number(1))
		twins = append(twins, twin{w.signed(ratio, c), sign.Fact{Frac: c, Set: sign.NonZero}})
	}
	return twins
}

// signed returns something with the sign of a·by.
func (w world) signed(a, by poly.Frac) poly.Frac {
	if signs := w.signs.Sign(by); signs.Strict() {
		return pick(signs == sign.Pos, a, a.Neg())
	}
	return a.Mul(by)
}

// twoExponentials splits f into a + b, if its terms hold exactly two different
// products of exp atoms and higher roots.
func (w world) twoExponentials(f *poly.Factor) (a, b poly.Frac, ok bool) {
	var products []poly.Mono
	var sums [2]poly.Poly
	for _, t := range f.Poly {
		var product poly.Mono
		for _, v := range f.Vars {
			if a := w.atoms[v]; a.kind == expAtom || a.kind == rootAtom && a.degree > 2 {
				product = product.With(v, t.Mono.Degree(v))
			}
		}
		if !slices.Contains(products, product) {
			products = append(products, product)
		}
		i := slices.Index(products, product)
		if i == len(sums) {
			return a, b, false
		}
		sums[i] = append(sums[i], t)
	}
	if len(products) < 2 {
		return a, b, false
	}
	a, b = w.Factor(sums[0]), w.Factor(sums[1])
	return a, b, w.signs.Sign(a.Mul(b))&sign.Neg != 0
}

// logCoefficients returns the coefficients of the logs in which f is linear.
// Proportional ones are merged into their gcd.
func (w world) logCoefficients(f *poly.Factor) []poly.Frac {
	var coefs []poly.Frac
	for _, v := range f.Vars {
		if w.atoms[v].kind != logAtom || f.Degree(v) != 1 {
			continue
		}
		c := w.Factor(f.Poly.Lead(v))
		if i := slices.IndexFunc(coefs, func(d poly.Frac) bool { return shape(d).Equal(shape(c)) }); i >= 0 {
			coefs[i].Coef = coefs[i].Coef.GCD(c.Coef)
		} else {
			coefs = append(coefs, c)
		}
	}
	return coefs
}
