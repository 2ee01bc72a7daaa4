package algebra

import (
	"context"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/tree"
)

// Simplify returns the shortest form of e that it finds, which may be e itself.
// It equals e wherever e is defined, the variables are in their ranges and the
// equations are zero.
func Simplify(e *tree.Node, vars []Var, equations ...*tree.Node) *tree.Node {
	return shorten(context.Background(), e, Problem{Vars: vars, Equations: equations})
}

// maxResidual is the longest residual, in characters, that tells a reader something.
const maxResidual = 72

// Residual returns left minus right of a Goal that is an equality, in a short
// form that is valid under the hypotheses, or nil if there is none.
func Residual(ctx context.Context, p Problem) *tree.Node {
	if p.Goal == nil || p.Goal.Kind != tree.Eq {
		return nil
	}
	difference := tree.New(tree.Sub, p.Goal.Args...)
	if short := shorten(ctx, difference, p); short != difference && length(short) <= maxResidual {
		return short
	}
	return nil
}

// length is that of the printed expression, without printing a huge one.
func length(e *tree.Node) int {
	const huge = 1 << 12
	if tree.Size(e, huge) == huge {
		return huge * huge
	}
	return len(e.String())
}

// shorten tries the normal form, then solves one equation after another for
// whichever variable makes the result shortest.
func shorten(ctx context.Context, e *tree.Node, p Problem) *tree.Node {
	best, shortest := e, length(e)
	normalize(ctx, p.Vars, proofBudget/4, func(n normalizer) {
		measure := func(a poly.Frac) int {
			form := n.readable(a)
			size := length(form)
			if size < shortest {
				best, shortest = form, size
			}
			return size
		}
		a := n.stable(e)
		size := measure(a)
		s, _ := n.solver(p.sorted())
		for improved := true; improved; {
			improved = false
			from, before := s, a
			for _, v := range n.closure(before.Vars()) {
				if n.atoms[v].kind != symbolAtom {
					continue
				}
				next, ok := from.solveLinear(v)
				var b poly.Frac
				if ok && defined(func() { b = next.rebuilder(&next.solved[len(next.solved)-1]).frac(before) }) {
					if smaller := measure(b); smaller < size {
						s, a, size, improved = next, b, smaller, true
					}
				}
			}
		}
	})
	return best
}

// readable writes a as a product, or if that is shorter as a sum of single terms
// and one fraction.
func (n normalizer) readable(a poly.Frac) *tree.Node {
	var whole, part []poly.Frac
	for _, t := range n.summands(a) {
		if slices.ContainsFunc(t.Powers, func(p poly.Power) bool { return n.atomOf(p.Factor) == nil }) {
			part = append(part, t)
		} else {
			whole = append(whole, t)
		}
	}
	if len(whole) > 16 {
		return n.tree(a)
	}
	terms := append(slices.Clip(whole), n.Sum(part...))
	slices.SortStableFunc(terms, func(s, t poly.Frac) int { return t.Coef.Sign() - s.Coef.Sign() })
	sum := tree.Int(0)
	for _, t := range terms {
		if t.Coef.Sign() < 0 {
			sum = minus(sum, n.tree(t.Neg()))
		} else {
			sum = tree.Plus(sum, n.tree(t))
		}
	}
	product := n.tree(a)
	return pick(length(sum) < length(product), sum, product)
}
