package algebra

import (
	"context"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/tree"
)

// Monomial is a coefficient times powers of some named symbols.
type Monomial struct {
	Powers []int // by name
	Coef   *tree.Node
}

// Coefficients multiplies out e as a polynomial in the named symbols, with
// coefficients that are free of them and not identically zero. It fails if e is
// no such polynomial, holds an if, or is too large. The sum equals e wherever e
// is defined, within the ranges.
func Coefficients(ctx context.Context, e *tree.Node, vars []Var, names []string) (terms []Monomial, ok bool) {
	finished := normalize(ctx, vars, 2*proofBudget, func(n normalizer) {
		var named []int
		for _, name := range names {
			named = append(named, n.variable(name))
		}
		with, without := number(1), n.stable(e)
		for _, p := range without.Powers {
			if slices.ContainsFunc(named, func(v int) bool { return p.Factor.Degree(v) > 0 }) {
				with.Powers = append(with.Powers, p)
			}
		}
		vars := without.Vars()
		if slices.ContainsFunc(with.Powers, func(p poly.Power) bool { return p.Exp < 0 }) ||
			slices.ContainsFunc(named, func(v int) bool { return n.hides(vars, v) }) {
			return
		}
		terms = n.monomials(n.Num(with), without.Quo(with), named, nil)
		ok = !slices.ContainsFunc(terms, func(m Monomial) bool {
			return tree.Any(m.Coef, func(s *tree.Node) bool { return s.Kind == tree.Sym && slices.Contains(names, s.Name) })
		})
	})
	return terms, ok && finished
}

func (n normalizer) monomials(p poly.Poly, scale poly.Frac, named, powers []int) []Monomial {
	if len(p) == 0 || scale.IsZero() {
		return nil
	}
	if len(named) == 0 {
		if coef := n.mul(n.Factor(p), scale); !coef.IsZero() {
			return []Monomial{{powers, n.tree(coef)}}
		}
		return nil
	}
	var terms []Monomial
	for k, c := range slices.Backward(p.Coefs(named[0])) {
		terms = append(terms, n.monomials(c, scale, named[1:], append(slices.Clip(powers), k))...)
	}
	return terms
}

// stable returns the normal form of e, with the units that all of e needs.
func (n normalizer) stable(e *tree.Node) poly.Frac { return n.rebuilder(nil).frac(n.value(e)) }
