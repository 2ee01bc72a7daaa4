package calculus

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/tree"
)

// normal gives every state a time and every integral a variable of its own, and
// turns integrals over times into integrals over ages. It must be applied once.
func (c *calculus) normal(n *tree.Node) *tree.Node {
	n = tree.Rewrite(model.ConvolutionsAsIntegrals(n), func(m *tree.Node, _ func(*tree.Node) *tree.Node) *tree.Node {
		if IsState(m) && len(m.Args) == 0 {
			return m.With(now)
		}
		return nil
	})
	return tree.Rewrite(tidy(n), func(m *tree.Node, again func(*tree.Node) *tree.Node) *tree.Node {
		if !IsIntegral(m) || !c.spend() {
			return nil
		}
		c.fresh++
		s := tree.Symbol(fmt.Sprint("s′", c.fresh))
		old, lo, hi := s, again(m.Args[2]), again(m.Args[3])
		if origin := originOf(m); origin != nil {
			old, lo, hi = tree.Minus(origin, s), Linear(tree.Minus(origin, hi)), Linear(tree.Minus(origin, lo))
		}
		return m.With(again(Put(m.Args[0], m.Args[1].Name, old)), s, lo, hi)
	})
}

// originOf returns what the variable of an integral must be subtracted from to
// give an age: t for a time, 0 for the θ of x(t + θ), and nil if it is neither.
func originOf(integral *tree.Node) *tree.Node {
	limits := tree.New(tree.And, integral.Args[2:]...)
	lo, hi := integral.Args[2], integral.Args[3]
	switch {
	case tree.Any(limits, IsState):
		return nil
	case tree.Mentions(limits, tree.Time) && !agesWith(integral.Args[0], integral.Args[1].Name):
		return now
	case hi.IsInt(0), lo.Kind == tree.Neg, lo.Kind == tree.Num && lo.Val.Sign() < 0:
		return tree.Int(0)
	}
	return nil
}

// agesWith reports whether the body takes a state at a time that falls as s grows.
func agesWith(body *tree.Node, s string) bool {
	return tree.Any(body, func(m *tree.Node) bool { return IsState(m) && tree.Diff(m.Args[0], s).IsInt(-1) })
}

// tidy collects the terms of times, of limits, and of the sums in which t or an
// age stands outside any state, so that t − (t − s) becomes s.
func tidy(n *tree.Node) *tree.Node {
	return tree.Rewrite(n, func(m *tree.Node, again func(*tree.Node) *tree.Node) *tree.Node {
		switch {
		case IsState(m), m.Kind == tree.Kernel:
			return m.Map(Linear)
		case IsIntegral(m):
			return m.With(again(m.Args[0]), m.Args[1], Linear(again(m.Args[2])), Linear(again(m.Args[3])))
		case (m.Kind == tree.Add || m.Kind == tree.Sub) && tree.Mentions(m, tree.Time) && !tree.Any(m, IsState):
			return Linear(m.Map(again))
		}
		return nil
	})
}

// maxSummands bounds the sums that Linear takes apart.
const maxSummands = 1 << 10

// Linear collects the like terms of a sum, in an order that depends only on the
// terms, with t first.
func Linear(n *tree.Node) *tree.Node {
	if len(n.Args) == 0 || tree.Size(n, maxSummands) == maxSummands {
		return n
	}
	type summand struct {
		key  string
		node *tree.Node
		by   *big.Rat
	}
	var parts []summand
	var add func(m *tree.Node, by *big.Rat)
	add = func(m *tree.Node, by *big.Rat) {
		switch {
		case m.Kind == tree.Add:
			add(m.Args[0], by)
			add(m.Args[1], by)
		case m.Kind == tree.Sub:
			add(m.Args[0], by)
			add(m.Args[1], new(big.Rat).Neg(by))
		case m.Kind == tree.Neg:
			add(m.Args[0], new(big.Rat).Neg(by))
		case m.Kind == tree.Mul && m.Args[0].Kind == tree.Num:
			add(m.Args[1], new(big.Rat).Mul(by, m.Args[0].Val))
		case m.Kind == tree.Mul && m.Args[1].Kind == tree.Num:
			add(m.Args[0], new(big.Rat).Mul(by, m.Args[1].Val))
		case m.Kind == tree.Div && m.Args[1].Kind == tree.Num && !m.Args[1].IsInt(0):
			add(m.Args[0], new(big.Rat).Quo(by, m.Args[1].Val))
		case m.Kind == tree.Num && !m.IsInt(1):
			add(tree.Int(1), new(big.Rat).Mul(by, m.Val))
		default:
			key := tree.Key(m)
			if m.IsSym(tree.Time) {
				key = ""
			}
			if i := slices.IndexFunc(parts, func(p summand) bool { return p.key == key }); i >= 0 {
				parts[i].by = new(big.Rat).Add(parts[i].by, by)
			} else {
				parts = append(parts, summand{key, m, by})
			}
		}
	}
	add(n, big.NewRat(1, 1))
	slices.SortFunc(parts, func(p, q summand) int { return cmp.Or(q.by.Sign()-p.by.Sign(), cmp.Compare(p.key, q.key)) })
	sum := tree.Int(0)
	for _, p := range parts {
		term := tree.Times(tree.Rat(new(big.Rat).Abs(p.by)), p.node)
		switch {
		case p.node.Kind == tree.Inf && p.by.Sign() == 0:
			return n
		case p.node.Kind == tree.Inf:
			return tree.Times(tree.Int(int64(p.by.Sign())), p.node)
		case p.by.Sign() < 0 && !sum.IsInt(0):
			sum = tree.New(tree.Sub, sum, term)
		case p.by.Sign() < 0:
			sum = tree.Negate(term)
		default:
			sum = tree.Plus(sum, term)
		}
	}
	return sum
}

// rename names the variable of each integral after how deeply integrals nest in
// it, so that equal integrals are written alike, and with names the paper lacks.
func (c *calculus) rename(n *tree.Node) *tree.Node {
	var names []string
	tried := 0
	name := func(height int) *tree.Node {
		for ; len(names) <= height; tried++ {
			candidate := "s"
			if tried > 0 {
				candidate = fmt.Sprint("s", tried)
			}
			if !c.declares(candidate) {
				names = append(names, candidate)
			}
		}
		return tree.Symbol(names[height])
	}
	heights := map[*tree.Node]int{}
	return tree.Rewrite(n, func(m *tree.Node, again func(*tree.Node) *tree.Node) *tree.Node {
		if !IsIntegral(m) {
			return nil
		}
		r := m.Map(again)
		s := name(height(m.Args[0], heights))
		return r.With(Put(r.Args[0], r.Args[1].Name, s), s, r.Args[2], r.Args[3])
	})
}

func (c *calculus) declares(name string) bool {
	return c.b.Index(name) >= 0 || slices.Contains(c.b.System.States, name) || c.b.Definition(name).Tree != nil ||
		slices.ContainsFunc(c.b.Paper.Kernels, func(k model.Kernel) bool { return k.Name == name })
}

// height returns how deeply integrals nest in n.
func height(n *tree.Node, known map[*tree.Node]int) int {
	h, ok := known[n]
	if !ok {
		for _, a := range n.Args {
			h = max(h, height(a, known))
		}
		if IsIntegral(n) {
			h++
		}
		known[n] = h
	}
	return h
}
