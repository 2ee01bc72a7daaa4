package algebra

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/tree"
)

// tree writes a normal form as an expression, valid where the signs of n hold.
func (n normalizer) tree(a poly.Frac) *tree.Node {
	n.Spend(2 + len(a.Powers))
	coef := a.Coef
	var above, below, sums []*tree.Node
	var exponents []poly.Frac
	for _, p := range a.Powers {
		lone, size := n.atomOf(p.Factor), max(p.Exp, -p.Exp)
		var e *tree.Node
		switch {
		case lone == nil:
			q := p.Factor.Poly
			if coef.Sign() < 0 && size%2 == 1 && slices.ContainsFunc(q, func(t poly.Term) bool { return t.Coef.Sign() < 0 }) {
				q, coef = q.Neg(), coef.Neg()
			}
			e = tree.Power(n.polyTree(q), tree.Int(int64(size)))
		case lone.kind == expAtom:
			exponents = append(exponents, lone.arg.Scale(poly.Int(p.Exp)))
			continue
		case lone.kind == rootAtom:
			e = fractionalPower(n.absTree(lone.arg), poly.Ratio(size, lone.degree))
		default:
			e = tree.Power(n.atomTree(lone), tree.Int(int64(size)))
		}
		switch {
		case p.Exp < 0:
			below = append(below, e)
		case lone == nil:
			sums = append(sums, e)
		default:
			above = append(above, e)
		}
	}
	above = slices.Concat([]*tree.Node{tree.Rat(poly.FromInt(coef.Abs().Rat().Num()).Rat())}, above, n.expTrees(exponents), sums)
	below = append([]*tree.Node{tree.Rat(poly.FromInt(coef.Rat().Denom()).Rat())}, below...)
	e := tree.Over(product(above), product(below))
	return pick(coef.Sign() < 0, tree.Negate(e), e)
}

func product(factors []*tree.Node) *tree.Node {
	e := factors[0]
	for _, f := range factors[1:] {
		e = tree.Times(e, f)
	}
	return e
}

func fractionalPower(base *tree.Node, c poly.Q) *tree.Node {
	if c == poly.Ratio(1, 2) {
		return tree.Apply("sqrt", base)
	}
	return tree.Power(base, tree.Rat(c.Rat()))
}

// polyTree writes the positive terms first.
func (n normalizer) polyTree(p poly.Poly) *tree.Node {
	e := tree.Int(0)
	for _, s := range []int{1, -1} {
		for _, t := range p {
			if t.Coef.Sign() == s {
				term := n.tree(n.Factor(poly.Poly{{Mono: t.Mono, Coef: t.Coef.Abs()}}))
				e = pick(s > 0, tree.Plus, minus)(e, term)
			}
		}
	}
	return e
}

func minus(a, b *tree.Node) *tree.Node {
	if a.IsInt(0) {
		return tree.Negate(b)
	}
	return tree.New(tree.Sub, a, b)
}

// expTrees writes exp(Σ terms), with each term c·log(x) as the power x^c if x
// cannot leave the domain of the log.
func (n normalizer) expTrees(terms []poly.Frac) []*tree.Node {
	var factors []*tree.Node
	var rest []poly.Frac
	for _, t := range terms {
		i := slices.IndexFunc(t.Powers, func(p poly.Power) bool {
			lone := n.atomOf(p.Factor)
			return p.Exp == 1 && lone != nil && lone.kind == logAtom && n.ranges.Sign(lone.arg).Strict()
		})
		if i < 0 {
			rest = append(rest, t)
			continue
		}
		log := n.atomOf(t.Powers[i].Factor)
		factors = append(factors, tree.Power(n.absTree(log.arg), n.tree(t.Quo(log.frac))))
	}
	if u := n.Sum(rest...); !u.IsZero() {
		factors = append(factors, tree.Apply("exp", n.tree(u)))
	}
	return factors
}

func (n normalizer) absTree(a poly.Frac) *tree.Node {
	switch signs := n.signs.Sign(a); {
	case signs.In(sign.NonNeg):
		return n.tree(a)
	case signs.In(sign.NonPos):
		return n.tree(a.Neg())
	}
	return tree.Apply("abs", n.tree(a))
}

func (n normalizer) atomTree(a *atom) *tree.Node {
	switch a.kind {
	case symbolAtom, opaqueAtom, piAtom:
		return a.node
	case logAtom:
		return tree.Apply("log", n.absTree(a.arg))
	case absAtom:
		return n.absTree(a.arg)
	case powAtom:
		return tree.New(tree.Pow, n.tree(a.arg), n.tree(a.exponent))
	}
	return tree.Apply([...]string{sinAtom: "sin", cosAtom: "cos", atanAtom: "atan", asinAtom: "asin"}[a.kind], n.tree(a.arg))
}
