package algebra

import "github.com/erratum-go/erratum/internal/algebra/poly"

// maxAngles is the highest multiple of an angle that is expanded.
const maxAngles = 8

// rotation is the sine and cosine of one angle.
type rotation struct{ sin, cos poly.Frac }

// turn returns sin u and cos u, by the addition formulas over the terms of u.
func (n normalizer) turn(u poly.Frac) rotation {
	total := rotation{cos: number(1)}
	for _, t := range n.summands(u) {
		total = n.compose(total, n.turnByTerm(t))
	}
	return total
}

func (n normalizer) compose(a, b rotation) rotation {
	return rotation{
		sin: n.sum(a.sin.Mul(b.cos), a.cos.Mul(b.sin)),
		cos: n.sub(a.cos.Mul(b.cos), a.sin.Mul(b.sin)),
	}
}

func (n normalizer) repeat(once rotation, k int) rotation {
	if k < 0 {
		once.sin, k = once.sin.Neg(), -k
	}
	total := rotation{cos: number(1)}
	for range k {
		total = n.compose(total, once)
	}
	return total
}

func (n normalizer) turnByTerm(t poly.Frac) rotation {
	a, half := n.lone(t), poly.Ratio(1, 2)
	k, den, small := t.Coef.Small()
	whole := small && den == 1 && max(k, -k) <= maxAngles
	switch {
	case a == nil:
	case a.kind == piAtom && small && 12%den == 0:
		return n.twelfths(k % (2 * den) * (12 / den))
	case a.kind == asinAtom && whole:
		return n.repeat(rotation{a.arg, n.power(n.sub(number(1), n.Raise(a.arg, 2)), half)}, k)
	case a.kind == atanAtom && whole:
		cos := n.power(n.sum(number(1), n.Raise(a.arg, 2)), half.Neg())
		return n.repeat(rotation{n.mul(a.arg, cos), cos}, k)
	}
	unit, k := n.unit(sinAtom, shape(t), t.Coef, maxAngles)
	angle := shape(t).Scale(unit)
	return n.repeat(rotation{n.apply(sinAtom, angle, 0), n.apply(cosAtom, angle, 2)}, k)
}

// twelfths returns the rotation by kπ/12, as quarter, third and eighth turns.
func (n normalizer) twelfths(k int) rotation {
	half := poly.Ratio(1, 2)
	switch {
	case k%6 == 0:
		return n.repeat(rotation{sin: number(1)}, k/6%4)
	case k%2 == 1 || k%2 == -1:
		side := n.power(number(2), half).Scale(half)
		return n.compose(rotation{side, side}, n.twelfths(k-3))
	}
	return n.compose(rotation{poly.Number(half), n.power(number(3), half).Scale(half)}, n.twelfths(k-2))
}

// arc returns atan u or asin u. Both are odd, and known at multiples of π/6 and π/4.
func (n normalizer) arc(kind atomKind, u poly.Frac) poly.Frac {
	if u.IsZero() {
		return u
	}
	if u.Coef.Sign() < 0 {
		return n.arc(kind, u.Neg()).Neg()
	}
	sinSquared, constant := n.mul(u, u).Constant()
	if constant && n.abs(u).Equal(u) {
		if kind == atanAtom {
			sinSquared = sinSquared.Quo(sinSquared.Add(poly.Int(1)))
		}
		for i, part := range []int{6, 4, 3, 2} {
			if sinSquared.Cmp(poly.Ratio(i+1, 4)) == 0 {
				return n.pi().Scale(poly.Ratio(1, part))
			}
		}
	}
	return n.apply(kind, u, 0)
}
