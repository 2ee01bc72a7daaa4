package equilibrium

import (
	"fmt"
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/boxes"
	"github.com/erratum-go/erratum/internal/interval"
)

// salvage looks for equilibria in what an unfinished cover left, from a sample
// of those boxes and from the given guesses. It returns the points that look
// like equilibria but could not be shown to be isolated ones.
func (c *cover) salvage(domain box, guesses [][]float64) (doubts [][]float64) {
	const samples = 24
	left := c.left
	for k := range min(samples, len(left)) {
		guesses = append(guesses, centres(left[k*len(left)/min(samples, len(left))]))
	}
	for _, guess := range guesses {
		if x, ok := c.locate(slices.Clone(guess), false); ok {
			if overlap(x, domain) {
				c.admit(x)
			}
			continue
		}
		x := slices.Clone(guess)
		if !c.floats().project(x, nil) || !overlap(thin(x), domain) || !c.propagate(around(x, 1e-6)) {
			continue
		}
		if enclosure, ok := c.enclose(x, false); ok {
			c.admit(enclosure)
		} else if c.exactNear(x); c.offBoundary(x) {
			doubts = appendDistinct(doubts, x, 1e-2)
		}
	}
	for _, x := range c.left {
		if len(doubts) < samples && small(x, 1e-9) && c.offBoundary(centres(x)) {
			count := len(doubts)
			if doubts = appendDistinct(doubts, centres(x), 1e-2); len(doubts) > count {
				c.exactNear(centres(x))
			}
		}
	}
	return doubts
}

// offBoundary reports whether x is plainly away from where the face ends.
func (f *face) offBoundary(x []float64) bool {
	for i, v := range x {
		if math.Abs(v) > 1e20 || f.pattern[i] == nonzero && math.Abs(v) < 1e-20 {
			return false
		}
	}
	return true
}

// around returns the box of the points within a relative distance of x.
func around(x []float64, relative float64) box {
	b := make(box, len(x))
	for i, v := range x {
		b[i] = interval.New(v-relative*math.Abs(v), v+relative*math.Abs(v))
	}
	return b
}

// exactNear looks for a rational equilibrium near a degenerate approximate one.
// On a continuum, it first moves along it to make some coordinates simple.
func (c *cover) exactNear(x []float64) {
	x, pinned := slices.Clone(x), make([]bool, c.n)
	for i := range x {
		trial := slices.Clone(x)
		if trial[i], _ = simplestIn(around(x, 1e-3)[i]).Float64(); math.Abs(x[i]) < 1e-4 && c.pattern[i] == free {
			trial[i] = 0
		}
		if pinned[i] = true; c.floats().project(trial, pinned) {
			x = trial
		} else {
			pinned[i] = false
		}
	}
	for _, tolerance := range []float64{1e-12, 1e-6} {
		if b := around(x, tolerance); !slices.ContainsFunc(b, func(side interval.Interval) bool { return !boxes.Bounded(side) }) {
			if e := c.rationalIn(b); e != nil {
				c.admitExact(e)
				return
			}
		}
	}
}

// appendDistinct appends a copy of x, unless some point is within a relative
// distance of it in every coordinate.
func appendDistinct(points [][]float64, x []float64, relative float64) [][]float64 {
	for _, p := range points {
		if alike(p, x, relative) {
			return points
		}
	}
	return append(points, slices.Clone(x))
}

func alike(a, b []float64, relative float64) bool {
	for i := range a {
		if math.Abs(a[i]-b[i]) > relative*max(math.Abs(a[i]), math.Abs(b[i]))+1e-25 {
			return false
		}
	}
	return true
}

// extent says how much of the positive orthant is clear of the boxes left.
func extent(left []box) string {
	for k := 100; k >= 1; k-- {
		cube := interval.New(math.Pow10(-k), math.Pow10(k))
		meets := func(x box) bool {
			return !slices.ContainsFunc(x, func(side interval.Interval) bool { return side.Intersect(cube).IsEmpty() })
		}
		if !slices.ContainsFunc(left, meets) {
			return fmt.Sprintf("the search covered coordinates from 1e-%d to 1e%d, but not beyond", k, k)
		}
	}
	return "the search could not cover the positive orthant, and tried Newton's method on the rest"
}
