package poly

import (
	"math/big"
	"slices"
)

// GCD returns the primitive greatest common divisor of p and q. Images modulo a
// prime show which variables it can hold, which settles the usual coprime case
// at once; the rest is done by subresultants.
func (r *Ring) GCD(p, q Poly) Poly {
	r.Spend(p.cost() + q.cost())
	_, p = p.Primitive()
	_, q = q.Primitive()
	if len(p) == 0 || len(q) == 0 {
		return r.Add(p, q)
	}
	pm, p := p.stripMono()
	qm, q := q.stripMono()
	common, _ := Poly{{Mono: pm}, {Mono: qm}}.stripMono()
	return r.strippedGCD(p, q).timesTerm(Term{common, Int(1)})
}

func (r *Ring) strippedGCD(p, q Poly) Poly {
	dp, dq := p.degrees(), q.degrees()
	v := -1
	for _, u := range dp.Vars() {
		if dq.Degree(u) > 0 && (v < 0 || max(dp[u], dq[u]) < max(dp[v], dq[v])) && !r.coprimeIn(p, q, u) {
			v = u
		}
	}
	if v < 0 {
		return Const(Int(1))
	}
	if dp[v] < dq[v] {
		p, q = q, p
	}
	if _, ok := r.Quo(p, q); ok {
		return q
	}
	cp, cq := r.content(p, v), r.content(q, v)
	g := r.GCD(cp, cq)
	if last, rem, _ := r.subresultants(r.exact(p, cp), r.exact(q, cq), v); len(rem) == 0 {
		g = r.Mul(g, r.exact(last, r.content(last, v)))
	}
	_, g = g.Primitive()
	return g
}

// content returns the gcd of the coefficients of p in v.
func (r *Ring) content(p Poly, v int) Poly {
	r.Spend(len(p))
	coefs := p.Coefs(v)
	slices.SortStableFunc(coefs, func(a, b Poly) int { return len(a) - len(b) })
	var g Poly
	for _, c := range coefs {
		if g = r.GCD(g, c); len(g) == 1 && g.isConstant() {
			break
		}
	}
	return g
}

// SquareFree returns p without its repeated factors in v.
func (r *Ring) SquareFree(p Poly, v int) Poly { return r.exact(p, r.GCD(p, p.Diff(v))) }

const prime = 1<<31 - 1

// coprimeIn reports whether it can show that no common factor of the integer
// polynomials p and q contains v.
func (r *Ring) coprimeIn(p, q Poly, v int) bool {
	a, b := image(p, v), image(q, v)
	r.Spend(p.cost() + q.cost() + len(a)*len(b)/8)
	if a[len(a)-1] == 0 || b[len(b)-1] == 0 {
		return false
	}
	for len(b) > 0 {
		for len(a) >= len(b) {
			shift, top := len(a)-len(b), prime-a[len(a)-1]
			for i := range a {
				a[i] = a[i] * b[len(b)-1] % prime
				if i >= shift {
					a[i] = (a[i] + top*b[i-shift]) % prime
				}
			}
			for len(a) > 0 && a[len(a)-1] == 0 {
				a = a[:len(a)-1]
			}
		}
		a, b = b, a
	}
	return len(a) == 1
}

// image returns p modulo the prime as a dense polynomial in v, with fixed
// scattered values for the other variables.
func image(p Poly, v int) []uint64 {
	dense := make([]uint64, p.Degree(v)+1)
	for _, t := range p {
		x := uint64((int64(t.Coef.num) + prime) % prime)
		if t.Coef.big != nil {
			x = new(big.Int).Mod(t.Coef.big.Num(), big.NewInt(prime)).Uint64()
		}
		for u := range len(t.Mono) {
			if u == v || t.Mono[u] == 0 {
				continue
			}
			value := uint64(u+1) * 0x9e3779b97f4a7c15
			value = (value ^ value>>29) * 0xbf58476d1ce4e5b9 >> 34
			for range t.Mono[u] {
				x = x * value % prime
			}
		}
		d := t.Mono.Degree(v)
		dense[d] = (dense[d] + x) % prime
	}
	return dense
}
