package poly

import (
	"cmp"
	"math"
	"math/big"
)

// Q is an immutable rational number. The zero value is 0. Numbers whose parts
// fit in 32 bits need no allocation, and their products cannot overflow.
type Q struct {
	num, denLess1 int32
	big           *big.Rat // set only if the number does not fit above
}

// Int returns n.
func Int(n int) Q { return ratio(int64(n), 1) }

// Ratio returns num/den, for den > 0.
func Ratio(num, den int) Q { return ratio(int64(num), int64(den)) }

// FromRat returns r, which the caller must not change afterwards.
func FromRat(r *big.Rat) Q {
	switch {
	case r.Num().BitLen() > 31:
	case r.IsInt():
		return Q{num: int32(r.Num().Int64())}
	case r.Denom().BitLen() <= 31:
		return Q{num: int32(r.Num().Int64()), denLess1: int32(r.Denom().Int64() - 1)}
	}
	return Q{big: r}
}

// FromInt returns n.
func FromInt(n *big.Int) Q { return FromRat(new(big.Rat).SetInt(n)) }

func ratio(num, den int64) Q {
	if den != 1 {
		g := gcd64(num, den)
		num, den = num/g, den/g
	}
	if max(num, -num, den) > math.MaxInt32 {
		return Q{big: big.NewRat(num, den)}
	}
	return Q{num: int32(num), denLess1: int32(den - 1)}
}

func gcd64(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

func (a Q) parts() (num, den int64) { return int64(a.num), int64(a.denLess1) + 1 }

// Rat returns a as a big.Rat, which the caller must not change.
func (a Q) Rat() *big.Rat {
	switch {
	case a.big != nil:
		return a.big
	case a.denLess1 == 0:
		return new(big.Rat).SetInt64(int64(a.num))
	}
	return big.NewRat(a.parts())
}

// Small returns the numerator and denominator of a, if they fit in 32 bits.
func (a Q) Small() (num, den int, ok bool) { return int(a.num), int(a.denLess1) + 1, a.big == nil }

// Float returns the float64 nearest a.
func (a Q) Float() float64 {
	if a.big != nil {
		f, _ := a.big.Float64()
		return f
	}
	return float64(a.num) / (float64(a.denLess1) + 1)
}

// Sign returns −1, 0 or 1.
func (a Q) Sign() int {
	if a.big != nil {
		return a.big.Sign()
	}
	return cmp.Compare(a.num, 0)
}

// Is reports whether a is the integer n.
func (a Q) Is(n int32) bool { return a == Q{num: n} }

// IsInt reports whether a is an integer.
func (a Q) IsInt() bool { return a.denLess1 == 0 && (a.big == nil || a.big.IsInt()) }

// Cmp returns the sign of a − b.
func (a Q) Cmp(b Q) int { return a.Sub(b).Sign() }

// Neg returns −a.
func (a Q) Neg() Q {
	if a.big != nil {
		return Q{big: new(big.Rat).Neg(a.big)}
	}
	return Q{num: -a.num, denLess1: a.denLess1}
}

// Abs returns |a|.
func (a Q) Abs() Q {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Add returns a + b.
func (a Q) Add(b Q) Q {
	if a.big == nil && b.big == nil {
		an, ad := a.parts()
		bn, bd := b.parts()
		return ratio(an*bd+bn*ad, ad*bd)
	}
	return combine(a, b, (*big.Int).Add, (*big.Rat).Add)
}

// Sub returns a − b.
func (a Q) Sub(b Q) Q { return a.Add(b.Neg()) }

// Mul returns a·b.
func (a Q) Mul(b Q) Q {
	switch {
	case a.big == nil && b.big == nil:
		an, ad := a.parts()
		bn, bd := b.parts()
		return ratio(an*bn, ad*bd)
	case a.Is(1):
		return b
	case b.Is(1):
		return a
	}
	return combine(a, b, (*big.Int).Mul, (*big.Rat).Mul)
}

// combine spares integers the gcd that big.Rat takes after each operation.
func combine(a, b Q, ints func(z, x, y *big.Int) *big.Int, rats func(z, x, y *big.Rat) *big.Rat) Q {
	z := new(big.Rat)
	if a.IsInt() && b.IsInt() {
		ints(z.Num(), a.Rat().Num(), b.Rat().Num())
		return FromRat(z)
	}
	return FromRat(rats(z, a.Rat(), b.Rat()))
}

// Quo returns a/b, for b ≠ 0.
func (a Q) Quo(b Q) Q {
	if b.big != nil || b.num == 0 {
		return FromRat(new(big.Rat).Quo(a.Rat(), b.Rat()))
	}
	num, den := b.parts()
	return a.Mul(ratio(den*int64(b.Sign()), max(num, -num)))
}

// GCD returns the largest number of which a and b are both integer multiples.
func (a Q) GCD(b Q) Q {
	if a.big == nil && b.big == nil {
		an, ad := a.parts()
		bn, bd := b.parts()
		return ratio(gcd64(an, bn), ad/gcd64(ad, bd)*bd)
	}
	x, y := a.Rat(), b.Rat()
	den := new(big.Int).GCD(nil, nil, x.Denom(), y.Denom())
	den.Mul(den.Quo(x.Denom(), den), y.Denom())
	return FromRat(new(big.Rat).SetFrac(new(big.Int).GCD(nil, nil, x.Num(), y.Num()), den))
}

// Floor returns the largest integer that is at most a.
func (a Q) Floor() Q { return FromInt(new(big.Int).Div(a.Rat().Num(), a.Rat().Denom())) }

// Sqrt returns the square root of a, if that is rational.
func (a Q) Sqrt() (Q, bool) {
	if a.Sign() < 0 {
		return Q{}, false
	}
	root := FromRat(new(big.Rat).SetFrac(new(big.Int).Sqrt(a.Rat().Num()), new(big.Int).Sqrt(a.Rat().Denom())))
	return root, root.Mul(root).Cmp(a) == 0
}

// Cost is the work, in a Ring's units, of one operation on a.
func (a Q) Cost() int {
	if a.big == nil {
		return 1
	}
	words := a.big.Num().BitLen() / 64
	if a.big.IsInt() {
		return 3 + words/2 + words*words/64
	}
	words += a.big.Denom().BitLen() / 64
	return 10 + 4*words + words*words/16
}

func (a Q) String() string { return a.Rat().RatString() }
