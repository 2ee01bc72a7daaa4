package sign

import (
	"flag"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/erratum-go/erratum/internal/algebra/poly"
)

var trials = flag.Uint64("trials", 500, "random systems for each property")

func TestSetArithmetic(t *testing.T) {
	numbers := func(s Set) []int {
		return slices.DeleteFunc([]int{-2, -1, 0, 1, 2}, func(x int) bool { return s&signOf(x) == 0 })
	}
	for s := Neg; s <= Any; s++ {
		for u := Neg; u <= Any; u++ {
			var products, sums Set
			for _, x := range numbers(s) {
				for _, y := range numbers(u) {
					products, sums = products|signOf(x*y), sums|signOf(x+y)
				}
			}
			if s.Times(u) != products || !sums.In(s.Plus(u)) {
				t.Errorf("%03b and %03b: product %03b, sum %03b", s, u, s.Times(u), s.Plus(u))
			}
		}
	}
}

func signOf(x int) Set { return Of(poly.Int(x).Sign()) }

// planter makes polynomials in variables that are measured from a point, so that
// the constant term is the value there. It is often zero, and so is the slope.
type planter struct {
	*rand.Rand
	ring    *poly.Ring
	offsets []poly.Poly
}

func plant(ring *poly.Ring, seed uint64) planter {
	p := planter{Rand: rand.New(rand.NewPCG(seed, 3)), ring: ring}
	for v := range 1 + p.IntN(4) {
		p.offsets = append(p.offsets, ring.Sub(poly.Var(v), poly.Const(poly.Ratio(p.IntN(6)-2, 1+p.IntN(2)))))
	}
	return p
}

func (p planter) polynomial(degree int) (q poly.Poly, value int) {
	value = []int{0, 0, 1, -1, 2}[p.IntN(5)]
	q = poly.Const(poly.Int(value))
	for range 1 + p.IntN(3) {
		term := poly.Const(poly.Int([]int{1, 1, -1, 2, -3}[p.IntN(5)]))
		for range 1 + p.IntN(degree) {
			term = p.ring.Mul(term, p.offsets[p.IntN(len(p.offsets))])
		}
		q = p.ring.Add(q, term)
	}
	return q, value
}

// fact returns a fact that holds at the point, often only just.
func (p planter) fact() Fact {
	q, value := p.polynomial(1 + p.IntN(3))
	switch other, at := p.polynomial(1 + p.IntN(2)); p.IntN(5) {
	case 0:
		q, value = p.ring.Add(p.ring.Mul(q, q), p.ring.Mul(other, other)), value*value+at*at
	case 1:
		q, value = p.ring.Mul(q, other), value*at
	}
	if value == 0 && p.IntN(3) == 0 {
		return Fact{p.ring.Factor(p.ring.Sub(q, poly.Const(poly.Ratio(1, 1000)))), Neg}
	}
	return Fact{p.ring.Factor(q), signOf(value) | []Set{0, Zero, Neg, Pos}[p.IntN(4)]}
}

func TestNeverRefutesASolution(t *testing.T) {
	for seed := range *trials {
		ring := poly.NewRing(t.Context(), 60_000)
		if ring.Try(ring.Left(), func() bool {
			p := plant(ring, seed)
			var facts []Fact
			for range 1 + p.IntN(6) {
				facts = append(facts, p.fact())
			}
			return NewSystem(ring, nil, facts...).Refute()
		}) {
			t.Errorf("seed %d: refuted a system that has a solution", seed)
		}
	}
}

// From f > 0 and g ≥ 0 follows f + h²·g > 0.
func TestRefutesCombinations(t *testing.T) {
	var refuted uint64
	for seed := range *trials {
		ring := poly.NewRing(t.Context(), 200_000)
		if ring.Try(ring.Left(), func() bool {
			p := plant(ring, seed)
			f, _ := p.polynomial(2)
			g, _ := p.polynomial(2)
			h, _ := p.polynomial(1)
			sum := ring.Add(f, ring.Mul(ring.Mul(h, h), g))
			return NewSystem(ring, nil, Fact{ring.Factor(f), Pos}, Fact{ring.Factor(g), NonNeg}, Fact{ring.Factor(sum), NonPos}).Refute()
		}) {
			refuted++
		}
	}
	if refuted < *trials*8/10 {
		t.Errorf("refuted only %d of %d", refuted, *trials)
	}
	t.Logf("refuted %d of %d", refuted, *trials)
}

// sparse returns a fact with few short terms that holds at the point, so that
// variables are often linear, unbounded, or pinned between two closed ends.
func (p planter) sparse(point []poly.Q) Fact {
	var q poly.Poly
	for range 2 + p.IntN(3) {
		term := poly.Const(poly.Int([]int{1, 1, -1, -1, 2, -3}[p.IntN(6)]))
		for range p.IntN(2 + p.IntN(3)) {
			term = p.ring.Mul(term, poly.Var(p.IntN(len(point))))
		}
		q = p.ring.Add(q, term)
	}
	at := q
	for v, x := range point {
		at = p.ring.At(at, v, x)
	}
	value, _ := at.Constant()
	switch p.IntN(6) {
	case 0, 1:
		return Fact{p.ring.Factor(p.ring.Sub(q, at)), []Set{NonNeg, NonPos, NonNeg, NonPos, Zero}[p.IntN(5)]}
	case 2, 3:
		return Fact{p.ring.Factor(p.ring.Add(p.ring.Sub(q, at), poly.Const(poly.Ratio(1, 16)))), Pos}
	}
	return Fact{p.ring.Factor(q), Of(value.Sign())}
}

// The search stops at an easy solution, which would hide a faulty step from the
// test above. Here each step is forced on every system to which it applies.
func TestNoStepLosesASolution(t *testing.T) {
	for seed := range 6 * *trials {
		ring := poly.NewRing(t.Context(), 1<<30)
		p := plant(ring, seed)
		point := make([]poly.Q, 2+p.IntN(4)/3)
		for v := range point {
			point[v] = poly.Ratio(p.IntN(9)-4, 1+p.IntN(2))
		}
		var facts []Fact
		for range 1 + p.IntN(4) {
			facts = append(facts, p.sparse(point))
		}
		s := NewSystem(ring, nil, facts...)
		at := step{System: s, facts: s.Facts(), vars: Vars(s.Facts()), depth: maxDepth}
		steps := []func() bool{s.Empty, at.refuteInOrthant, func() bool { refuted, _ := at.reduce(); return refuted }}
		if len(at.facts) > 0 && !slices.ContainsFunc(at.facts, func(f Fact) bool { return f.isProduct() || f.Set == NonZero }) {
			steps = append(steps, at.decompose)
			for _, v := range at.vars {
				curved := keep(at.facts, func(f Fact) bool { return f.degree(v) > 1 })
				switch {
				case len(curved) > 1 || slices.ContainsFunc(at.facts, func(f Fact) bool { return f.Set == Zero && f.degree(v) == 1 }):
				case len(curved) == 1:
					steps = append(steps, func() bool { return at.project(v, &curved[0]) })
				default:
					steps = append(steps, func() bool { return at.project(v, nil) })
				}
			}
		}
		for i, refutes := range steps {
			if ring.Try(10_000, refutes) {
				t.Errorf("seed %d: step %d refuted a system that holds at %v", seed, i, point)
			}
		}
	}
}
