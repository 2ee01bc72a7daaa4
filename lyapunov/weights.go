package lyapunov

import (
	"errors"
	"fmt"
	"math"
	"math/big"
)

// ErrNotMMatrix is the error of Weights for a matrix that fails the test.
var ErrNotMMatrix = errors.New("not a nonsingular M-matrix")

// maxBits bounds the bits of all the numbers that one elimination computes.
const maxBits = 1 << 27

// Weights tests whether a square matrix r, given by rows, is a nonsingular M-matrix: no
// entry off the diagonal is positive, and every leading principal minor is. If so it
// returns the positive c with Σᵢ cᵢ·rᵢⱼ = 1 for every j. So functionals with
// rate(Vᵢ) ≤ −Σⱼ rᵢⱼ·eⱼ combine into V = Σ cᵢ·Vᵢ with rate(V) ≤ −Σ eⱼ.
//
// The test is exact for the float64 values given, and each weight is correctly rounded.
// A matrix too large for exact arithmetic, from some dozens of rows, gets another error.
func Weights(r [][]float64) ([]float64, error) {
	rows, err := equations(r)
	if err != nil {
		return nil, err
	}
	// Gauss–Jordan elimination in order. Each pivot is a leading minor over the one before.
	n, bits := len(rows), 0
	for k, pivot := range rows {
		if pivot[k].Sign() <= 0 {
			return nil, ErrNotMMatrix
		}
		for i, row := range rows {
			factor := new(big.Rat).Quo(row[k], pivot[k])
			for j := k; j <= n && i != k && factor.Sign() != 0; j++ {
				row[j].Sub(row[j], new(big.Rat).Mul(factor, pivot[j]))
				if bits += 64 + row[j].Denom().BitLen(); bits > maxBits {
					return nil, errors.New("the matrix is too large for exact arithmetic")
				}
			}
		}
	}
	weights := make([]float64, n)
	for k, row := range rows {
		if weights[k], _ = row[n].Quo(row[n], row[k]).Float64(); math.IsInf(weights[k], 0) {
			return nil, fmt.Errorf("weight %d is too large for a float64", k+1)
		}
	}
	return weights, nil
}

// equations returns the transpose of r with a last column of ones, if its signs are
// those of an M-matrix.
func equations(r [][]float64) ([][]*big.Rat, error) {
	if len(r) == 0 {
		return nil, errors.New("the matrix is empty")
	}
	var err error
	rows := make([][]*big.Rat, len(r))
	for i, row := range r {
		if len(row) != len(r) {
			return nil, fmt.Errorf("the matrix is not square: row %d has length %d, not %d", i+1, len(row), len(r))
		}
		for j, x := range row {
			value := new(big.Rat).SetFloat64(x)
			if value == nil {
				return nil, fmt.Errorf("the entry in row %d and column %d is %v", i+1, j+1, x)
			}
			if rows[j] = append(rows[j], value); i != j && x > 0 {
				err = ErrNotMMatrix
			}
		}
	}
	for j := range rows {
		rows[j] = append(rows[j], big.NewRat(1, 1))
	}
	return rows, err
}
