package poly

import (
	"math"
	"slices"
	"strings"
)

// MaxDegree is the highest power of one variable that a polynomial may hold.
const MaxDegree = 255

// Mono is a monomial: byte v is the power of variable v, without zeros at the
// end. Strings then compare in the lexicographic term order.
type Mono string

// Degree returns the power of variable v.
func (m Mono) Degree(v int) int {
	if v < len(m) {
		return int(m[v])
	}
	return 0
}

// With returns m with the power of variable v set to n.
func (m Mono) With(v, n int) Mono {
	if n > MaxDegree {
		GiveUp()
	}
	if m.Degree(v) == n {
		return m
	}
	b := append(make([]byte, 0, 64), m...)
	for len(b) <= v {
		b = append(b, 0)
	}
	b[v] = byte(n)
	return trimmed(b)
}

func trimmed(b []byte) Mono {
	for len(b) > 0 && b[len(b)-1] == 0 {
		b = b[:len(b)-1]
	}
	return Mono(b)
}

// times writes m·n over the buffer.
func (m Mono) times(n Mono, buffer []byte) []byte {
	if len(m) < len(n) {
		m, n = n, m
	}
	buffer = append(buffer[:0], m...)
	for v := range len(n) {
		if int(buffer[v])+int(n[v]) > MaxDegree {
			GiveUp()
		}
		buffer[v] += n[v]
	}
	return buffer
}

func (m Mono) over(n Mono) (Mono, bool) {
	if len(n) > len(m) {
		return "", false
	}
	b := append(make([]byte, 0, 64), m...)
	for v := range len(n) {
		if b[v] < n[v] {
			return "", false
		}
		b[v] -= n[v]
	}
	return trimmed(b), true
}

// Term is a coefficient times a monomial.
type Term struct {
	Mono Mono
	Coef Q
}

// Poly is a sum of nonzero terms, highest monomial first. Zero has no terms.
type Poly []Term

// Const returns the constant polynomial c.
func Const(c Q) Poly {
	if c.Sign() == 0 {
		return nil
	}
	return Poly{{Coef: c}}
}

// Var returns variable v.
func Var(v int) Poly { return Poly{{Mono("").With(v, 1), Int(1)}} }

// Constant returns the value of p if it has no variable.
func (p Poly) Constant() (Q, bool) {
	if len(p) == 0 {
		return Q{}, true
	}
	return p[0].Coef, p[0].Mono == ""
}

func (p Poly) isConstant() bool { return len(p) == 0 || p[0].Mono == "" }

// Degree returns the highest power of variable v, 0 for the zero polynomial.
func (p Poly) Degree(v int) int {
	d := 0
	for _, t := range p {
		d = max(d, t.Mono.Degree(v))
	}
	return d
}

// degrees returns the least monomial that every term divides.
func (p Poly) degrees() Mono {
	var b []byte
	for _, t := range p {
		for v := range len(t.Mono) {
			if v == len(b) {
				b = append(b, 0)
			}
			b[v] = max(b[v], t.Mono[v])
		}
	}
	return Mono(b)
}

// Vars returns the variables of m in order.
func (m Mono) Vars() []int {
	var vars []int
	for v := range len(m) {
		if m[v] > 0 {
			vars = append(vars, v)
		}
	}
	return vars
}

// Vars returns the variables of p in order.
func (p Poly) Vars() []int { return p.degrees().Vars() }

// Coefs returns the coefficients of 1, v, v², … in p. There is at least one.
func (p Poly) Coefs(v int) []Poly {
	coefs := make([]Poly, p.Degree(v)+1)
	for _, t := range p {
		d := t.Mono.Degree(v)
		coefs[d] = append(coefs[d], Term{t.Mono.With(v, 0), t.Coef})
	}
	return coefs
}

// Lead returns the coefficient of the highest power of v.
func (p Poly) Lead(v int) Poly {
	coefs := p.Coefs(v)
	return coefs[len(coefs)-1]
}

// Below returns the terms of p whose degree in v is less than n.
func (p Poly) Below(v, n int) Poly {
	return slices.DeleteFunc(slices.Clone(p), func(t Term) bool { return t.Mono.Degree(v) >= n })
}

// Diff returns ∂p/∂v.
func (p Poly) Diff(v int) Poly {
	var q Poly
	for _, t := range p {
		if d := t.Mono.Degree(v); d > 0 {
			q = append(q, Term{t.Mono.With(v, d-1), t.Coef.Mul(Int(d))})
		}
	}
	return q
}

// Scale returns c·p.
func (p Poly) Scale(c Q) Poly { return p.timesTerm(Term{Coef: c}) }

// Neg returns −p.
func (p Poly) Neg() Poly { return p.Scale(Int(-1)) }

func (p Poly) timesTerm(by Term) Poly {
	switch {
	case by.Coef.Sign() == 0:
		return nil
	case by.Mono == "" && by.Coef.Is(1):
		return p
	}
	q := make(Poly, len(p))
	buffer := make([]byte, 0, 64)
	for i, t := range p {
		q[i] = Term{t.Mono, t.Coef.Mul(by.Coef)}
		if by.Mono != "" {
			q[i].Mono = Mono(t.Mono.times(by.Mono, buffer))
		}
	}
	return q
}

// Primitive splits p into a number and a polynomial with coprime integer
// coefficients, the first of them positive.
func (p Poly) Primitive() (Q, Poly) {
	var c Q
	if len(p) == 0 {
		return c, nil
	}
	for _, t := range p {
		if !c.Is(1) || !t.Coef.IsInt() {
			c = c.GCD(t.Coef)
		}
	}
	if p[0].Coef.Sign() < 0 {
		c = c.Neg()
	}
	return c, p.Scale(Int(1).Quo(c))
}

// stripMono splits p into the greatest monomial that divides it, and the rest.
func (p Poly) stripMono() (Mono, Poly) {
	b := []byte(p[0].Mono)
	for _, t := range p {
		b = b[:min(len(b), len(t.Mono))]
		for v := range b {
			b[v] = min(b[v], t.Mono[v])
		}
	}
	common := trimmed(b)
	if common == "" {
		return common, p
	}
	q := slices.Clone(p)
	for i := range q {
		q[i].Mono, _ = q[i].Mono.over(common)
	}
	return common, q
}

// Float returns the value of p at a point in floating point, and the sum of the
// sizes of its terms there.
func (p Poly) Float(point []float64) (value, size float64) {
	for _, t := range p {
		x := t.Coef.Float()
		for v := range len(t.Mono) {
			for range t.Mono[v] {
				x = float64(x * point[v])
			}
		}
		value, size = value+x, size+math.Abs(x)
	}
	return value, size
}

func descending(a, b Term) int { return strings.Compare(string(b.Mono), string(a.Mono)) }

func (p Poly) cost() int {
	c := 0
	for _, t := range p {
		c += t.Coef.Cost()
	}
	return c
}
