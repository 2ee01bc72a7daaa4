package sign

import (
	"maps"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
)

// System is a conjunction of facts, broken down to the signs of single factors
// as far as that is possible without cases.
type System struct {
	ring     *poly.Ring
	nature   Nature
	known    map[*poly.Factor]Set
	order    []*poly.Factor // the keys of known, oldest first
	products []Fact         // facts on several factors of unsettled sign
	bounds   []bounds       // by variable
	evidence map[*poly.Factor]Set
	empty    bool
	changed  bool
}

// Nature gives the signs that a variable has by what it stands for.
type Nature func(s *System, v int) Set

// NewSystem returns the system of the given facts. nature may be nil.
func NewSystem(ring *poly.Ring, nature Nature, facts ...Fact) *System {
	s := &System{ring: ring, nature: nature, known: make(map[*poly.Factor]Set, len(facts))}
	s.add(facts)
	return s
}

// With returns s and some more facts, leaving s as it is.
func (s *System) With(facts ...Fact) *System {
	s.ring.Spend(4 + len(s.order))
	t := &System{
		ring: s.ring, nature: s.nature, empty: s.empty, known: maps.Clone(s.known),
		order: slices.Clip(s.order), products: slices.Clip(s.products), bounds: slices.Clone(s.bounds),
	}
	t.add(facts)
	return t
}

// Empty reports whether the facts plainly contradict each other.
func (s *System) Empty() bool { return s.empty }

func (s *System) add(facts []Fact) {
	s.products = append(s.products, facts...)
	for s.changed = true; s.changed && !s.empty; {
		pending := s.products
		s.changed, s.products = false, nil
		for _, f := range pending {
			s.breakDown(f)
		}
	}
	for _, f := range s.order {
		s.empty = s.empty || s.of(f) == 0
	}
}

// breakDown takes from a fact what it says of single factors, and keeps the rest.
func (s *System) breakDown(f Fact) {
	s.ring.Spend(2 + len(f.Frac.Powers))
	set, possible := f.Set.Times(Of(f.Frac.Coef.Sign())), Pos
	if f.Frac.IsZero() {
		s.empty = s.empty || f.Set&Zero == 0
		return
	}
	var open []poly.Power
	for _, p := range f.Frac.Powers {
		if p.Exp < 0 || set&Zero == 0 {
			s.restrict(p.Factor, NonZero)
		}
		switch signs := s.of(p.Factor).power(p.Exp); {
		case signs.Strict():
			set = set.Times(signs)
		case signs == NonZero && f.Set == Zero:
		default:
			open = append(open, poly.Power{Factor: p.Factor, Exp: 2 - p.Exp&1})
			possible = possible.Times(signs)
		}
	}
	switch {
	case possible&set == 0:
		s.empty = true
	case possible.In(set):
	case len(open) == 1 && open[0].Exp == 1:
		s.restrict(open[0].Factor, set)
	case len(open) == 1 && set&Pos != 0:
		s.restrict(open[0].Factor, NonZero)
	case len(open) == 1:
		s.restrict(open[0].Factor, Zero)
	default:
		s.changed = s.changed || possible&set == Zero && set != Zero
		if possible&set == Zero {
			set = Zero
		}
		s.products = append(s.products, Fact{poly.Frac{Coef: poly.Int(1), Powers: open}, set})
	}
}

func (s *System) restrict(f *poly.Factor, set Set) {
	now := s.of(f)
	if now.In(set) {
		return
	}
	if _, ok := s.known[f]; !ok {
		s.order = append(s.order, f)
	}
	s.known[f] = now & set
	s.changed, s.empty = true, s.empty || now&set == 0
	if isBound(f) {
		s.tighten(f, now&set)
	}
	if isBound(f) || s.nature != nil {
		clear(s.evidence)
	}
}

func (s *System) of(f *poly.Factor) Set {
	if set, ok := s.known[f]; ok {
		return set & s.evident(f)
	}
	return s.evident(f)
}

// Sign returns the signs that a can have where it is defined, as far as they
// show without a search.
func (s *System) Sign(a poly.Frac) Set {
	set := Of(a.Coef.Sign())
	for _, p := range a.Powers {
		set = set.Times(s.of(p.Factor).power(p.Exp))
	}
	for _, f := range s.products {
		if set.Strict() {
			break
		}
		rest := slices.DeleteFunc(slices.Clone(a.Powers), func(p poly.Power) bool {
			return slices.Contains(f.Frac.Powers, poly.Power{Factor: p.Factor, Exp: 2 - p.Exp&1})
		})
		if len(rest) == len(a.Powers)-len(f.Frac.Powers) {
			set &= s.Sign(poly.Frac{Coef: a.Coef, Powers: rest}).Times(f.Set)
		}
	}
	return set
}

// Facts returns facts equivalent to the system, without those that the bounds
// of the variables make evident. Those on a single factor come first.
func (s *System) Facts() []Fact {
	facts := make([]Fact, 0, len(s.order)+len(s.products))
	for _, f := range s.order {
		if set := s.of(f); s.isTightest(f) || !s.evident(f).In(set) || s.isHole(f) {
			facts = append(facts, Fact{f.Frac(), set})
		}
	}
	return append(facts, s.products...)
}

// Split returns one system for each sign that the first factor of a with an
// unsettled sign can have, or nothing if there is no such factor. With zeroOnly
// it tells only zero from nonzero.
func (s *System) Split(a poly.Frac, zeroOnly bool) []*System {
	cases := []Set{Pos, Neg, Zero}
	if zeroOnly {
		cases = []Set{NonZero, Zero}
	}
	for _, p := range a.Powers {
		now := s.of(p.Factor)
		if slices.ContainsFunc(cases, now.In) {
			continue
		}
		var systems []*System
		for _, set := range cases {
			if now&set != 0 {
				systems = append(systems, s.With(Fact{p.Factor.Frac(), set}))
			}
		}
		return systems
	}
	return nil
}

// Vars returns the variables of the facts in order.
func Vars(facts []Fact) []int {
	var vars []int
	for _, f := range facts {
		for _, p := range f.Frac.Powers {
			vars = append(vars, p.Factor.Vars...)
		}
	}
	slices.Sort(vars)
	return slices.Compact(vars)
}
