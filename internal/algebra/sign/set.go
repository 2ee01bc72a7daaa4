// Package sign shows that systems of polynomial equations and inequalities have
// no real solution. Its answer "no solution" is a proof; its failure says nothing.
package sign

import "github.com/erratum-go/erratum/internal/algebra/poly"

// Set is the signs that a number may have.
type Set uint8

// The sets of signs.
const (
	Neg Set = 1 << iota
	Zero
	Pos
	NonNeg  = Zero | Pos
	NonPos  = Zero | Neg
	NonZero = Neg | Pos
	Any     = Neg | Zero | Pos
)

// Of returns the set that holds only the sign of −1, 0 or 1.
func Of(sign int) Set { return Neg << (sign + 1) }

// In reports whether s is a subset of t.
func (s Set) In(t Set) bool { return s&^t == 0 }

// Strict reports whether s is Pos or Neg.
func (s Set) Strict() bool { return s == Pos || s == Neg }

// Not returns the other signs.
func (s Set) Not() Set { return Any &^ s }

// Flip returns the signs of the negated number.
func (s Set) Flip() Set { return s&Zero | s&Neg<<2 | s&Pos>>2 }

// Times returns the signs of a product.
func (s Set) Times(t Set) Set {
	var product Set
	if s&Pos != 0 {
		product |= t
	}
	if s&Neg != 0 {
		product |= t.Flip()
	}
	if s&Zero != 0 && t != 0 {
		product |= Zero
	}
	return product
}

func (s Set) power(n int) Set {
	if n < 0 {
		s &= NonZero
	}
	if n%2 == 0 && s&Neg != 0 {
		return s&^Neg | Pos
	}
	return s
}

// Plus returns the signs that a sum may have.
func (s Set) Plus(t Set) Set {
	sum := (s | t) & NonZero
	if s&t&Zero != 0 || sum == NonZero {
		sum |= Zero
	}
	return sum
}

// Fact says that a rational function is defined and has one of some signs.
type Fact struct {
	Frac poly.Frac
	Set  Set
}

// Single returns the factor that f speaks of, if it is one factor as it stands.
func (f Fact) Single() (*poly.Factor, bool) {
	if p := f.Frac.Powers; len(p) == 1 && p[0].Exp == 1 && f.Frac.Coef.Is(1) {
		return p[0].Factor, true
	}
	return nil, false
}
