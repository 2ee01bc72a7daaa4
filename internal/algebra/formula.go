package algebra

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/tree"
)

type connective uint8

const (
	single connective = iota
	allOf
	anyOf
)

// formula is a statement without negation: one fact, or all or any of its parts.
type formula struct {
	op    connective
	fact  sign.Fact
	parts []*formula
}

var always, never = &formula{op: allOf}, &formula{op: anyOf}

func has(a poly.Frac, set sign.Set) *formula {
	c, constant := a.Constant()
	switch {
	case !constant:
		return &formula{fact: sign.Fact{Frac: a, Set: set}}
	case sign.Of(c.Sign()).In(set):
		return always
	}
	return never
}

func all(parts ...*formula) *formula    { return join(always, never, parts) }
func either(parts ...*formula) *formula { return join(never, always, parts) }

func join(neutral, decisive *formula, parts []*formula) *formula {
	if slices.Contains(parts, decisive) {
		return decisive
	}
	parts = slices.DeleteFunc(slices.Clone(parts), func(f *formula) bool { return f == neutral })
	switch len(parts) {
	case 0:
		return neutral
	case 1:
		return parts[0]
	}
	return &formula{op: neutral.op, parts: parts}
}

// rewrite replaces each fact of f by a formula.
func (n normalizer) rewrite(f *formula, rule func(*formula) *formula) *formula {
	n.Spend(1)
	if f.op == single {
		return rule(f)
	}
	parts := make([]*formula, len(f.parts))
	for i, p := range f.parts {
		parts[i] = n.rewrite(p, rule)
	}
	if f.op == allOf {
		return all(parts...)
	}
	return either(parts...)
}

// statement returns a formula that holds wherever s is defined and has the given
// truth value. For what cannot be expressed, that is a weaker one.
func (n normalizer) statement(s *tree.Node, truth bool) *formula {
	n.Spend(2)
	switch s.Kind {
	case tree.True, tree.False:
		return has(number(1), pick(truth == (s.Kind == tree.True), sign.Pos, sign.Neg))
	case tree.Not:
		return n.statement(s.Args[0], !truth)
	case tree.And, tree.Or:
		return pick(truth == (s.Kind == tree.And), all, either)(n.statement(s.Args[0], truth), n.statement(s.Args[1], truth))
	case tree.Iff:
		return n.branch(s.Args[0], n.statement(s.Args[1], truth), n.statement(s.Args[1], !truth))
	case tree.If:
		return n.branch(s.Args[0], n.statement(s.Args[1], truth), n.statement(s.Args[2], truth))
	}
	if !s.Kind.IsComparison() {
		return has(n.opaque(s), pick(truth, sign.Pos, sign.NonPos))
	}
	var choice *tree.Node
	n.visit(s, func(m *tree.Node) {
		if choice == nil && m.Kind == tree.If {
			choice = m.Args[0]
		}
	})
	if choice == nil {
		return n.comparison(s, truth)
	}
	return n.branch(choice, n.statement(choose(s, choice, 1), truth), n.statement(choose(s, choice, 2), truth))
}

func pick[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}

func (n normalizer) branch(condition *tree.Node, then, otherwise *formula) *formula {
	return either(all(n.statement(condition, true), then), all(n.statement(condition, false), otherwise))
}

// choose replaces each if on the given condition by one of its operands.
func choose(s, condition *tree.Node, operand int) *tree.Node {
	return tree.Rewrite(s, func(m *tree.Node, again func(*tree.Node) *tree.Node) *tree.Node {
		switch {
		case isOpaque(m):
			return m
		case m.Kind == tree.If && tree.Equal(m.Args[0], condition):
			return again(m.Args[operand])
		}
		return nil
	})
}

func isOpaque(m *tree.Node) bool {
	return m.Kind == tree.State || m.Kind == tree.Kernel || m.Kind == tree.Ref || m.Kind == tree.Call && !m.Is(tree.Elementary)
}

// visit calls f on the nodes of s, parents first, but not inside opaque calls.
func (n normalizer) visit(s *tree.Node, f func(*tree.Node)) {
	tree.Walk(s, func(m *tree.Node) bool {
		n.Spend(1)
		f(m)
		return !isOpaque(m)
	})
}

func signsOf(kind tree.Kind) sign.Set {
	var set sign.Set
	for s := -1; s <= 1; s++ {
		if kind.Accepts(s) {
			set |= sign.Of(s)
		}
	}
	return set
}

// comparison returns the sign of left minus right, and that both are defined.
func (n normalizer) comparison(s *tree.Node, truth bool) *formula {
	set := signsOf(pick(truth, s.Kind, s.Kind.Negated()))
	left, right := s.Args[0], s.Args[1]
	parts, infinite := []*formula{nil}, 0
	ok := defined(func() {
		n.visit(s, func(m *tree.Node) {
			if m.Kind == tree.Inf {
				infinite++
			}
		})
		if infinite > 0 {
			parts[0] = always
			if infinite == 1 && (left.Kind == tree.Inf || right.Kind == tree.Inf) && !tree.Any(pick(left.Kind == tree.Inf, right, left), isInf) {
				parts[0] = has(number(pick(left.Kind == tree.Inf, 1, -1)), set)
			}
			return
		}
		if parts[0] = has(n.sub(n.value(left), n.value(right)), set); parts[0] == never {
			return
		}
		n.visit(s, func(m *tree.Node) {
			if need, ok := n.requirement(m); ok && !n.plain(need) {
				parts = append(parts, has(need.Frac, need.Set))
			}
		})
	})
	if !ok {
		return never
	}
	return all(parts...)
}

func isInf(m *tree.Node) bool { return m.Kind == tree.Inf }

func (n normalizer) plain(f sign.Fact) bool { return n.signs.Sign(f.Frac).In(f.Set) }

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
