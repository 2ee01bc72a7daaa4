package conditions

import (
	"github.com/erratum-go/erratum/internal/algebra"
	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/functional"
	"github.com/erratum-go/erratum/internal/functional/certify"
	"github.com/erratum-go/erratum/internal/site"
	"github.com/erratum-go/erratum/internal/tree"
)

// alongSolutions proves a call of always or eventually for all values of the free
// variables.
func (v prover) alongSolutions(goal *tree.Node) proof {
	if !functional.Handles(v.b, goal) || v.search.Example == nil {
		return proof{}
	}
	assume := v.inequalities(tree.New(tree.And, v.Assume...)).Args
	p, ok := certify.Prove(v.ctx, v.b, v.site.Point, goal, func(n *tree.Node) (algebra.Problem, evidence.Grade) {
		return v.site.Algebra(n, assume...)
	}, func(n *tree.Node) (algebra.Problem, evidence.Grade) { return v.search.Example.Algebra(n) })
	// The proof takes the rates as derived, so they must agree with differences at one point.
	if !ok || !functional.RatesAgree(v.ctx, v.b, v.search.Example.Point, goal) {
		return proof{}
	}
	return proved(p.Grade, p.Method)
}

// pathFigures draws both sides of a goal about states or rates, and its functionals,
// along the solution that decides it.
func pathFigures(at *site.Site, goal *tree.Node) (figures []audit.Figure) {
	tree.Walk(goal, func(n *tree.Node) bool {
		if functional.Handles(at.Binding, n) && (figures == nil || at.Holds(n).Truth == evidence.False) {
			figures = at.PathFigures(n)
		}
		return !n.IsQuestion()
	})
	return figures
}
