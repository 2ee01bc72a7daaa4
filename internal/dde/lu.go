package dde

import "math"

// lu is the factorization, with partial pivoting, of a complex matrix.
type lu struct {
	n     int
	a     []complex128 // by rows; the diagonal of U is stored inverted
	pivot []int
}

func newLU(n int) lu { return lu{n: n, a: make([]complex128, n*n), pivot: make([]int, n)} }

func norm1(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

// factor factorizes a in place. A singular matrix leaves NaN in every solution.
func (f *lu) factor() {
	n, a := f.n, f.a
	for k := range n {
		p := k
		for i := k + 1; i < n; i++ {
			if norm1(a[i*n+k]) > norm1(a[p*n+k]) {
				p = i
			}
		}
		f.pivot[k] = p
		top := a[k*n : k*n+n]
		for j := range top {
			top[j], a[p*n+j] = a[p*n+j], top[j]
		}
		top[k] = 1 / top[k]
		for i := k + 1; i < n; i++ {
			row := a[i*n : i*n+n]
			if row[k] == 0 {
				continue
			}
			row[k] *= top[k]
			for j := k + 1; j < n; j++ {
				row[j] -= row[k] * top[j]
			}
		}
	}
}

// solve overwrites b with the solution.
func (f *lu) solve(b []complex128) {
	n := f.n
	for k, p := range f.pivot {
		b[k], b[p] = b[p], b[k]
	}
	for i := range n {
		sum := b[i]
		for j, v := range f.a[i*n : i*n+i] {
			sum -= v * b[j]
		}
		b[i] = sum
	}
	for i := n - 1; i >= 0; i-- {
		sum := b[i]
		for j := i + 1; j < n; j++ {
			sum -= f.a[i*n+j] * b[j]
		}
		b[i] = sum * f.a[i*n+i]
	}
}
