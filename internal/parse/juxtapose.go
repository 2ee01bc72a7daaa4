package parse

import (
	"strings"

	"github.com/erratum-go/erratum/internal/tree"
)

// failFactor refuses a factor that may multiply all of left, or belong inside it.
func (p *parser) failFactor(left, factor phrase, inside *tree.Node) {
	outside := left.String()
	if left.Level() < tree.LevelAtom {
		outside = "(" + outside + ")"
	}
	failTwoWays(p.text, cover(left.span, factor.span), outside+"*"+factorText{factor.Node}.String(), inside.String())
}

// failDivisor refuses a factor that may multiply a quotient or its divisor.
func (p *parser) failDivisor(quotient, factor phrase) {
	p.failFactor(quotient, factor, quotient.With(quotient.Args[0], tree.New(tree.Mul, quotient.Args[1], factor.Node)))
}

// factorText prints a node for a message, so that it can stand as a factor.
type factorText struct{ node *tree.Node }

func (f factorText) String() string {
	if f.node.Level() < tree.LevelPower {
		return "(" + clip(f.node.String()) + ")"
	}
	return clip(f.node.String())
}

// juxtaposed reads a factor that follows another without an operator, and fails
// where the two may well mean something other than their product.
func (p *parser) juxtaposed(last phrase) phrase {
	t, second, times := p.peek(), p.look(1), p.times
	next := p.power()
	span := cover(last.span, next.span)
	a, b := factorText{last.Node}, factorText{next.Node}
	named := !last.bracketed() && len(last.Args) == 0 && (last.Kind == tree.Sym || last.Kind == tree.Ref)
	switch {
	case last.statement || next.statement:
		fail(span, "%s lacks an operator, such as and, between %s and %s", p.quote(span), a, b)
	case t.apart:
		fail(t.span, "%s is set apart from what comes before it: put an operator between them, or write one formula at a time", p.quote(next.span))
	case t.kind == tNumber && (!t.latex || last.Kind == tree.Num), last.IsInt(0) && !p.isIndexAt(last.span):
		fail(span, "%s lacks an operator: write %s*%s if it is a product", p.quote(span), a, b)
	case t.kind == tFrac && whole(last.Node) && next.Kind == tree.Div && whole(next.Args[0]) && whole(next.Args[1]):
		failTwoWays(p.text, span, a.String()+" + "+next.String(), a.String()+"*"+b.String())
	case t.kind == tBar && (second.kind == tPlus || second.kind == tMinus && second.spaced):
		fail(t.span, "the bar after %s may open or close an absolute value: write abs(…), or put * before it", p.quote(last.span))
	case t.kind != tOpen:
	case t.text == dollar && (second.kind == tPlus || second.kind == tMinus),
		last.Kind == tree.Num && strings.Contains(last.Name, ".") && whole(next.Node): // 1.25(3) is a number and its error
		fail(span, "%s lacks an operator: write %s*%s if it is a product", p.quote(span), a, b)
	case last.timed && p.times > times:
		failTwoWays(p.text, span, "the time in round brackets, directly after the name,", a.String()+"*"+b.String())
	case named && t.text == "(" && p.times > times && p.isArgument(last.Node):
		fail(span, "%s is an argument, and takes no time: give the time where the function is used, or write %s*%s for a product", a, a, b)
	case named && t.text == "(" && (p.isTime(next.Node) || last.Kind == tree.Ref && isName(next.Node)):
		fail(span, "%s is a constant and takes no argument: write %s alone, or %s*%s for a product", a, a, a, b)
	}
	return next
}

func whole(n *tree.Node) bool { return n.Kind == tree.Num && n.Val.IsInt() }
