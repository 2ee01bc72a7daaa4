package algebra

import (
	"testing"

	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/tree"
)

// Outlines are tried only on hard claims, so here they are forced on small ones.
func TestOutlinesKeepACounterexample(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*trials; seed++ {
		g := newGenerator(seed)
		p, part := g.hypotheses(t), g.expression(2)
		withPart := func(truth evidence.Truth) *tree.Node {
			s := tree.Substitute(compareZero(choice(g, tree.Lt, tree.Le, tree.Ne), g.expression(2)), map[string]*tree.Node{"a": part})
			return pick(g.truth(t, s) == truth, s, tree.New(tree.Not, s))
		}
		given, goal := tree.New(tree.Or, withPart(evidence.False), withPart(evidence.True)), withPart(evidence.False)
		if g.truth(t, given) != evidence.True || g.truth(t, goal) != evidence.False {
			continue
		}
		normalize(t.Context(), p.Vars, 60_000, func(n normalizer) {
			prover := n.prover(append(p.hypotheses(), given))
			if x := g.at(t, part).Rat; x != nil && !sign.Of(x.Sign()).In(prover.signsOf(part)) {
				t.Errorf("seed %d: %v is %v at %v, but has the signs %03b", seed, part, x, g.point, prover.signsOf(part))
			}
			if prover.refutesInOutline(goal) {
				t.Errorf("seed %d: proved %v, which is false at %v", seed, goal, g.point)
			}
		})
	}
}
