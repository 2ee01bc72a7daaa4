package sign

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
)

// maxDepth stops a chain of steps that makes no progress.
const maxDepth = 96

// Refute reports whether it can show that no real values of the variables
// satisfy s. Every variable is taken as free, whatever it stands for.
func (s *System) Refute() bool {
	if s.empty {
		return true
	}
	facts := s.Facts()
	if s.nature != nil {
		var own []Fact
		for _, v := range Vars(facts) {
			own = append(own, Fact{s.ring.Var(v), s.nature(s, v)})
		}
		facts = append(own, facts...)
	}
	return NewSystem(s.ring, nil, facts...).refute(maxDepth)
}

// step is one system on the way to a refutation.
type step struct {
	*System
	facts []Fact
	vars  []int
	depth int // the steps that may still follow
}

func (s *System) refute(depth int) bool {
	if s.empty || depth == 0 {
		return s.empty
	}
	t := step{System: s, facts: s.Facts(), depth: depth - 1}
	s.ring.Spend(8 + 2*len(t.facts))
	groups := t.independent()
	if len(groups) != 1 {
		return t.either(groups...)
	}
	t.facts, t.vars = groups[0], Vars(groups[0])
	if slices.ContainsFunc(s.Equations(), func(f *poly.Factor) bool { return !slices.Contains(t.vars, f.Vars[0]) }) {
		return t.next(t.facts...)
	}
	if len(t.vars) == 1 {
		return !slices.ContainsFunc(s.Line(t.facts, t.vars[0]), func(c Cell) bool { return c.Holds })
	}
	if refuted, applies := t.useEquations(); applies {
		return refuted
	}
	return t.useInequalities()
}

func (t step) next(facts ...Fact) bool { return NewSystem(t.ring, nil, facts...).refute(t.depth) }

// all refutes each of some cases, of which there must be one at least.
func (t step) all(cases []*System) bool {
	return len(cases) > 0 && !slices.ContainsFunc(cases, func(s *System) bool { return !s.refute(t.depth) })
}

// either refutes one of some sets of facts, each with its share of the budget.
func (t step) either(choices ...[]Fact) bool {
	for i, facts := range choices {
		if t.ring.Try(t.ring.Left()/min(len(choices)-i, 2), func() bool { return t.next(facts...) }) {
			return true
		}
	}
	return false
}

// independent returns the groups of facts that share no variable, the one with
// the newest fact first. Mere bounds, being consistent, are left out.
func (t step) independent() [][]Fact {
	var groups [][]Fact
	rest := slices.Clone(t.facts)
	for len(rest) > 0 {
		vars := rest[len(rest)-1].Frac.Vars()
		touches := func(f Fact) bool { return slices.ContainsFunc(vars, f.Frac.Has) }
		var group []Fact
		for size := -1; size < len(group); {
			size, group = len(group), keep(rest, touches)
			vars = Vars(group)
		}
		rest = slices.DeleteFunc(rest, touches)
		if slices.ContainsFunc(group, func(f Fact) bool { return !f.isBound() }) {
			groups = append(groups, group)
		}
	}
	return groups
}

func (t step) useInequalities() bool {
	if t.Satisfied(t.facts, t.vars, nil) {
		return false
	}
	// A strict inequality on a product already says that its factors are not zero.
	implied := Factors(keep(t.facts, func(f Fact) bool { return f.isProduct() && !f.isClosed() }))
	t.facts = keep(t.facts, func(f Fact) bool { return f.Set != NonZero || !slices.Contains(implied, f.Frac.Powers[0].Factor) })
	inequalities := keep(t.facts, func(f Fact) bool { return f.Set != NonZero })
	if len(inequalities) < len(t.facts) {
		return t.useHoles(inequalities)
	}
	inOrthant := func() bool { return t.ring.Try(min(t.ring.Left()/4, 30_000), t.refuteInOrthant) }
	if products := keep(t.facts, Fact.isProduct); len(products) > 0 {
		return inOrthant() || t.all(t.Split(products[len(products)-1].Frac, false))
	}
	v, curved, cheap := t.easiest()
	if !cheap && inOrthant() {
		return true
	}
	if len(curved) == 0 {
		return t.project(v, nil)
	}
	if len(curved) == 1 && curved[0].degree(v) == 2 {
		return t.project(v, &curved[0])
	}
	if len(t.vars) <= maxDecomposed && t.ring.Try(t.ring.Left()*2/3, t.decompose) {
		return true
	}
	if len(curved) == 1 {
		return t.project(v, &curved[0])
	}
	var weaker [][]Fact
	for _, dropped := range curved {
		weaker = append(weaker, t.without(dropped))
	}
	return t.either(weaker...)
}

// useHoles deals with the facts f ≠ 0. They cannot empty an open set, so they
// are split into f < 0 and f > 0 only if some other fact allows zero.
func (t step) useHoles(inequalities []Fact) bool {
	if !slices.ContainsFunc(inequalities, Fact.isClosed) {
		return t.next(inequalities...)
	}
	if t.ring.Try(t.ring.Left()/2, func() bool { return t.next(inequalities...) }) {
		return true
	}
	holes := keep(t.facts, func(f Fact) bool { return f.Set == NonZero })
	return t.all(t.Split(holes[len(holes)-1].Frac, false))
}

func (t step) without(dropped Fact) []Fact {
	return keep(t.facts, func(f Fact) bool { return !f.Frac.Equal(dropped.Frac) })
}

func keep(facts []Fact, wanted func(Fact) bool) []Fact {
	return slices.DeleteFunc(slices.Clone(facts), func(f Fact) bool { return !wanted(f) })
}

func (f Fact) isClosed() bool { return f.Set&Zero != 0 }

func (f Fact) isProduct() bool { return len(f.Frac.Powers) > 1 }

func (f Fact) isBound() bool {
	factor, ok := f.Single()
	return ok && isBound(factor)
}

// poly returns the polynomial of a fact on a single factor.
func (f Fact) poly() poly.Poly { return f.Frac.Powers[0].Factor.Poly }

func (f Fact) degree(v int) int {
	d := 0
	for _, p := range f.Frac.Powers {
		d += p.Factor.Degree(v) * p.Exp
	}
	return d
}

// substitute returns the facts with a value in place of v.
func (s *System) substitute(facts []Fact, v int, value poly.Frac) []Fact {
	moved := make([]Fact, len(facts))
	for i, f := range facts {
		if a, ok := s.ring.Substitute(f.Frac, v, value); ok {
			moved[i] = Fact{a, f.Set}
		}
	}
	return moved
}
