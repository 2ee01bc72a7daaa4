package poly

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// repeat runs a check on seeded random input, with a budget that must suffice.
func repeat(t *testing.T, times int, check func(r *Ring, g *rand.Rand)) {
	t.Helper()
	for seed := range uint64(times) {
		r := NewRing(t.Context(), 1<<24)
		if !r.Within(r.Left(), func() { check(r, rand.New(rand.NewPCG(seed, 2))) }) {
			t.Errorf("seed %d: the budget was spent", seed)
		}
	}
}

// randomNumber is often near the size at which Q changes its representation.
func randomNumber(g *rand.Rand) Q {
	size := []int64{5, 5, 1 << 16, 1<<31 + 2, 1 << 62}[g.IntN(5)]
	near := func() int64 { return size - g.Int64N(5) }
	return FromRat(big.NewRat(near()*int64(1-2*g.IntN(2)), []int64{1, near()}[g.IntN(2)]))
}

func randomPoly(r *Ring, g *rand.Rand, vars, terms, degree int) Poly {
	var p Poly
	for range terms {
		var m Mono
		for v := range vars {
			m = m.With(v, g.IntN(degree+1))
		}
		p = r.Add(p, Poly{{m, Int((1 + g.IntN(4)) * (1 - 2*g.IntN(2)))}})
	}
	return p
}

func linear(r *Ring, v int, root Poly) Poly { return r.Sub(Var(v), root) }

func TestNumbersAgreeWithBigRat(t *testing.T) {
	repeat(t, 2000, func(_ *Ring, g *rand.Rand) {
		a, b := randomNumber(g), randomNumber(g)
		for name, c := range map[string][2]*big.Rat{
			"+": {a.Add(b).Rat(), new(big.Rat).Add(a.Rat(), b.Rat())},
			"-": {a.Sub(b).Rat(), new(big.Rat).Sub(a.Rat(), b.Rat())},
			"*": {a.Mul(b).Rat(), new(big.Rat).Mul(a.Rat(), b.Rat())},
			"/": {a.Quo(b).Rat(), new(big.Rat).Quo(a.Rat(), b.Rat())},
		} {
			if c[0].Cmp(c[1]) != 0 {
				t.Errorf("%v %s %v = %v, want %v", a, name, b, c[0], c[1])
			}
		}
		x, y := a.Quo(a.GCD(b)), b.Quo(a.GCD(b))
		if !x.IsInt() || !y.IsInt() || new(big.Int).GCD(nil, nil, x.Rat().Num(), y.Rat().Num()).BitLen() != 1 {
			t.Errorf("gcd(%v, %v) = %v", a, b, a.GCD(b))
		}
	})
}

func TestDivisionAndRoots(t *testing.T) {
	repeat(t, 200, func(r *Ring, g *rand.Rand) {
		p, q := randomPoly(r, g, 3, 5, 2).Scale(randomNumber(g)), randomPoly(r, g, 3, 3, 2)
		if len(p) == 0 || q.isConstant() {
			return
		}
		if got, ok := r.Quo(r.Mul(p, q), q); !ok || got.key() != p.key() {
			t.Errorf("p·q/q = %v for p = %v", got, p)
		}
		if _, ok := r.Quo(r.Add(r.Mul(p, q), Const(Int(1))), q); ok {
			t.Errorf("%v divides 1", q)
		}
		if s, rem := r.QuoRem(p, q); r.Add(r.Mul(s, q), rem).key() != p.key() {
			t.Errorf("%v by %v gives %v and %v", p, q, s, rem)
		}
		if root, ok := r.Sqrt(r.Mul(p, p)); !ok || root.key() != p.key() && root.key() != p.Neg().key() {
			t.Errorf("the root of the square of %v is %v", p, root)
		}
	})
}

func TestGCDAndFactors(t *testing.T) {
	repeat(t, 200, func(r *Ring, g *rand.Rand) {
		common, p := randomPoly(r, g, 3, 3, 2), randomPoly(r, g, 3, 3, 2)
		if len(common) == 0 || len(p) == 0 {
			return
		}
		a, b := r.Mul(common, p), r.Mul(common, r.Add(p, Const(Int(1)))) // p and p + 1 are coprime
		if _, want := common.Primitive(); len(b) > 0 && r.GCD(a, b).key() != want.key() {
			t.Errorf("gcd(%v, %v) = %v, want %v", a, b, r.GCD(a, b), want)
		}
		if whole := r.Mul(a, common); r.Num(r.Factor(whole)).key() != whole.key() {
			t.Errorf("the factors of %v do not multiply to it", whole)
		}
	})
}

func TestFactorCounts(t *testing.T) {
	repeat(t, 1, func(r *Ring, _ *rand.Rand) {
		x, y, one := Var(0), Var(1), Const(Int(1))
		for want, p := range []Poly{
			one,
			r.Add(r.Pow(x, 2), r.Pow(y, 2)),
			r.Sub(r.Pow(x, 2), r.Pow(y, 4).Scale(Ratio(4, 9))),
			r.Sub(r.Pow(x, 4), one),
			r.Mul(r.Mul(x, r.Add(x, one)), r.Mul(r.Add(y, one), r.Pow(r.Add(x, y), 3))),
		} {
			if got := r.Factor(p); len(got.Powers) != want {
				t.Errorf("%v has %d distinct factors, want %d", p, len(got.Powers), want)
			}
		}
	})
}

// The resultant of c·Π(x − aᵢ) and q is ±c^deg(q)·Π q(aᵢ).
func TestResultant(t *testing.T) {
	repeat(t, 150, func(r *Ring, g *rand.Rand) {
		q, lead := randomPoly(r, g, 2, 3, 4), r.Add(Var(1), Const(Int(g.IntN(3))))
		if q.Degree(0) == 0 {
			return
		}
		p, want := lead, r.Pow(lead, q.Degree(0))
		for range 1 + g.IntN(4) {
			root := r.Add(Var(1).Scale(Int(g.IntN(3)-1)), Const(Int(g.IntN(3)-1)))
			p, want = r.Mul(p, linear(r, 0, root)), r.Mul(want, r.Compose(q, 0, root, Const(Int(1))))
		}
		if got := r.Resultant(p, q, 0); got.key() != want.key() && got.key() != want.Neg().key() {
			t.Errorf("res(%v, %v) = %v, want ±%v", p, q, got, want)
		}
	})
}

func TestCellsFindEveryRoot(t *testing.T) {
	repeat(t, 150, func(r *Ring, g *rand.Rand) {
		polys := []Poly{r.Add(r.Pow(Var(0), 2), Const(Ratio(1, 1<<30))), Const(Int(-3))}
		var roots []Q
		for range 1 + g.IntN(6) {
			root, i := []Q{Ratio(g.IntN(9)-4, 2), randomNumber(g)}[g.IntN(2)], g.IntN(2)
			roots, polys[i] = append(roots, root), r.Mul(polys[i], linear(r, 0, Const(root)))
		}
		slices.SortFunc(roots, Q.Cmp)
		roots = slices.CompactFunc(roots, func(a, b Q) bool { return a.Cmp(b) == 0 })
		cells := r.Cells(polys, 0)
		if len(cells) != 2*len(roots)+1 {
			t.Fatalf("%d cells for the roots %v", len(cells), roots)
		}
		for k, cell := range cells {
			x := cell.Lo
			if k%2 == 1 {
				x = roots[k/2]
			}
			for i, p := range polys {
				if value, _ := r.At(p, 0, x).Constant(); value.Sign() != cell.Signs[i] || x.Cmp(cell.Lo) < 0 || x.Cmp(cell.Hi) > 0 {
					t.Errorf("cell %d for the roots %v is %v", k, roots, cell)
				}
			}
		}
	})
}

func TestBudgets(t *testing.T) {
	r := NewRing(t.Context(), 10_000)
	sum := Poly{Var(0)[0], Var(1)[0], Var(2)[0], Var(3)[0]}
	if r.Within(1000, func() { r.Pow(sum, 30) }) || r.Left() != 9000 {
		t.Errorf("an inner budget of 1000 left %d", r.Left())
	}
	if !r.Within(1000, func() { r.Pow(sum, 3) }) {
		t.Error("the ring is of no use after an inner budget was spent")
	}
	if r.Within(1000, func() { r.Pow(Var(0), MaxDegree+1) }) {
		t.Error("a degree overflowed")
	}
	if r.Within(1<<30, func() { r.Pow(sum, 30) }) {
		t.Error("an inner budget outlasted the outer one")
	}
}
