package poly

import (
	"encoding/binary"
	"slices"
)

// Factor is a primitive polynomial that its Ring could not split. Equal factors
// of one Ring are the same pointer. Most are irreducible, but nothing may rely
// on that.
type Factor struct {
	Poly Poly
	Vars []int
	ID   int // counts up in the order of first appearance

	degrees Mono
}

// Degree returns the highest power of variable v.
func (f *Factor) Degree(v int) int { return f.degrees.Degree(v) }

// Frac returns f as a rational function.
func (f *Factor) Frac() Frac { return Frac{Int(1), []Power{{f, 1}}} }

// Var returns the variable that f is, if it is one.
func (f *Factor) Var() (int, bool) { return f.Vars[0], len(f.Poly) == 1 }

// Var returns variable v as a rational function.
func (r *Ring) Var(v int) Frac { return r.split(Var(v)) }

// Factor writes p as a product. It finds monomial factors, factors that lack a
// variable, repeated factors, the factors of a quadratic, rational roots, and
// factors that the ring has met before.
func (r *Ring) Factor(p Poly) Frac {
	if c, ok := p.Constant(); ok {
		return Number(c)
	}
	r.Spend(2 * p.cost())
	c, p := p.Primitive()
	m, p := p.stripMono()
	product := Number(c)
	for _, v := range m.Vars() {
		product = product.Mul(Frac{Int(1), []Power{{r.Var(v).Powers[0].Factor, m.Degree(v)}}})
	}
	if p.isConstant() {
		return product
	}
	return product.Mul(r.split(p))
}

// split factors a variable, or a primitive polynomial that no variable divides.
func (r *Ring) split(p Poly) Frac {
	key := p.key()
	if known, ok := r.factored[key]; ok {
		return known
	}
	var divisor Poly
	r.Within(min(20_000+100*len(p), r.Left()/2), func() { divisor = r.divisor(p) })
	var product Frac
	if divisor.isConstant() {
		r.Spend(4)
		f := &Factor{Poly: p, Vars: p.Vars(), ID: len(r.factors), degrees: p.degrees()}
		r.factors = append(r.factors, f)
		product = f.Frac()
	} else {
		product = r.Factor(divisor).Mul(r.Factor(r.exact(p, divisor)))
	}
	r.factored[key] = product
	return product
}

// divisor returns a proper divisor of p, or a constant if it finds none.
func (r *Ring) divisor(p Poly) Poly {
	degrees := p.degrees()
	vars := degrees.Vars()
	slices.SortStableFunc(vars, func(u, v int) int { return degrees.Degree(u) - degrees.Degree(v) })
	for _, v := range vars {
		if degrees[v] == 1 && p.hasLoneTerm(v) {
			return nil
		}
	}
	for _, v := range vars {
		if c := r.content(p, v); !c.isConstant() || degrees[v] == 1 {
			return c
		}
	}
	// Every factor now contains every variable.
	v := vars[0]
	if degrees[v] == 2 {
		return r.quadraticDivisor(p, v)
	}
	if g := r.GCD(p, p.Diff(v)); !g.isConstant() {
		return g
	}
	r.Spend(len(r.factors) / 8)
	for _, f := range r.factors {
		if f.Degree(v) < int(degrees[v]) && slices.Equal(f.Vars, degrees.Vars()) {
			if _, ok := r.Quo(p, f.Poly); ok {
				return f.Poly
			}
		}
	}
	if len(vars) == 1 && degrees[v] <= 12 {
		return r.linearDivisor(p, v)
	}
	return nil
}

// hasLoneTerm reports whether p, linear in v, has one term with v or one without.
func (p Poly) hasLoneTerm(v int) bool {
	with := 0
	for _, t := range p {
		with += t.Mono.Degree(v)
	}
	return with == 1 || with == len(p)-1
}

func (r *Ring) quadraticDivisor(p Poly, v int) Poly {
	c := p.Coefs(v)
	root, ok := r.Sqrt(r.Sub(r.Mul(c[1], c[1]), r.Mul(c[2], c[0]).Scale(Int(4))))
	if !ok {
		return nil
	}
	linear := r.Add(p.Diff(v), root)
	return r.exact(linear, r.content(linear, v))
}

// linearDivisor uses that the denominator of a rational root divides the
// leading coefficient.
func (r *Ring) linearDivisor(p Poly, v int) Poly {
	lead := p[0].Coef
	for _, root := range r.Roots(p, v) {
		root = r.Narrow(p, v, root, Int(1).Quo(lead))
		x := root.Hi.Mul(lead).Floor().Quo(lead)
		if len(r.At(p, v, x)) == 0 {
			return r.Sub(Var(v), Const(x))
		}
	}
	return nil
}

// key returns a string that is equal exactly for equal polynomials.
func (p Poly) key() string {
	b := make([]byte, 0, 128)
	for _, t := range p {
		b = append(binary.AppendUvarint(b, uint64(len(t.Mono))), t.Mono...)
		if t.Coef.big == nil {
			b = binary.AppendVarint(append(b, 0), int64(t.Coef.num))
			b = binary.AppendVarint(b, int64(t.Coef.denLess1))
		} else {
			b = append(t.Coef.big.Num().Append(append(b, 1), 16), '/')
			b = append(t.Coef.big.Denom().Append(b, 16), ';')
		}
	}
	return string(b)
}
