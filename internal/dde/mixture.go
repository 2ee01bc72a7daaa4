package dde

import "math"

// An exponential is one term of a mixture of exponential densities.
type exponential struct{ weight, rate float64 }

// mixture approximates the gamma density of rate 1 and shape f in (0, 1) by
// exponentials. Its Laplace transform is
//
//	(1 + z)^−f = sin(πf)/π ∫₀^∞ u^−f / (1 + u + z) du,
//
// and the trapezoidal rule in log u converges geometrically, uniformly for
// Re z ≥ 0. Each tail of the rule is lumped into one term of the same mass and
// mean. The transform is then within tol of the true one for |z| ≤ tol^−¼, and
// its error falls off like the transform itself beyond. Weights are positive
// and add up to 1.
func mixture(f, tol float64) []exponential {
	digits := -math.Log(tol)
	step := math.Pi * math.Pi / (digits + 3)
	first := int(math.Floor(-digits / (3 - f) / step))
	last := int(math.Ceil(1.5 * digits / (2 + f) / step))
	term := func(k int) exponential {
		u := math.Exp(float64(k) * step)
		return exponential{math.Pow(u, 1-f) / (1 + u), 1 + u}
	}
	// Far out, the weights fall geometrically, by the factor e^(−decay·step).
	tail := func(k, direction int, decay float64) exponential {
		var mass, mean float64
		var e exponential
		for ; math.Abs(float64(k))*step < 45; k += direction {
			e = term(k)
			mass += e.weight
			mean += e.weight / e.rate
		}
		rest := e.weight / math.Expm1(decay*step)
		return exponential{mass + rest, (mass + rest) / (mean + rest/e.rate)}
	}
	terms := []exponential{tail(first-1, -1, 1-f), tail(last+1, 1, f)}
	for k := first; k <= last; k++ {
		terms = append(terms, term(k))
	}
	total := 0.0
	for _, e := range terms {
		total += e.weight
	}
	for i := range terms {
		terms[i].weight /= total
	}
	return terms
}
