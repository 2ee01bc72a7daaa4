package poly

import "slices"

// Add returns p + q.
func (r *Ring) Add(p, q Poly) Poly {
	switch {
	case len(p) == 0:
		return q
	case len(q) == 0:
		return p
	}
	r.Spend(1 + (len(p)+q.cost())/2)
	return appendSum(make(Poly, 0, len(p)+len(q)), p, q)
}

// appendSum appends the terms of p + q.
func appendSum(sum, p, q Poly) Poly {
	for len(p) > 0 && len(q) > 0 {
		switch order := descending(p[0], q[0]); {
		case order < 0:
			sum, p = append(sum, p[0]), p[1:]
		case order > 0:
			sum, q = append(sum, q[0]), q[1:]
		default:
			if c := p[0].Coef.Add(q[0].Coef); c.Sign() != 0 {
				sum = append(sum, Term{p[0].Mono, c})
			}
			p, q = p[1:], q[1:]
		}
	}
	return append(append(sum, p...), q...)
}

// Sub returns p − q.
func (r *Ring) Sub(p, q Poly) Poly { return r.Add(p, q.Neg()) }

// Mul returns p·q.
func (r *Ring) Mul(p, q Poly) Poly {
	if len(p) < len(q) {
		p, q = q, p
	}
	r.Spend(1 + max(p.cost()*len(q), len(p)*q.cost()))
	switch len(q) {
	case 0:
		return nil
	case 1:
		return p.timesTerm(q[0])
	case 2:
		return r.Add(p.timesTerm(q[0]), p.timesTerm(q[1]))
	}
	product := make(Poly, 0, 2*len(p))
	index := make(map[Mono]int, 2*len(p))
	buffer := make([]byte, 0, 64)
	for _, a := range p {
		for _, b := range q {
			buffer = a.Mono.times(b.Mono, buffer)
			c := a.Coef.Mul(b.Coef)
			if i, ok := index[Mono(buffer)]; ok {
				product[i].Coef = product[i].Coef.Add(c)
				continue
			}
			m := Mono(buffer)
			index[m] = len(product)
			product = append(product, Term{m, c})
		}
	}
	r.Spend(2 * len(product))
	product = slices.DeleteFunc(product, func(t Term) bool { return t.Coef.Sign() == 0 })
	slices.SortFunc(product, descending)
	return product
}

// Pow returns pⁿ, for n ≥ 0.
func (r *Ring) Pow(p Poly, n int) Poly {
	if n == 0 {
		return Const(Int(1))
	}
	result := p
	for range n - 1 {
		result = r.Mul(result, p)
	}
	return result
}

// Quo returns p/q if q divides p. q must not be zero.
func (r *Ring) Quo(p, q Poly) (Poly, bool) {
	if len(p) == 0 {
		return nil, true
	}
	r.Spend(1 + len(p)/2)
	_, lowest := p[len(p)-1].Mono.over(q[len(q)-1].Mono)
	room, fits := p.degrees().over(q.degrees())
	if !lowest || !fits {
		return nil, false
	}
	var d division
	for len(p) > 0 {
		m, ok := p[0].Mono.over(q[0].Mono)
		if _, inside := room.over(m); !ok || !inside {
			return nil, false
		}
		p = d.step(r, p, q, m)
	}
	return d.quotient, true
}

// QuoRem returns s and t with p = s·q + t, where the first monomial of q
// divides no term of t. Both are linear in p.
func (r *Ring) QuoRem(p, q Poly) (s, t Poly) {
	var d division
	for len(p) > 0 {
		if m, ok := p[0].Mono.over(q[0].Mono); ok {
			p = d.step(r, p, q, m)
		} else {
			t, p = append(t, p[0]), p[1:]
		}
	}
	return d.quotient, t
}

// A division is long division under way. What is left of the dividend passes back and
// forth between two buffers.
type division struct{ quotient, held, spare Poly }

// step takes m·q, scaled to cancel the first term, from p. The result lasts until
// the step after the next.
func (d *division) step(r *Ring, p, q Poly, m Mono) Poly {
	c := p[0].Coef.Quo(q[0].Coef)
	r.Spend(len(q) + 2*c.Cost())
	d.quotient = append(d.quotient, Term{m, c})
	p, q = p[1:], q[1:].timesTerm(Term{m, c.Neg()})
	switch {
	case len(p) == 0:
		return q
	case len(q) == 0:
		return p
	}
	r.Spend(1 + (len(p)+q.cost())/2)
	d.held, d.spare = appendSum(slices.Grow(d.spare[:0], len(p)+len(q)), p, q), d.held
	return d.held
}

// exact returns p/q where q is known to divide p.
func (r *Ring) exact(p, q Poly) Poly {
	quotient, ok := r.Quo(p, q)
	if !ok {
		GiveUp()
	}
	return quotient
}

// Prem returns the pseudo-remainder of p by q in the variable v: a polynomial
// of lower degree than q that equals Lead(q)ᵏ·p wherever q is zero.
func (r *Ring) Prem(p, q Poly, v int) (rem Poly, k int) {
	n := q.Degree(v)
	lead, tail := q.Lead(v), q.Below(v, n)
	for d := p.Degree(v); len(p) > 0 && d >= n; d = p.Degree(v) {
		top := p.Lead(v).timesTerm(Term{Mono("").With(v, d-n), Int(-1)})
		p = r.Add(r.Mul(p.Below(v, d), lead), r.Mul(top, tail))
		k++
	}
	return p, k
}

// Compose returns denᵈ·p with num/den in place of v, where d is p's degree in v.
func (r *Ring) Compose(p Poly, v int, num, den Poly) Poly {
	r.Spend(len(p))
	coefs := p.Coefs(v)
	result, scale := coefs[len(coefs)-1], Const(Int(1))
	for _, c := range slices.Backward(coefs[:len(coefs)-1]) {
		scale = r.Mul(scale, den)
		result = r.Add(r.Mul(result, num), r.Mul(c, scale))
	}
	return result
}

// At returns p with the number x in place of v.
func (r *Ring) At(p Poly, v int, x Q) Poly { return r.Compose(p, v, Const(x), Const(Int(1))) }

// Resultant returns the resultant of p and q in v up to its sign, by the
// subresultant sequence of Collins. Both must contain v.
func (r *Ring) Resultant(p, q Poly, v int) Poly {
	if p.Degree(v) < q.Degree(v) {
		p, q = q, p
	}
	p, q, h := r.subresultants(p, q, v)
	d := p.Degree(v)
	return r.exact(r.Pow(q, d), r.Pow(h, d-1))
}

// subresultants runs the sequence from p and q, deg p ≥ deg q, until a member
// is free of v. It returns the last two members and the scale h.
func (r *Ring) subresultants(p, q Poly, v int) (previous, last, h Poly) {
	g := Const(Int(1))
	h = g
	for q.Degree(v) > 0 {
		gap := p.Degree(v) - q.Degree(v)
		rem, k := r.Prem(p, q, v)
		rem = r.Mul(rem, r.Pow(q.Lead(v), gap+1-k))
		p, q = q, r.exact(rem, r.Mul(g, r.Pow(h, gap)))
		g = p.Lead(v)
		if gap > 0 {
			h = r.exact(r.Pow(g, gap), r.Pow(h, gap-1))
		}
	}
	return p, q, h
}

// Sqrt returns a polynomial whose square is p, if there is one.
func (r *Ring) Sqrt(p Poly) (Poly, bool) {
	if len(p) == 0 {
		return nil, true
	}
	half := []byte(p[0].Mono)
	for v := range half {
		half[v] /= 2
	}
	c, ok := p[0].Coef.Sqrt()
	if !ok {
		return nil, false
	}
	root, room := Poly{{trimmed(half), c}}, p.degrees()
	for rest := r.Sub(p, r.Mul(root, root)); len(rest) > 0; {
		m, ok := rest[0].Mono.over(root[0].Mono)
		if _, inside := room.over(Mono(m.times(m, nil))); !ok || !inside || m >= root[len(root)-1].Mono {
			return nil, false
		}
		next := Poly{{m, rest[0].Coef.Quo(c.Add(c))}}
		rest = r.Sub(rest, r.Mul(next, r.Add(root.Scale(Int(2)), next)))
		root = append(root, next[0])
	}
	return root, true
}
