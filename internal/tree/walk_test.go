package tree_test

import (
	"slices"
	"testing"

	"github.com/erratum-go/erratum/internal/tree"
)

func TestSharedNodesAreVisitedOnce(t *testing.T) {
	n, visits := doubled(), 0
	tree.Walk(n, func(*tree.Node) bool { visits++; return true })
	renamed := tree.Substitute(n, map[string]*tree.Node{"a": tree.Symbol("b")})
	if visits != 101 || tree.Size(n, 1e6) != 1e6 || !slices.Equal(tree.Symbols(renamed), []string{"b"}) {
		t.Errorf("%d visits, size %d, symbols %v", visits, tree.Size(n, 1e6), tree.Symbols(renamed))
	}
	if !tree.Equal(n, doubled()) || tree.Equal(n, renamed) || tree.Key(n) != tree.Key(doubled()) || tree.Key(n) == tree.Key(renamed) {
		t.Error("Equal or Key is wrong on a shared tree")
	}
	if got := tree.Diff(n, "a"); got.Kind != tree.Num || got.Val.Num().BitLen() != 101 {
		t.Errorf("the slope is %s, want 2^100", got)
	}
}

func TestSubstituteIsSimultaneousAndAvoidsCapture(t *testing.T) {
	values := map[string]*tree.Node{"a": tree.Symbol("b"), "b": tree.Symbol("u"), "u": tree.Int(7)}
	got := tree.Substitute(read(t, "a + integral(b*u, u, a, b)"), values).String()
	if want := "b + integral(u*u′, u′, b, u)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAtShiftsEveryTime(t *testing.T) {
	got := tree.At(read(t, "x(t - a) + integral(x*x(u), u, t - b, t)"), tree.Symbol("u")).String()
	if want := "x(u - a) + integral(x(u)*x(u′), u′, u - b, u)"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestConjunctsUndoAll(t *testing.T) {
	parts := []*tree.Node{read(t, "a < b"), read(t, "stable or b < 1"), read(t, "not (exists and unique)")}
	if got := tree.Conjuncts(tree.All(parts...)); !slices.Equal(got, parts) || tree.Conjuncts(tree.All()) != nil {
		t.Errorf("got %v, want %v", got, parts)
	}
}

func TestComparisons(t *testing.T) {
	// Whether each holds for a difference of -1, 0 and 1.
	for kind, want := range map[tree.Kind][3]bool{
		tree.Lt: {true, false, false}, tree.Le: {true, true, false}, tree.Eq: {false, true, false},
		tree.Gt: {false, false, true}, tree.Ge: {false, true, true}, tree.Ne: {true, false, true},
	} {
		for i, holds := range want {
			if kind.Accepts(i-1) != holds || kind.Negated().Accepts(i-1) == holds {
				t.Errorf("kind %d is wrong at the sign %d", kind, i-1)
			}
		}
	}
}
