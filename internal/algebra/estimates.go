package algebra

import (
	"math"
	"math/big"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/tree"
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
			lemmas = append(lemmas, either(w.growth(u, e), w.growth(u.Neg(), w.quo(number(1), e)), all(has(u, sign.Zero), has(w.sub(e, number(1)), sign.Zero))))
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

// growth says that u > 0, and what follows for e = eᵘ: 1 + u < e, and Padé's
// bound e·(2 − u) < 2 + u.
func (w world) growth(u, e poly.Frac) *formula {
	return all(
		has(u, sign.Pos),
		has(w.sub(e, number(1)), sign.Pos),
		has(w.sum(e, number(-1), u.Neg()), sign.Pos),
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

// refuteEnclosed bounds atoms by interval arithmetic over the ranges.
func (w world) refuteEnclosed() bool {
	var facts []sign.Fact
	for _, v := range sign.Vars(w.signs.Facts()) {
		if a := w.atoms[v]; a.kind >= piAtom {
			if box := w.enclose(w.tree(a.frac)); math.Abs(box.Lo) < 1e100 && math.Abs(box.Hi) < 1e100 && (box.Lo > 1e-100 || box.Lo < -1e-100 || box.Lo == 0) {
				facts = append(facts, atLeast(w.Sum(a.frac, fromFloat(-box.Lo)), false), atLeast(w.Sum(fromFloat(box.Hi), a.frac.Neg()), false))
			}
		}
	}
	if len(facts) == 0 {
		return false
	}
	w.signs = w.signs.With(facts...)
	refuted := w.refutePolynomials()
	w.enclosed = w.enclosed || refuted
	return refuted
}

func fromFloat(x float64) poly.Frac { return poly.Number(poly.FromRat(new(big.Rat).SetFloat64(x))) }

// enclose returns the values that e takes over the ranges, where it is defined.
func (f *field) enclose(e *tree.Node) interval.Interval {
	f.Spend(200)
	names := tree.Symbols(e)
	program, err := eval.Compile(names, e)
	if err != nil {
		return interval.Entire()
	}
	in, out := slices.Repeat([]interval.Interval{interval.Entire()}, len(names)), make([]interval.Interval, 1)
	for _, v := range f.vars {
		i := slices.Index(names, v.Name)
		if i >= 0 && v.Lo != nil {
			in[i].Lo = interval.FromRat(v.Lo).Lo
		}
		if i >= 0 && v.Hi != nil {
			in[i].Hi = interval.FromRat(v.Hi).Hi
		}
	}
	if program.Intervals().Eval(in, out); out[0].IsEmpty() {
		return interval.Entire()
	}
	return out[0]
}
