package tree_test

import (
	"math"
	"slices"
	"testing"

	"github.com/erratum-go/erratum/internal/tree"
)

// slope is the central difference of n in the first name.
func slope(t *testing.T, n *tree.Node, point []float64, step float64) float64 {
	t.Helper()
	left, right := slices.Clone(point), slices.Clone(point)
	left[0], right[0] = left[0]-step, right[0]+step
	return (value(t, n, right) - value(t, n, left)) / (2 * step)
}

func TestSlopeOfEveryFunction(t *testing.T) {
	point := seeded().point()
	for name := range tree.Functions {
		n := read(t, name+"(a/2)")
		if got, want := value(t, tree.Diff(n, "a"), point), slope(t, n, point, 1e-6); !(math.Abs(got-want) < 1e-8) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestDiffAgreesWithDifferences(t *testing.T) {
	g, compared := seeded(), 0
	for range 3000 {
		n, point := g.number(4), g.point()
		if !tree.Mentions(n, "a") || !(math.Abs(value(t, n, point)) < 1e3) {
			continue
		}
		// At a corner the derivative is undefined; near one the differences disagree.
		got, want := value(t, tree.Diff(n, "a"), point), slope(t, n, point, 1e-6)
		if math.IsNaN(got) || !(math.Abs(want-slope(t, n, point, 1e-5)) < 1e-6) {
			continue
		}
		if compared++; math.Abs(got-want) > 1e-5*(1+math.Abs(want)) {
			t.Errorf("%s: got %v, want %v", n, got, want)
		}
	}
	if compared < 500 {
		t.Errorf("only %d derivatives were compared", compared)
	}
}

func TestDiffIsUndefinedAtCorners(t *testing.T) {
	point := seeded().point()
	point[1] = point[0]
	for _, text := range []string{"abs(a - b)", "min(a, b)", "max(0, b, a)", "if(a < b, 0, 1)"} {
		if got := value(t, tree.Diff(read(t, text), "a"), point); !math.IsNaN(got) {
			t.Errorf("%s has the slope %v at a = b", text, got)
		}
	}
}
