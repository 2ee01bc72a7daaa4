package sign

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
)

// Cell is a piece of the real line, and whether some facts all hold on it.
type Cell struct {
	poly.Root
	Zero  *poly.Factor // a factor of which the cell is a root; nil for a gap
	Holds bool
}

// Factors returns the distinct factors of the facts.
func Factors(facts []Fact) []*poly.Factor {
	var factors []*poly.Factor
	for _, f := range facts {
		for _, p := range f.Frac.Powers {
			if !slices.Contains(factors, p.Factor) {
				factors = append(factors, p.Factor)
			}
		}
	}
	return factors
}

func polys(factors []*poly.Factor) []poly.Poly {
	list := make([]poly.Poly, len(factors))
	for i, f := range factors {
		list[i] = f.Poly
	}
	return list
}

// Line decides facts in the one variable v on every cell of the real line.
func (s *System) Line(facts []Fact, v int) []Cell {
	factors := Factors(facts)
	var cells []Cell
	for _, c := range s.ring.Cells(polys(factors), v) {
		cell := Cell{Root: c.Root, Holds: holds(facts, factors, c.Signs)}
		if i := slices.Index(c.Signs, 0); i >= 0 {
			cell.Zero = factors[i]
		}
		cells = append(cells, cell)
	}
	return cells
}

// holds reports whether the facts hold where the factors have the given signs.
// A sign beyond 1 stands for any.
func holds(facts []Fact, factors []*poly.Factor, signs []int) bool {
	return !slices.ContainsFunc(facts, func(f Fact) bool {
		set := Of(f.Frac.Coef.Sign())
		for _, p := range f.Frac.Powers {
			sign := signs[slices.Index(factors, p.Factor)]
			if sign > 1 {
				return false
			}
			set = set.Times(Of(sign).power(p.Exp))
		}
		return set&f.Set == 0
	})
}

// maxDecomposed is the most variables for which a decomposition is tried.
const maxDecomposed = 4

// decompose refutes a system of strict inequalities by its open cells. A weak
// inequality is split into the strict one and an equation.
func (t step) decompose() bool {
	closed := keep(t.facts, Fact.isClosed)
	if i := slices.IndexFunc(closed, func(f Fact) bool { return f.Set == Zero }); i >= 0 {
		return len(closed) == 1 && t.oneSided(closed[0])
	}
	if len(closed) == 0 {
		return t.OpenPoint(t.facts) == nil
	}
	shortest := slices.MinFunc(closed, func(f, g Fact) int { return len(f.poly()) - len(g.poly()) })
	return t.all(t.Split(shortest.Frac, true))
}

// oneSided refutes an equation among strict inequalities. If its polynomial
// never takes one of the two signs there, each of its zeros is an extremum.
func (t step) oneSided(equation Fact) bool {
	open := t.without(equation)
	takes := func(set Set) bool { return t.OpenPoint(append(slices.Clip(open), Fact{equation.Frac, set})) != nil }
	pos, neg := takes(Pos), takes(Neg)
	if pos == neg {
		return !pos
	}
	facts := slices.Clone(t.facts)
	for _, v := range equation.Frac.Vars() {
		facts = append(facts, Fact{t.ring.Factor(equation.poly().Diff(v)), Zero})
	}
	return t.next(facts...)
}

// Project returns the factors on whose nonzero cells the roots in v of the given
// ones neither meet, appear nor escape: leading coefficients, discriminants and
// resultants, and the factors that are free of v.
func (s *System) Project(factors []*poly.Factor, v int) []*poly.Factor {
	var facts []Fact
	add := func(p poly.Poly) {
		if len(p) == 0 {
			poly.GiveUp() // two factors, or one and its derivative, are not coprime
		}
		facts = append(facts, Fact{Frac: s.ring.Factor(p)})
	}
	for i, f := range factors {
		add(f.Poly.Lead(v))
		if f.Degree(v) > 1 {
			add(s.ring.Resultant(f.Poly, f.Poly.Diff(v), v))
		}
		for _, g := range factors[:i] {
			if f.Degree(v) > 0 && g.Degree(v) > 0 {
				add(s.ring.Resultant(f.Poly, g.Poly, v))
			}
		}
	}
	return Factors(facts)
}

// OpenPoint returns a rational point, by variable, that satisfies the facts with
// no factor zero, or nil if there is none. It tries a point in each open cell of
// a cylindrical algebraic decomposition.
func (s *System) OpenPoint(facts []Fact) map[int]poly.Q {
	d := decomposition{System: s, facts: facts, factors: Factors(facts), point: map[int]poly.Q{}}
	factors := d.factors
	for vars := Vars(facts); len(vars) > 0; {
		v := slices.MinFunc(vars, func(u, v int) int { return weight(factors, u) - weight(factors, v) })
		own := slices.DeleteFunc(slices.Clone(factors), func(f *poly.Factor) bool { return f.Degree(v) == 0 })
		d.levels = append(d.levels, level{v, own})
		if vars = slices.DeleteFunc(vars, func(u int) bool { return u == v }); len(vars) > 0 {
			factors = s.Project(factors, v)
		}
	}
	if !d.lift(len(d.levels)-1, slices.Repeat([]int{2}, len(d.factors))) {
		return nil
	}
	return d.point
}

func weight(factors []*poly.Factor, v int) int {
	sum := 0
	for _, f := range factors {
		sum += f.Degree(v) * f.Degree(v) * len(f.Poly)
	}
	return sum
}

type level struct {
	v       int
	factors []*poly.Factor // those that hold v, and otherwise only variables of later levels
}

type decomposition struct {
	*System
	facts   []Fact
	factors []*poly.Factor
	levels  []level
	point   map[int]poly.Q
}

// lift extends the point from the levels after k, given the signs found so far.
func (d decomposition) lift(k int, signs []int) bool {
	if ok := holds(d.facts, d.factors, signs); !ok || k < 0 {
		return ok
	}
	here := d.levels[k]
	list := polys(here.factors)
	for i := range list {
		for _, later := range d.levels[k+1:] {
			list[i] = d.ring.At(list[i], later.v, d.point[later.v])
		}
	}
	signs = slices.Clone(signs)
	cells := d.ring.Cells(list, here.v)
	for c := 0; c < len(cells); c += 2 {
		for i, f := range here.factors {
			if j := slices.Index(d.factors, f); j >= 0 {
				signs[j] = cells[c].Signs[i]
			}
		}
		if d.point[here.v] = cells[c].Lo; d.lift(k-1, signs) {
			return true
		}
	}
	return false
}
