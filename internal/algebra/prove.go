package algebra

import (
	"context"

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
	shown      map[*tree.Node]sign.Set
	short      *prover // see lean
}

func (n normalizer) prover(hypotheses []*tree.Node) *prover {
	return &prover{
		normalizer: n, hypotheses: hypotheses,
		checked: map[[2]*tree.Node]bool{}, harmless: map[*tree.Node]bool{}, shown: map[*tree.Node]sign.Set{},
	}
}

func (p *prover) prove(goal *tree.Node) Outcome {
	p.poles = nil
	clear(p.checked)
	if !p.holds(goal) {
		return Outcome{Why: "the exact algebra found no proof"}
	}
	if culprit := p.undefinedPart(goal, nil); culprit != nil {
		return Outcome{Why: abbreviate(culprit) + " is not shown to be defined"}
	}
	if p.enclosed {
		return Outcome{Proved: true, Grade: evidence.Interval, Poles: p.poles, Why: "it follows by algebra and enclosures"}
	}
	return Outcome{Proved: true, Grade: evidence.Exact, Poles: p.poles, Why: "it follows by exact algebra"}
}

// holds reports whether the goal is shown to be nowhere false. A direct attempt
// with a small budget comes first; only if that was hard do the others follow.
func (p *prover) holds(goal *tree.Node) bool {
	directly := func() bool { return p.refutes(p.statement(goal, false)) }
	before := p.Left()
	if before < 8*sideBudget {
		return p.Try(before*7/8, directly)
	}
	if p.Try(before/8, directly) {
		return true
	}
	if before-p.Left() < sideBudget/2 {
		return false
	}
	if p.Try(p.Left()/3, func() bool { return p.refutesInOutline(goal) }) {
		return true
	}
	p.given = nil // it may lack a hypothesis that was too large for the small budget
	return p.Try(p.Left()*7/8, directly)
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
