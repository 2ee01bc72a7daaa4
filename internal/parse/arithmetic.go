package parse

import "github.com/erratum-go/erratum/internal/tree"

func (p *parser) sum() phrase {
	left := p.signed(p.product)
	for {
		switch {
		case p.accept(tPlus):
			left = p.combine(tree.Add, left, p.signed(p.product))
		case p.accept(tMinus):
			left = p.combine(tree.Sub, left, p.signed(p.product))
		default:
			return left
		}
	}
}

// signed reads any signs, and then an operand.
func (p *parser) signed(operand func() phrase) phrase {
	t := p.peek()
	if !p.accept(tPlus) && !p.accept(tMinus) {
		return operand()
	}
	p.depth.enter(t.span)
	defer p.depth.leave()
	a := p.needNumber(p.signed(operand))
	if t.kind == tPlus {
		return a
	}
	return p.build(tree.Neg, "", t.span, a)
}

func (p *parser) product() phrase {
	left := p.power()
	last, divided, afterBars := left, false, false
	for {
		switch t := p.peek(); {
		case p.accept(tTimes):
			last, divided, afterBars = p.signed(p.power), false, false
			left = p.combine(tree.Mul, left, last)
		case p.accept(tOver):
			last, divided, afterBars = p.signed(p.power), true, false
			left = p.combine(tree.Div, left, last)
		case p.atFactor():
			if t.kind == tBar && afterBars {
				fail(t.span, "bars as in |a|b|c| can be read two ways: write abs(a)*b*abs(c) or abs(a*abs(b)*c)")
			}
			afterBars = afterBars || p.look(-1).kind == tBar && t.kind != tBar
			last = p.juxtaposed(last)
			if divided {
				other := tree.New(tree.Div, left.Args[0], tree.New(tree.Mul, left.Args[1], last.Node))
				p.failFactor(left, last, other)
			}
			left = p.combine(tree.Mul, left, last)
		default:
			return left
		}
	}
}

// atFactor reports whether a factor comes next, with no operator before it.
func (p *parser) atFactor() bool {
	switch p.peek().kind {
	case tNumber, tName, tBuiltin, tOpen, tFrac, tRoot, tIntegral:
		return true
	}
	return p.peek().kind == tBar && !p.inBars
}

// failFactor refuses a factor that may multiply all of left, or belong inside it.
func (p *parser) failFactor(left, factor phrase, inside *tree.Node) {
	outside := left.String()
	if left.Level() < tree.LevelAtom {
		outside = "(" + outside + ")"
	}
	failTwoWays(p.text, cover(left.span, factor.span), outside+"*"+factorText{factor.Node}.String(), inside.String())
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
	case t.kind == tNumber && (!t.latex || last.Kind == tree.Num), last.IsInt(0):
		fail(span, "%s lacks an operator: write %s*%s if it is a product", p.quote(span), a, b)
	case t.kind == tFrac && whole(last.Node) && next.Kind == tree.Div && whole(next.Args[0]) && whole(next.Args[1]):
		failTwoWays(p.text, span, a.String()+" + "+next.String(), a.String()+"*"+b.String())
	case t.kind == tBar && (second.kind == tPlus || second.kind == tMinus && second.spaced):
		fail(t.span, "the bar after %s may open or close an absolute value: write abs(…), or put * before it", p.quote(last.span))
	case t.kind != tOpen:
	case last.timed && p.times > times:
		failTwoWays(p.text, span, "the time in round brackets, directly after the name,", a.String()+"*"+b.String())
	case named && t.text == "(" && (p.isTime(next.Node) || last.Kind == tree.Ref && next.Kind != tree.Num && len(next.Args) == 0):
		fail(span, "%s is a constant and takes no argument: write %s alone, or %s*%s for a product", a, a, a, b)
	}
	return next
}

func whole(n *tree.Node) bool { return n.Kind == tree.Num && n.Val.IsInt() }

// power reads an operand and its exponent.
func (p *parser) power() phrase {
	start := p.peek()
	p.depth.enter(start.span)
	defer p.depth.leave()
	base := p.operand()
	caret := p.peek()
	if !p.accept(tCaret) {
		return base
	}
	exponent := p.exponent()
	if base.timed && !base.bracketed() { // x^2(t) is x(t)^2
		base = p.withTime(base, afterPower)
	}
	result := p.combine(tree.Pow, base, exponent)
	result.timed = base.timed
	named := !base.bracketed() && base.Name == "e"
	switch {
	case !caret.latex && p.atFactor() && !p.exponentEnds(base, exponent):
		next := p.power()
		p.failFactor(result, next, tree.New(tree.Pow, base.Node, tree.New(tree.Mul, exponent.Node, next.Node)))
	case caret.latex && named && exponent.Kind != tree.Num:
		failTwoWays(p.text, result.span, `\exp(…) or \mathrm{e}^{…} for the exponential,`, "{e}^{…} for a power of the declared e")
	case caret.latex && base.IsCall("log") && !base.bracketed():
		failTwoWays(p.text, result.span, "("+base.String()+")^"+factorText{exponent.Node}.String(), base.With(tree.New(tree.Pow, base.Args[0], exponent.Node)).String())
	}
	return result
}

// exponent reads what follows a caret: a group in braces, or a signed power.
func (p *parser) exponent() phrase {
	if !p.atOpen(invisible) && !p.atOpen("{") {
		return p.signed(p.power)
	}
	exponent := p.bracket()
	if t := p.peek(); t.kind == tCaret {
		fail(t.span, "a double exponent can be read two ways: write (a^b)^c or a^(b^c)")
	}
	return exponent
}

// exponentEnds reports whether every reader ends a plain exponent before the
// factor that follows: so in x^(1/2)y, x^2 y and x^2(1 - x), but not in e^2x.
func (p *parser) exponentEnds(base, exponent phrase) bool {
	if exponent.bracketed() || base.span.End > exponent.span.End {
		return true
	}
	return exponent.Kind == tree.Num && base.Kind != tree.Euler && (p.peek().spaced || p.peek().kind == tOpen)
}
