package poly

import (
	"math/big"
	"slices"
)

// Root is an open interval that holds exactly one root of a polynomial, a
// simple one. Its ends are not roots.
type Root struct{ Lo, Hi Q }

// Roots isolates the real roots of p, a square-free polynomial in v alone, in
// increasing order. It bisects until Descartes' rule of signs, read from the
// Bernstein coefficients, counts no root or one. A repeated real root spends
// the budget.
func (r *Ring) Roots(p Poly, v int) []Root {
	if p.isConstant() {
		return nil
	}
	_, p = p.Primitive()
	bound := r.rootBound(p, v)
	var roots []Root
	var isolate func(b []*big.Int, in Root)
	isolate = func(b []*big.Int, in Root) {
		switch variations(b) {
		case 0:
		case 1:
			roots = append(roots, in)
		default:
			left, right, at := r.subdivide(b)
			mid := in.Lo.Add(in.Hi.Sub(in.Lo).Mul(at))
			isolate(left, Root{in.Lo, mid})
			isolate(right, Root{mid, in.Hi})
		}
	}
	isolate(r.bernstein(p, v, bound), Root{bound.Neg(), bound})
	return roots
}

// rootBound returns a power of two above the size of every root, by Fujiwara's
// bound 2·max |aₙ₋ₖ/aₙ|^(1/k).
func (r *Ring) rootBound(p Poly, v int) Q {
	n, lead, bits := p.Degree(v), p[0].Coef.Rat().Num().BitLen(), 0
	for _, t := range p[1:] {
		k := n - t.Mono.Degree(v)
		bits = max(bits, (t.Coef.Rat().Num().BitLen()-lead+k)/k)
	}
	return r.Power(Int(2), bits+2)
}

// bernstein returns a positive multiple of the Bernstein coefficients of the
// integer polynomial p on [−bound, bound].
func (r *Ring) bernstein(p Poly, v int, bound Q) []*big.Int {
	n, one := p.Degree(v), Const(Int(1))
	moved := r.Compose(p, v, r.Sub(Var(v), one).Scale(bound), r.Add(Var(v), one))
	b := make([]*big.Int, n+1)
	for k, c := range moved.Coefs(v) {
		value, _ := c.Constant()
		b[k] = new(big.Int).MulRange(1, int64(k))
		b[k].Mul(b[k], new(big.Int).MulRange(1, int64(n-k))).Mul(b[k], value.Rat().Num())
	}
	return b
}

func variations(b []*big.Int) int {
	count, last := 0, 0
	for _, c := range b {
		if s := c.Sign(); s != 0 {
			if s == -last {
				count++
			}
			last = s
		}
	}
	return count
}

// subdivide is de Casteljau's algorithm in integers. It cuts at the first of
// 1/2, 1/4, 1/8, … of the interval that is not a root.
func (r *Ring) subdivide(b []*big.Int) (left, right []*big.Int, at Q) {
	n := len(b) - 1
	for shift := 1; ; shift++ {
		r.Spend(12 + (n+2)*(n+2)*(4+b[0].BitLen()/128)/8)
		row, scaled := make([]big.Int, n+1), new(big.Int)
		for i := range row {
			row[i].Set(b[i])
		}
		left, right = make([]*big.Int, n+1), make([]*big.Int, n+1)
		for k := 0; k <= n; k++ {
			left[k] = new(big.Int).Lsh(&row[0], uint(shift*(n-k)))
			right[n-k] = new(big.Int).Lsh(&row[n-k], uint(shift*(n-k)))
			for i := range n - k {
				scaled.Lsh(&row[i], uint(shift))
				row[i].Add(scaled.Sub(scaled, &row[i]), &row[i+1])
			}
		}
		if left[n].Sign() != 0 {
			return left, right, r.Power(Int(2), -shift)
		}
	}
}

// SignAt returns the sign of p, a polynomial in v alone, at x.
func (r *Ring) SignAt(p Poly, v int, x Q) int {
	num, den := FromInt(x.Rat().Num()), FromInt(x.Rat().Denom())
	var value Q
	scale := Int(1)
	for d := p.Degree(v); len(p) > 0 || d >= 0; d-- {
		r.Spend(2 * value.Cost())
		value = value.Mul(num)
		if len(p) > 0 && p[0].Mono.Degree(v) == d {
			value, p = value.Add(p[0].Coef.Mul(scale)), p[1:]
		}
		scale = scale.Mul(den)
	}
	return value.Sign()
}

// Narrow shrinks the interval of a root of p to less than the given width.
func (r *Ring) Narrow(p Poly, v int, root Root, width Q) Root {
	below := r.SignAt(p, v, root.Lo)
	for root.Hi.Sub(root.Lo).Cmp(width) >= 0 {
		r.Spend(4 * root.Lo.Cost())
		mid := root.mid()
		switch r.SignAt(p, v, mid) {
		case 0:
			root = Root{Root{root.Lo, mid}.mid(), Root{mid, root.Hi}.mid()}
		case below:
			root.Lo = mid
		default:
			root.Hi = mid
		}
	}
	return root
}

func (in Root) mid() Q { return in.Lo.Add(in.Hi).Mul(Ratio(1, 2)) }

// Cell is a piece of the real line on which some polynomials keep their signs:
// one of their roots, or a gap between roots, for which Lo = Hi is a point in it.
type Cell struct {
	Root
	Signs []int
}

// Cells cuts the real line at the roots of the given polynomials in v alone.
// Gaps have the even indexes and roots the odd ones.
func (r *Ring) Cells(polys []Poly, v int) []Cell {
	simple, all := slices.Clone(polys), Const(Int(1))
	for i, p := range polys {
		if !p.isConstant() {
			simple[i] = r.SquareFree(p, v)
			all = r.Mul(all, r.exact(simple[i], r.GCD(all, simple[i])))
		}
	}
	gap := func(x Q) Cell {
		cell := Cell{Root{x, x}, make([]int, len(polys))}
		for i, p := range polys {
			cell.Signs[i] = r.SignAt(p, v, x)
		}
		return cell
	}
	roots := r.Roots(all, v)
	if len(roots) == 0 {
		return []Cell{gap(Q{})}
	}
	cells := []Cell{gap(roots[0].Lo)}
	for _, root := range roots {
		before, after := cells[len(cells)-1], gap(root.Hi)
		at := Cell{root, slices.Clone(after.Signs)}
		for i, p := range simple {
			repeated := p.Degree(v) < polys[i].Degree(v)
			if before.Signs[i] != after.Signs[i] || repeated && r.SignAt(p, v, root.Lo) != r.SignAt(p, v, root.Hi) {
				at.Signs[i] = 0
			}
		}
		cells = append(cells, at, after)
	}
	return cells
}
