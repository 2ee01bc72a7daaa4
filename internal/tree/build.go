package tree

import "math/big"

// The constructors in this file fold constants and drop zeros and ones, which
// keeps derivatives small. Dropping 0·x also drops the points where x is
// undefined, so they are for trees that the program derives; a user's tree is
// rebuilt with New and With.

// Plus returns a + b.
func Plus(a, b *Node) *Node {
	switch {
	case a.Kind == Num && b.Kind == Num:
		return Rat(new(big.Rat).Add(a.Val, b.Val))
	case a.IsInt(0):
		return b
	case b.IsInt(0):
		return a
	case b.Kind == Neg:
		return New(Sub, a, b.Args[0])
	}
	return New(Add, a, b)
}

// Minus returns a − b.
func Minus(a, b *Node) *Node { return Plus(a, Negate(b)) }

// Negate returns −a.
func Negate(a *Node) *Node {
	switch a.Kind {
	case Num:
		return Rat(new(big.Rat).Neg(a.Val))
	case Neg:
		return a.Args[0]
	}
	return New(Neg, a)
}

// Times returns a·b.
func Times(a, b *Node) *Node {
	switch {
	case a.Kind == Num && b.Kind == Num:
		return Rat(new(big.Rat).Mul(a.Val, b.Val))
	case a.IsInt(0) || b.IsInt(1):
		return a
	case b.IsInt(0) || a.IsInt(1):
		return b
	case negative(a):
		return Negate(Times(Negate(a), b))
	case negative(b):
		return Negate(Times(a, Negate(b)))
	case b.Kind == Div && b.Args[0].IsInt(1):
		return Over(a, b.Args[1])
	}
	return New(Mul, a, b)
}

// Over returns a/b.
func Over(a, b *Node) *Node {
	switch {
	case b.IsInt(0):
		return New(Div, a, b)
	case a.Kind == Num && b.Kind == Num:
		return Rat(new(big.Rat).Quo(a.Val, b.Val))
	case a.IsInt(0) || b.IsInt(1):
		return a
	case negative(a):
		return Negate(Over(Negate(a), b))
	}
	return New(Div, a, b)
}

// Power returns a^b.
func Power(a, b *Node) *Node {
	switch {
	case b.IsInt(0):
		return Int(1)
	case b.IsInt(1) || a.IsInt(1):
		return a
	}
	return New(Pow, a, b)
}

// Square returns a².
func Square(a *Node) *Node { return Power(a, Int(2)) }

func negative(n *Node) bool { return n.Kind == Neg || n.Kind == Num && n.Val.Sign() < 0 }

// Both returns "a and b", without a needless True or False.
func Both(a, b *Node) *Node { return join(And, True, False, a, b) }

// Either returns "a or b", without a needless True or False.
func Either(a, b *Node) *Node { return join(Or, False, True, a, b) }

func join(kind, neutral, decisive Kind, a, b *Node) *Node {
	switch {
	case a.Kind == decisive, b.Kind == neutral:
		return a
	case b.Kind == decisive, a.Kind == neutral:
		return b
	}
	return New(kind, a, b)
}

// All returns the conjunction of the statements, True if there are none.
func All(statements ...*Node) *Node {
	if len(statements) == 0 {
		return New(True)
	}
	n := statements[0]
	for _, s := range statements[1:] {
		n = New(And, n, s)
	}
	return n
}

// Conjuncts splits a statement at its outermost ands.
func Conjuncts(n *Node) []*Node {
	var parts []*Node
	Walk(n, func(m *Node) bool {
		if m.Kind != And && m.Kind != True {
			parts = append(parts, m)
		}
		return m.Kind == And
	})
	return parts
}

// Fold rebuilds the arithmetic of a derived tree with the constructors above, so
// that 1*exp(-1*1)/(2*1) becomes exp(-1)/2.
func Fold(n *Node) *Node {
	binary := map[Kind]func(a, b *Node) *Node{Add: Plus, Sub: Minus, Mul: Times, Div: Over, Pow: Power}
	return Rewrite(n, func(m *Node, again func(*Node) *Node) *Node {
		if m.Kind == Neg {
			return Negate(again(m.Args[0]))
		}
		if build := binary[m.Kind]; build != nil {
			return build(again(m.Args[0]), again(m.Args[1]))
		}
		return nil
	})
}
