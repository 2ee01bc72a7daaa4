package algebra

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/tree"
)

// maxLean is the size of the largest hypothesis that is used for side questions.
const maxLean = 48

// lean returns a prover without the long assumptions, which slow down every
// question and seldom settle a small one.
func (p *prover) lean() *prover {
	if p.short == nil {
		p.short = p.prover(slices.DeleteFunc(slices.Clone(p.hypotheses), func(h *tree.Node) bool {
			return !isEquation(h) && tree.Size(h, maxLean) == maxLean
		}))
	}
	return p.short
}

// signsOf returns the signs that the hypotheses leave to e, where it is defined.
// It follows the expression as written, and proves something only for the
// smallest parts whose operands do not settle their sign.
func (p *prover) signsOf(e *tree.Node) sign.Set {
	signs, known := p.shown[e]
	if known {
		return signs
	}
	p.Spend(1)
	signs = p.fromOperands(e)
	for _, kind := range []tree.Kind{tree.Lt, tree.Gt} {
		if signs&sign.NonZero == sign.NonZero && e.Kind != tree.Mul && e.Kind != tree.Div && e.Kind != tree.Neg && p.excludes(kind, e) {
			signs &^= signsOf(kind)
			if signs&sign.Zero != 0 && p.excludes(tree.Eq, e) {
				signs &^= sign.Zero
			}
		}
	}
	if signs == 0 {
		signs = sign.Any // it is nowhere defined
	}
	p.shown[e] = signs
	return signs
}

func (p *prover) excludes(kind tree.Kind, e *tree.Node) bool {
	return p.Try(min(p.Left()/4, sideBudget), func() bool { return p.refutes(p.statement(compareZero(kind, e), true)) })
}

func (p *prover) fromOperands(e *tree.Node) sign.Set {
	of := func(i int) sign.Set { return p.signsOf(e.Args[i]) }
	switch {
	case e.Kind == tree.Num:
		return sign.Of(e.Val.Sign())
	case e.Kind == tree.Sym:
		return p.signs.Sign(p.symbol(e.Name))
	case e.Kind == tree.Pi, e.Kind == tree.Euler, e.IsCall("exp"):
		return sign.Pos
	case e.Kind == tree.Neg:
		return of(0).Flip()
	case e.Kind == tree.Add:
		return of(0).Plus(of(1))
	case e.Kind == tree.Sub:
		return of(0).Plus(of(1).Flip())
	case e.Kind == tree.Mul:
		return of(0).Times(of(1))
	case e.Kind == tree.Div:
		return of(0).Times(of(1) & sign.NonZero)
	case e.Kind == tree.Pow && of(0) == sign.Pos:
		return sign.Pos
	case e.IsCall("sqrt"), e.IsCall("abs"), e.Kind == tree.Pow && e.Args[1].IsInt(2):
		return sign.Pos | of(0)&sign.Zero
	}
	return sign.Any
}
