package algebra

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/tree"
)

// value returns the normal form of an expression without an if. It equals the
// expression wherever that is defined. Results are remembered, so it must be
// called only on the normalizer of the ranges.
func (n normalizer) value(e *tree.Node) poly.Frac {
	if e.Kind == tree.Num {
		return poly.Number(poly.FromRat(e.Val))
	}
	a, ok := n.values[e]
	if !ok {
		n.Spend(3)
		a = n.compute(e)
		n.values[e] = a
	}
	return a
}

func (n normalizer) compute(e *tree.Node) poly.Frac {
	switch e.Kind {
	case tree.Pi:
		return n.pi()
	case tree.Euler:
		return n.exp(number(1))
	case tree.Sym:
		return n.symbol(e.Name)
	case tree.Neg:
		return n.value(e.Args[0]).Neg()
	case tree.Add, tree.Sub:
		return n.sum(n.terms(e)...)
	case tree.Mul:
		return n.mul(n.value(e.Args[0]), n.value(e.Args[1]))
	case tree.Div:
		return n.quo(n.value(e.Args[0]), n.value(e.Args[1]))
	case tree.Pow:
		if e.Args[0].Kind == tree.Euler {
			return n.exp(n.value(e.Args[1]))
		}
		return n.pow(n.value(e.Args[0]), n.value(e.Args[1]))
	case tree.Call, tree.State, tree.Kernel, tree.Ref:
		if e.Is(tree.Elementary) {
			return n.call(e)
		}
		return n.opaque(e)
	}
	poly.GiveUp()
	return poly.Frac{}
}

// terms flattens a chain of sums, so that only the total is factored.
func (n normalizer) terms(e *tree.Node) []poly.Frac {
	var chain []*tree.Node
	for ; e.Kind == tree.Add || e.Kind == tree.Sub; e = e.Args[0] {
		if _, known := n.values[e]; known {
			break
		}
		chain = append(chain, e)
	}
	terms := []poly.Frac{n.value(e)}
	for _, link := range slices.Backward(chain) {
		term := n.value(link.Args[1])
		if link.Kind == tree.Sub {
			term = term.Neg()
		}
		terms = append(terms, term)
	}
	return terms
}

func (n normalizer) call(e *tree.Node) poly.Frac {
	u, half := n.value(e.Args[0]), poly.Ratio(1, 2)
	switch e.Name {
	case "exp":
		return n.exp(u)
	case "log":
		return n.log(u)
	case "sqrt":
		return n.power(u, half)
	case "abs":
		return n.abs(u)
	case "sinh":
		return n.sub(n.exp(u), n.exp(u.Neg())).Scale(half)
	case "cosh":
		return n.sum(n.exp(u), n.exp(u.Neg())).Scale(half)
	case "tanh":
		twice := n.exp(u.Scale(poly.Int(2)))
		return n.quo(n.sub(twice, number(1)), n.sum(twice, number(1)))
	case "sin":
		return n.turn(u).sin
	case "cos":
		return n.turn(u).cos
	case "tan":
		t := n.turn(u)
		return n.quo(t.sin, t.cos)
	case "atan":
		return n.arc(atanAtom, u)
	case "asin":
		return n.arc(asinAtom, u)
	case "acos":
		return n.sub(n.pi().Scale(half), n.arc(asinAtom, u))
	case "min", "max":
		for _, arg := range e.Args[1:] {
			gap := n.abs(n.sub(u, n.value(arg)))
			if e.Name == "min" {
				gap = gap.Neg()
			}
			u = n.sum(u, n.value(arg), gap).Scale(half)
		}
		return u
	}
	poly.GiveUp()
	return poly.Frac{}
}

func (n normalizer) sum(terms ...poly.Frac) poly.Frac {
	return n.tidy(n.SumModulo(n.reduce, terms...))
}

func (n normalizer) sub(a, b poly.Frac) poly.Frac { return n.sum(a, b.Neg()) }

func (n normalizer) mul(a, b poly.Frac) poly.Frac {
	n.Spend(a.Coef.Cost() + b.Coef.Cost())
	return n.tidy(a.Mul(b))
}

func (n normalizer) quo(a, b poly.Frac) poly.Frac { return n.mul(a, n.raise(b, -1)) }

func (n normalizer) raise(a poly.Frac, k int) poly.Frac {
	if k < 0 && a.IsZero() {
		panic(nowhere{})
	}
	return n.Raise(a, k)
}

// pow returns aᵇ. Where that is defined and b is a fraction, a is not negative.
func (n normalizer) pow(a, b poly.Frac) poly.Frac {
	c, constant := b.Constant()
	switch k, den, small := c.Small(); {
	case constant && small && den == 1:
		return n.tidy(n.raise(a, k))
	case constant && small && den <= poly.MaxDegree:
		return n.power(a, c)
	case n.signs.Sign(a) == sign.Pos:
		return n.exp(n.mul(b, n.log(a)))
	case n.signs.Sign(a) == sign.Zero && n.signs.Sign(b) == sign.Pos:
		return poly.Frac{}
	}
	return n.intern(atom{kind: powAtom, arg: a, exponent: b}, a.Key()+"^"+b.Key())
}

// abs returns |a|, factor by factor.
func (n normalizer) abs(a poly.Frac) poly.Frac {
	result := poly.Frac{Coef: a.Coef.Abs(), Powers: a.Powers}
	for _, p := range a.Powers {
		f := p.Factor.Frac()
		switch {
		case p.Exp%2 == 0 || n.signs.Sign(f).In(sign.NonNeg):
		case n.signs.Sign(f).In(sign.NonPos):
			result = result.Neg()
		default:
			result = result.Quo(f).Mul(n.apply(absAtom, f, 2))
		}
	}
	return result
}

// reduced returns what an atom to the power of its degree equals.
func (n normalizer) reduced(a *atom) poly.Frac {
	switch a.kind {
	case rootAtom:
		return n.abs(a.arg)
	case absAtom:
		return n.Raise(a.arg, 2)
	}
	return n.Sum(number(1), n.Raise(n.apply(sinAtom, a.arg, 0), 2).Neg())
}

// reduce brings the power of each root, abs and cos below its degree.
func (n normalizer) reduce(p poly.Poly) poly.Poly {
	if !n.reduces {
		return p
	}
	for _, v := range slices.Backward(p.Vars()) {
		if a := n.atoms[v]; a.degree > 0 && p.Degree(v) >= a.degree {
			rem, _ := n.Prem(p, n.Sub(n.Pow(poly.Var(v), a.degree), n.Num(n.reduced(a))), v)
			return n.reduce(rem)
		}
	}
	return p
}

// tidy applies reduce to each factor, and to the powers of lone roots.
func (n normalizer) tidy(a poly.Frac) poly.Frac {
	if !n.reduces {
		return a
	}
	for _, p := range a.Powers {
		var better poly.Frac
		switch lone := n.atomOf(p.Factor); {
		case lone != nil && lone.degree > 0 && lone.kind != cosAtom && (p.Exp < 0 || p.Exp >= lone.degree):
			rest := (p.Exp%lone.degree + lone.degree) % lone.degree
			better = n.Raise(lone.frac, rest).Mul(n.raise(n.reduced(lone), (p.Exp-rest)/lone.degree))
		case slices.ContainsFunc(p.Factor.Vars, func(v int) bool { return n.atoms[v].degree > 0 && p.Factor.Degree(v) >= n.atoms[v].degree }):
			better = n.raise(n.Factor(n.reduce(p.Factor.Poly)), p.Exp)
		default:
			continue
		}
		n.Spend(8)
		return n.tidy(a.Quo(n.Raise(p.Factor.Frac(), p.Exp)).Mul(better))
	}
	return a
}
