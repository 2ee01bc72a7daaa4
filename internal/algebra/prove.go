package algebra

import (
	"context"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/tree"
)

const spent = "the exact algebra spent its budget"

// Prove tries to prove the goal of a problem.
func Prove(ctx context.Context, p Problem) Outcome { return prove(ctx, p, proofBudget) }

func prove(ctx context.Context, p Problem, budget int) Outcome {
	outcome := Outcome{Why: spent}
	normalize(ctx, p.Vars, budget, func(n normalizer) { outcome = n.prover(p.hypotheses()).prove(p.Goal) })
	return outcome
}

// prover proves statements from one list of hypotheses.
type prover struct {
	normalizer
	hypotheses []*tree.Node
	given      *world // made when it is first needed
	poles      []*tree.Node
	checked    map[[2]*tree.Node]bool // by node and guard
	harmless   map[*tree.Node]bool
}

func (n normalizer) prover(hypotheses []*tree.Node) *prover {
	return &prover{normalizer: n, hypotheses: hypotheses, checked: map[[2]*tree.Node]bool{}, harmless: map[*tree.Node]bool{}}
}

func (p *prover) prove(goal *tree.Node) Outcome {
	p.poles = nil
	clear(p.checked)
	if !p.refutes(p.statement(goal, false)) {
		return Outcome{Why: pick(p.Left() < proofBudget/4, spent, "the exact algebra found no proof")}
	}
	why := pick(p.given == nil, "it holds identically", "it follows by exact algebra")
	if culprit := p.undefinedPart(goal, nil); culprit != nil {
		return Outcome{Why: abbreviate(culprit) + " is not shown to be defined"}
	}
	if p.enclosed {
		return Outcome{Proved: true, Grade: evidence.Interval, Poles: p.poles, Why: "it follows by algebra and enclosures"}
	}
	return Outcome{Proved: true, Grade: evidence.Exact, Poles: p.poles, Why: why}
}

// proves reports whether a goal is proved without poles, within some work.
func (p *prover) proves(goal *tree.Node, work int) bool {
	return p.Try(work, func() bool {
		outcome := p.prove(goal)
		return outcome.Proved && len(outcome.Poles) == 0
	})
}

func abbreviate(n *tree.Node) string {
	if tree.Size(n, 40) == 40 {
		return "a part of it"
	}
	return n.String()
}

// world returns the hypotheses, less any that is too large to expand.
func (p *prover) world() world {
	if p.given == nil {
		var formulas []*formula
		for _, h := range p.hypotheses {
			p.Within(p.Left()/3, func() { formulas = append(formulas, p.statement(h, true)) })
		}
		w := world{normalizer: p.normalizer}.assume(formulas...)
		p.Within(p.Left()/2, func() { w = w.settle() })
		p.given = &w
	}
	return *p.given
}

// refutes reports whether the hypotheses exclude f. Where they have been solved
// for a variable, the ranges alone may show it more easily, so they go first.
func (p *prover) refutes(f *formula) bool {
	bare := world{normalizer: p.normalizer}.assume(f)
	if f == never || bare.signs.Empty() {
		return true
	}
	if len(p.hypotheses) == 0 {
		return bare.refute(allLemmas())
	}
	full := p.world().suppose(f)
	if full.signs.Empty() || p.Try(min(p.Left()/8, sideBudget), func() bool { return bare.refute(nil) }) {
		return true
	}
	if p.Try(p.Left()*3/4, func() bool { return full.refute(allLemmas()) }) {
		return true
	}
	return bare.refute(allLemmas())
}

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
	case set == sign.Any:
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
