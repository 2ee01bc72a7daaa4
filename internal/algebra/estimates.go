package algebra

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
)

// maxEstimates limits the lemmas of one round, each of which splits in three.
const maxEstimates = 5

// estimates bounds the transcendental atoms by rational functions.
func (w world) estimates() *formula {
	var lemmas []*formula
	var seen []poly.Frac
	exponential := func(u, e poly.Frac) {
		if !slices.ContainsFunc(seen, u.Equal) && !slices.ContainsFunc(seen, u.Neg().Equal) {
			seen = append(seen, u)
			atZero := all(has(u, sign.Zero), has(w.sub(e, number(1)), sign.Zero))
			lemmas = append(lemmas, either(w.growth(u, e), w.growth(u.Neg(), w.quo(number(1), e)), atZero))
		}
	}
	for _, f := range sign.Factors(w.signs.Facts()) {
		for _, u := range w.exponents(f) {
			exponential(u, w.exp(u))
		}
	}
	for _, a := range w.present() {
		if a.kind >= sinAtom {
			lemmas = append(lemmas, w.angle(a))
		}
	}
	return all(lemmas[:min(len(lemmas), maxEstimates)]...)
}

// tangents says that log m ≤ m − 1 for each product m that stands beside several
// logs. Sums of such terms are the usual rates of Volterra's functionals.
func (w world) tangents() *formula {
	var lemmas []*formula
	for _, f := range sign.Factors(w.signs.Facts()) {
		for _, c := range w.logCoefficients(f) {
			var own []*formula
			for _, t := range f.Poly {
				m := shape(w.Factor(poly.Poly{t}).Quo(c))
				if len(m.Powers) > 0 && w.signs.Sign(c).Strict() && w.signs.Sign(m) == sign.Pos && !w.hasLog(m) {
					own = append(own, has(w.sum(m, number(-1), w.log(m).Neg()), sign.NonNeg))
				}
			}
			if len(own) > 1 && len(own) <= 2*maxEstimates {
				lemmas = append(lemmas, own...)
			}
		}
	}
	return all(lemmas...)
}

// exponents returns the sums u for which a bound between u and eᵘ may bear on f:
// its logs with a common coefficient, and the exponents of its terms.
func (w world) exponents(f *poly.Factor) []poly.Frac {
	var sums []poly.Frac
	for _, c := range w.logCoefficients(f) {
		var terms []poly.Frac
		for _, v := range f.Vars {
			if w.atoms[v].kind == logAtom && f.Degree(v) == 1 {
				if k, ok := w.Factor(f.Poly.Lead(v)).Quo(c).Constant(); ok {
					terms = append(terms, w.atoms[v].frac.Scale(k))
				}
			}
		}
		sums = append(sums, w.sum(terms...))
	}
	exponent := func(t poly.Term) poly.Frac {
		var terms []poly.Frac
		for _, v := range t.Mono.Vars() {
			if a := w.atoms[v]; a.kind == expAtom {
				terms = append(terms, a.arg.Scale(poly.Int(t.Mono.Degree(v))))
			}
		}
		return w.sum(terms...)
	}
	var inExps []poly.Frac
	for _, t := range f.Poly {
		if u := w.sub(exponent(t), exponent(f.Poly[0])); !u.IsZero() && !slices.ContainsFunc(inExps, u.Equal) {
			inExps = append(inExps, u)
		}
	}
	if len(inExps) == 1 {
		return append(sums, inExps...)
	}
	for _, v := range f.Vars {
		if a := w.atoms[v]; a.kind == expAtom {
			sums = append(sums, a.arg)
		}
	}
	return sums
}

// growth says that u > 0, and what follows for e = eᵘ: Taylor's bound below it,
// to first order where u is a log, and Padé's bound e·(2 − u) < 2 + u.
func (w world) growth(u, e poly.Frac) *formula {
	square := pick(w.hasLog(u), poly.Frac{}, w.Raise(u, 2).Scale(poly.Ratio(1, 2)))
	return all(
		has(u, sign.Pos),
		has(w.sub(e, number(1)), sign.Pos),
		has(w.sum(e, number(-1), u.Neg(), square.Neg()), sign.Pos),
		has(w.sum(number(2), u, e.Scale(poly.Int(-2)), e.Mul(u)), sign.Pos),
	)
}

// angle bounds a sine, a cosine or an inverse function on each side of zero.
func (w world) angle(a *atom) *formula {
	pi, half := w.pi(), poly.Ratio(1, 2)
	less := func(a, b poly.Frac) *formula { return has(w.sub(b, a), sign.Pos) }
	atMost := func(a, b poly.Frac) *formula { return has(w.sub(b, a), sign.NonNeg) }
	side := func(u, y poly.Frac) *formula {
		switch a.kind {
		case sinAtom:
			return all(less(y, u), less(u.Neg(), y), either(atMost(pi, u), has(y, sign.Pos)))
		case cosAtom:
			return all(less(w.sub(number(1), w.Raise(u, 2).Scale(half)), a.frac), either(atMost(pi.Scale(half), u), has(a.frac, sign.Pos)))
		case atanAtom:
			return all(has(y, sign.Pos), less(y, u), less(y, pi.Scale(half)))
		}
		return all(less(u, y), atMost(y, w.mul(pi, u).Scale(half)), atMost(y, pi.Scale(half)),
			either(atMost(number(1), u), less(y, pi.Scale(half))))
	}
	return either(
		all(has(a.arg, sign.Pos), side(a.arg, a.frac)),
		all(has(a.arg, sign.Neg), side(a.arg.Neg(), a.frac.Neg())),
		has(a.arg, sign.Zero),
	)
}
