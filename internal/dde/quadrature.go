package dde

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// gaussNodes and gaussWeights are the Gauss–Legendre rule on [0, 1].
var gaussNodes, gaussWeights = func() (x, w [8]float64) {
	quad.Legendre{}.FixedLocations(x[:], w[:], 0, 1)
	return x, w
}()

// gauss returns the integrals of f and of |f| from a to b, by one rule.
func gauss(f func(float64) float64, a, b float64) (sum, size float64) {
	for i, x := range gaussNodes {
		v := gaussWeights[i] * f(a+(b-a)*x)
		sum += v
		size += math.Abs(v)
	}
	return sum * (b - a), size * (b - a)
}

// A quadrature adds up integrals by bisection, to a tolerance relative to the
// integral of |f| so far. It gives NaN when its budget runs out.
type quadrature struct {
	f         func(float64) float64
	tol       float64
	sum, size float64
	panels    int
}

const maxPanels = 1 << 16

// add adds the integral from a to b.
func (q *quadrature) add(a, b float64) {
	whole, size := gauss(q.f, a, b)
	q.size += size
	q.refine(a, b, whole, 0)
}

// addHistory adds the integral over a span of a history, for an f whose variable is
// the time less origin. All pieces are sized first, so that the faint tail of a pulse
// is not refined for its own sake.
func (q *quadrature) addHistory(h *history, a, b, origin float64) error {
	var pieces [][3]float64
	err := h.pieces(a, b, true, func(from, to float64, _ bool) {
		whole, size := gauss(q.f, from-origin, to-origin)
		pieces, q.size = append(pieces, [3]float64{from - origin, to - origin, whole}), q.size+size
	})
	for _, p := range pieces {
		q.refine(p[0], p[1], p[2], 0)
	}
	return err
}

func (q *quadrature) refine(a, b, whole float64, depth int) {
	if q.panels++; q.panels > maxPanels {
		q.sum = math.NaN()
		return
	}
	mid := a + (b-a)/2
	left, leftSize := gauss(q.f, a, mid)
	right, rightSize := gauss(q.f, mid, b)
	q.size = max(q.size, leftSize+rightSize)
	if depth < 48 && math.Abs(left+right-whole) > q.tol*q.size {
		q.refine(a, mid, left, depth+1)
		q.refine(mid, b, right, depth+1)
		return
	}
	q.sum += left + right
}
