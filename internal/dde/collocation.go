package dde

import (
	"sync"

	"gonum.org/v1/gonum/mat"
)

const radauStages = 5

// radauTimes are the nodes of Radau IIA, the zeros of P₅(2θ − 1) − P₄(2θ − 1),
// and then the point between two of them at which the defect is taken.
var radauTimes = [radauStages + 1]float64{
	0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1, defectTime,
}

// collocation holds what follows from the nodes.
type collocation struct {
	basis [radauStages]poly                 // Lagrange's, vanishing at θ = 0
	diff  [radauStages][radauStages]float64 // diff[i][j] is the slope of basis j at node i
	modes []mode                            // of diff: the real one, then one of each conjugate pair
}

// A mode is an eigenvalue with its eigenvectors, scaled so that the real parts
// of right·leftᵀ add up to the identity.
type mode struct {
	value       complex128
	left, right [radauStages]complex128
}

var radauRule = sync.OnceValue(func() *collocation {
	c := new(collocation)
	diff := mat.NewDense(radauStages, radauStages, nil)
	points := radauTimes[:radauStages]
	for j := range points {
		c.basis[j] = lagrange(points, j)
		for i, θ := range points {
			c.diff[i][j] = c.basis[j].slope(θ)
			diff.Set(i, j, c.diff[i][j])
		}
	}
	var eigen mat.Eigen
	var left, right mat.CDense
	eigen.Factorize(diff, mat.EigenBoth)
	eigen.LeftVectorsTo(&left)
	eigen.VectorsTo(&right)
	for k, value := range eigen.Values(nil) {
		m := mode{value: value}
		var product complex128
		for i := range points {
			m.left[i], m.right[i] = left.H().At(k, i), right.At(i, k)
			product += m.left[i] * m.right[i]
		}
		if imag(value) != 0 {
			product /= 2
		}
		for i := range points {
			m.right[i] /= product
		}
		if imag(value) == 0 {
			c.modes = append([]mode{m}, c.modes...)
		} else if imag(value) > 0 {
			c.modes = append(c.modes, m)
		}
	}
	return c
})

// lagrange returns the polynomial that is 1 at points[j], and 0 at the other
// points and at 0.
func lagrange(points []float64, j int) poly {
	p := poly{1: 1 / points[j]}
	for m, root := range points {
		if m == j {
			continue
		}
		for k := len(p) - 1; k > 0; k-- {
			p[k] = (p[k-1] - root*p[k]) / (points[j] - root)
		}
	}
	return p
}
