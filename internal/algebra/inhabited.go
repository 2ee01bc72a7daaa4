package algebra

import (
	"math"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
)

// inhabited reports whether the facts seem to hold at some point, with the atoms
// at their true values, so that no lemma can help.
func (w world) inhabited() bool {
	facts := w.signs.Facts()
	vars := w.closure(sign.Vars(facts))
	return w.signs.Satisfied(facts, vars, func(point []float64) {
		for _, v := range vars {
			if a := w.atoms[v]; a.kind > opaqueAtom {
				w.Spend(2)
				point[v] = a.float(point)
			}
		}
	})
}

// float evaluates an atom, given the variables before it. It keeps 36 bits, so
// that the last digits of a platform's functions seldom change the work done.
func (a *atom) float(point []float64) float64 {
	y := floatAt(a.arg, point)
	switch a.kind {
	case piAtom:
		y = math.Pi
	case expAtom:
		y = math.Exp(y)
	case logAtom:
		y = math.Log(math.Abs(y))
	case absAtom:
		y = math.Abs(y)
	case rootAtom:
		y = math.Pow(math.Abs(y), 1/float64(a.degree))
	case powAtom:
		y = math.Pow(y, floatAt(a.exponent, point))
	case sinAtom:
		y = math.Sin(y)
	case cosAtom:
		y = math.Cos(y)
	case atanAtom:
		y = math.Atan(y)
	case asinAtom:
		y = math.Asin(y)
	}
	if math.Abs(y) < 1e-30 || math.Abs(y) > 1e30 {
		return math.NaN() // its powers may overflow, and it may have lost its digits
	}
	return math.Float64frombits((math.Float64bits(y) + 1<<15) &^ (1<<16 - 1))
}

func floatAt(a poly.Frac, point []float64) float64 {
	x := a.Coef.Float()
	for _, p := range a.Powers {
		value, _ := p.Factor.Poly.Float(point)
		x *= math.Pow(value, float64(p.Exp))
	}
	return x
}
