package sign

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
)

// Pivot is an equation Lead·v + … = 0 that is linear in the variable Var.
type Pivot struct {
	Equation *poly.Factor
	Var      int
	Lead     poly.Frac
	Value    poly.Frac // of the variable, where Lead is not zero
}

// Equations returns the factors that are known to be zero.
func (s *System) Equations() []*poly.Factor {
	return slices.DeleteFunc(slices.Clone(s.order), func(f *poly.Factor) bool { return s.known[f] != Zero })
}

// Solve solves an equation for a variable in which it is linear.
func (s *System) Solve(equation *poly.Factor, v int) Pivot {
	coefs := equation.Poly.Coefs(v)
	lead := s.ring.Factor(coefs[1])
	return Pivot{equation, v, lead, s.ring.Factor(coefs[0]).Neg().Quo(lead)}
}

// Pivot chooses an equation to solve, among the variables that are allowed in
// it. It prefers a coefficient that is plainly not zero, then a value that is
// plainly within the variable's sign, then a small result.
func (s *System) Pivot(allowed func(equation *poly.Factor, v int) bool) (best Pivot, found bool) {
	lowest := 0
	for _, f := range s.Equations() {
		for _, v := range f.Vars {
			if f.Degree(v) != 1 || allowed != nil && !allowed(f, v) {
				continue
			}
			if cost := s.pivotCost(f, v); !found || cost < lowest {
				best, lowest, found = Pivot{Equation: f, Var: v}, cost, true
			}
		}
	}
	if found {
		best = s.Solve(best.Equation, best.Var)
	}
	return best, found
}

func (s *System) pivotCost(f *poly.Factor, v int) int {
	s.ring.Spend(len(f.Poly) + len(s.order)/4)
	coefs := f.Poly.Coefs(v)
	lead, rest := s.byTerms(coefs[1]), s.byTerms(coefs[0])
	cost := len(coefs[1])
	for _, other := range s.order {
		if d := other.Degree(v); other != f && d > 0 {
			cost += d * d * len(other.Poly)
		}
	}
	cost = min(cost*len(f.Poly), 1<<18)
	if !lead.Times(rest).Flip().In(s.above(v, poly.Q{})) {
		cost *= 4
	}
	if lead&Zero != 0 && s.Sign(s.ring.Factor(coefs[1]))&Zero != 0 {
		cost += 1 << 21
	}
	return cost
}

// useEquations takes one step towards a triangular system, if it can.
func (t step) useEquations() (refuted, applies bool) {
	pivot, linear := t.Pivot(nil)
	if linear && t.Sign(pivot.Lead)&Zero == 0 {
		return t.next(append(t.substitute(t.facts, pivot.Var, pivot.Value), Fact{pivot.Lead, t.Sign(pivot.Lead)})...), true
	}
	for _, f := range t.products {
		if f.Set == Zero {
			return t.all(t.Split(f.Frac, true)), true
		}
	}
	if linear {
		return t.settleLead(pivot.Equation, pivot.Var), true
	}
	return t.reduce()
}

// settleLead splits on whether an equation's leading coefficient in v is zero,
// and drops that term once it is.
func (t step) settleLead(f *poly.Factor, v int) bool {
	lead := t.ring.Factor(f.Poly.Lead(v))
	if t.Sign(lead) != Zero {
		return t.all(t.Split(lead, true))
	}
	lower := t.ring.Factor(f.Poly.Below(v, f.Degree(v)))
	return t.next(append(t.without(Fact{Frac: f.Frac()}), Fact{lower, Zero})...)
}

// reduce replaces facts by their pseudo-remainders, as in Wu's method: first
// equations by the lowest one with which they share a variable, then the other
// facts by each equation in a variable that it alone holds.
func (t step) reduce() (refuted, applies bool) {
	equations := t.Equations()
	holders := func(v int) int {
		return len(slices.DeleteFunc(slices.Clone(equations), func(f *poly.Factor) bool { return f.Degree(v) == 0 }))
	}
	var shared *poly.Factor
	var sharedVar int
	for _, f := range equations {
		own := slices.DeleteFunc(slices.Clone(f.Vars), func(v int) bool { return holders(v) > 1 })
		vars := f.Vars
		if len(own) > 0 {
			vars = own
		}
		v := slices.MinFunc(vars, func(u, v int) int { return f.Degree(u) - f.Degree(v) })
		if len(own) > 0 && slices.ContainsFunc(t.facts, func(g Fact) bool { return reducible(g, f, v) }) {
			return t.reduceBy(f, v), true
		}
		if len(own) > 0 {
			continue
		}
		for _, v := range vars {
			lower := shared == nil || f.Degree(v) < shared.Degree(sharedVar)
			if lower && slices.ContainsFunc(equations, func(g *poly.Factor) bool { return g != f && g.Degree(v) >= f.Degree(v) }) {
				shared, sharedVar = f, v
			}
		}
	}
	if shared == nil {
		return false, false
	}
	return t.reduceBy(shared, sharedVar), true
}

func reducible(g Fact, by *poly.Factor, v int) bool {
	return slices.ContainsFunc(g.Frac.Powers, func(p poly.Power) bool { return p.Factor != by && p.Factor.Degree(v) >= by.Degree(v) })
}

func (t step) reduceBy(f *poly.Factor, v int) bool {
	lead := t.ring.Factor(f.Poly.Lead(v))
	if t.Sign(lead)&Zero != 0 {
		return t.settleLead(f, v)
	}
	facts := slices.Clone(t.facts)
	for i, g := range facts {
		if !reducible(g, f, v) {
			continue
		}
		rem, k := t.ring.Prem(t.ring.Num(g.Frac), f.Poly, v)
		facts[i].Frac = t.ring.Factor(rem).Mul(t.ring.Raise(lead, -k))
	}
	return t.next(facts...)
}
