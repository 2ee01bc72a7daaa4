package algebra

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/tree"
)

// undefinedPart returns a part of s that may be undefined where the guard holds,
// or nil. Denominators that may vanish are noted as poles instead. The right side
// of an and or an or, like a branch of an if, is needed only where it decides.
func (p *prover) undefinedPart(s, guard *tree.Node) *tree.Node {
	if p.isHarmless(s) || p.checked[[2]*tree.Node{s, guard}] {
		return nil
	}
	p.checked[[2]*tree.Node{s, guard}] = true
	for i, arg := range s.Args {
		inner := guard
		switch {
		case i == 1 && (s.Kind == tree.If || s.Kind == tree.And):
			inner = both(guard, s.Args[0])
		case i == 2 && s.Kind == tree.If, i == 1 && s.Kind == tree.Or:
			inner = both(guard, tree.New(tree.Not, s.Args[0]))
		}
		if culprit := p.undefinedPart(arg, inner); culprit != nil {
			return culprit
		}
	}
	return pick(p.inDomain(s, guard), nil, s)
}

func both(guard, s *tree.Node) *tree.Node {
	if guard == nil {
		return s
	}
	return tree.New(tree.And, guard, s)
}

// operand is domain, with the exponent of a power evaluated if it is a constant.
func (p *prover) operand(s *tree.Node) (*tree.Node, sign.Set) {
	operand, set := domain(s)
	if s.Kind == tree.Pow && set == sign.Pos && !tree.Any(s.Args[1], isPiecewise) {
		defined(func() {
			if c, constant := p.value(s.Args[1]).Constant(); constant {
				set = powerDomain(c)
			}
		})
	}
	return operand, set
}

func isPiecewise(m *tree.Node) bool { return m.Kind == tree.If || m.Kind == tree.Inf }

// isHarmless reports whether the ranges alone plainly make all of s defined.
func (p *prover) isHarmless(s *tree.Node) bool {
	harmless, known := p.harmless[s]
	if known || len(s.Args) == 0 || isOpaque(s) {
		return harmless || !known
	}
	p.Spend(1)
	harmless = !slices.ContainsFunc(s.Args, func(arg *tree.Node) bool { return !p.isHarmless(arg) })
	if operand, set := p.operand(s); harmless && set != sign.Any {
		_, valued := p.values[operand]
		harmless = false
		if valued || !tree.Any(operand, isPiecewise) {
			defined(func() { harmless = p.plain(sign.Fact{Frac: p.value(operand), Set: set}) })
		}
	}
	p.harmless[s] = harmless
	return harmless
}

// inDomain checks the outermost operation of s.
func (p *prover) inDomain(s, guard *tree.Node) bool {
	operand, set := p.operand(s)
	excluded := func(statement *tree.Node, work int) bool {
		return p.Try(work, func() bool { return p.refutes(p.statement(both(guard, statement), true)) })
	}
	switch {
	case set == sign.Any, p.Try(min(sideBudget, p.Left()/4), func() bool { return p.lean().signsOf(operand).In(set) }):
		return true
	case set == sign.NonNeg:
		return excluded(compareZero(tree.Lt, operand), p.Left())
	case set == sign.Pos && s.Kind == tree.Pow:
		atZero := tree.New(tree.And, compareZero(tree.Eq, operand), compareZero(tree.Lt, s.Args[1]))
		return excluded(tree.New(tree.Or, compareZero(tree.Lt, operand), atZero), p.Left())
	case set == sign.Pos:
		return excluded(compareZero(tree.Le, operand), p.Left())
	}
	if slices.ContainsFunc(p.poles, func(pole *tree.Node) bool { return tree.Equal(pole, operand) }) ||
		excluded(compareZero(tree.Eq, operand), min(2*sideBudget, p.Left()/2)) {
		return true
	}
	p.poles = append(p.poles, operand)
	return !excluded(compareZero(tree.Ne, operand), min(sideBudget, p.Left()/2))
}

// requirement returns the fact without which an operation on defined operands
// is undefined, if there is one.
func (n normalizer) requirement(m *tree.Node) (sign.Fact, bool) {
	operand, set := domain(m)
	if m.Kind == tree.Pow && set != sign.Any {
		c, constant := n.value(m.Args[1]).Constant()
		set = pick(constant, powerDomain(c), sign.Any)
	}
	if set == sign.Any {
		return sign.Fact{}, false
	}
	return sign.Fact{Frac: n.value(operand), Set: set}, true
}

// domain returns an expression, and signs of it that make an operation on
// defined operands defined. Except for a power, no other sign does.
func domain(m *tree.Node) (*tree.Node, sign.Set) {
	switch {
	case m.Kind == tree.Div:
		return m.Args[1], sign.NonZero
	case m.Kind == tree.Pow && m.Args[1].Kind == tree.Num:
		return m.Args[0], powerDomain(poly.FromRat(m.Args[1].Val))
	case m.Kind == tree.Pow && m.Args[0].Kind != tree.Euler, m.IsCall("log"):
		return m.Args[0], sign.Pos
	case m.IsCall("sqrt"):
		return m.Args[0], sign.NonNeg
	case m.IsCall("asin"), m.IsCall("acos"):
		return tree.Minus(tree.Int(1), tree.Square(m.Args[0])), sign.NonNeg
	case m.IsCall("tan"):
		return tree.Apply("cos", m.Args[0]), sign.NonZero
	}
	return nil, sign.Any
}

func powerDomain(exponent poly.Q) sign.Set {
	return pick(exponent.IsInt(), sign.Any, sign.NonNeg) & pick(exponent.Sign() < 0, sign.NonZero, sign.Any)
}
