package algebra

import (
	"slices"
	"testing"

	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/tree"
)

// fails reports whether a formula is certainly false or undefined at the point.
func (g generator) fails(t *testing.T, n normalizer, f *formula) bool {
	fails := func(part *formula) bool { return g.fails(t, n, part) }
	switch f.op {
	case allOf:
		return slices.ContainsFunc(f.parts, fails)
	case anyOf:
		return !slices.ContainsFunc(f.parts, func(part *formula) bool { return !fails(part) })
	}
	value := g.at(t, n.tree(f.fact.Frac)).Big(256)
	if value.IsEmpty() {
		return true
	}
	for s := value.Lo().Sign(); s <= value.Hi().Sign(); s++ {
		if sign.Of(s).In(f.fact.Set) {
			return false
		}
	}
	return true
}

// keeps follows the cases of a world that hold at the point, drawing on every
// source of lemmas, and reports whether one of them holds to the end.
func (g generator) keeps(t *testing.T, n normalizer, w world, lemmas []func(world) *formula) bool {
	for _, w := range []world{w, w.settle()} {
		parts := slices.Clone(w.choices)
		for _, f := range w.signs.Facts() {
			parts = append(parts, has(f.Frac, f.Set))
		}
		if w.Spend(500 * len(parts)); w.signs.Empty() || g.fails(t, n, all(parts...)) {
			return false
		}
	}
	w = w.settle()
	if cases := w.cases(); cases != nil {
		return slices.ContainsFunc(cases, func(c world) bool { return g.keeps(t, n, c, lemmas) })
	}
	if slices.ContainsFunc(append(w.relations(), w.sides()...), func(f sign.Fact) bool { return g.fails(t, n, has(f.Frac, f.Set)) }) {
		return false
	}
	return len(lemmas) == 0 || g.keeps(t, n, w.assume(lemmas[0](w)), lemmas[1:])
}

// A false lemma seldom completes a proof, so each is checked where it is made.
func TestLemmasHoldAtThePoint(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*trials; seed++ {
		g := newGenerator(seed)
		g.calls = choice(g, []string{"sqrt"}, []string{"exp"}, []string{"log"}, []string{"pow", "abs"}, []string{"sin", "cos", "atan", "asin"})
		term := tree.New(tree.Mul, g.expression(0), tree.Apply(pick(g.calls[0] == "pow", "abs", choice(g, g.calls...)), g.expression(1)))
		s := compareZero(choice(g, tree.Lt, tree.Ge), tree.New(tree.Add, term, g.expression(2)))
		truth, vars := g.truth(t, s), g.hypotheses(t).Vars
		if truth == evidence.Unknown {
			continue
		}
		normalize(t.Context(), vars, 60_000, func(n normalizer) {
			if !g.keeps(t, n, world{normalizer: n}.assume(n.statement(s, truth == evidence.True)), allLemmas()) {
				t.Errorf("seed %d: what follows from %v fails at %v", seed, s, g.point)
			}
		})
	}
}
