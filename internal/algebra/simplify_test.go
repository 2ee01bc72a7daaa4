package algebra

import (
	"fmt"
	"slices"
	"testing"

	"github.com/erratum-go/erratum/internal/tree"
)

func TestSimplifyJacobians(t *testing.T) {
	for _, c := range []struct {
		model    string
		row      int
		by, want string
	}{
		{"0 = r*x*(1 - x/K)", 0, "x", "-r"},
		{gause, 0, "x", "a12*x*y/(m + x)^2 - a11*x"},
		{gause, 1, "x", "a21*m*y/(m + x)^2"},
		{gause, 1, "y", "-a22*y"},
		{nicholson, 0, "x", "-a*d*x"},
		{stage, 2, "y1", "-a33*y1"},
		{stage, 3, "y2", "-g"},
	} {
		p := problem(t, c.model)
		if got := Simplify(tree.Diff(p.Equations[c.row], c.by), p.Vars, p.Equations...).String(); got != c.want {
			t.Errorf("%s, row %d by %s: got %s, want %s", c.model, c.row, c.by, got, c.want)
		}
	}
}

func TestSimplifyKeepsWhatIsShort(t *testing.T) {
	for _, text := range []string{"(a + b)^9 + 1", "if(a > 1, b, 2)", "1/0", "sqrt(a^2 + 1)", "min(a, b)"} {
		if e := expression(t, text); Simplify(e, nil) != e {
			t.Errorf("%s became %s", text, Simplify(e, nil))
		}
	}
}

func TestResidual(t *testing.T) {
	for text, want := range map[string]string{
		"⊢ (x + y)^2 == x^2 + y^2":          "2*x*y",
		"0 = r*x*(1 - x/K) ⊢ r*x/K == 2*r":  "-r",
		"⊢ (a + b + c)^6 == a^6 + b^6 + 17": "<nil>",
		"⊢ x < y":                           "<nil>",
	} {
		if got := fmt.Sprint(Residual(t.Context(), problem(t, text))); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestCandidates(t *testing.T) {
	for text, want := range map[string]string{
		"x in (0, 1) ⊢ x*(1 - x) < 1/4":             "map[x:0.5]",
		"x in (0, 1) ⊢ (x - 0.123456789)^2 > 1e-20": "map[x:0.1234567891]",
		"x in (0, 1] ⊢ x < 1":                       "map[x:1]",
		"⊢ (x^2 - 2)^2 > 0":                         "map[x:sqrt(2)]",
		"⊢ sqrt(x) < (x + 9)/6":                     "map[x:9]",
		"x in real ⊢ abs(3*x - 1) > 0":              "map[x:1/3]",
		"x in real ⊢ exp(x) > 1 + x":                "map[x:0]",
		"⊢ log(x/7) < x/7 - 1":                      "map[x:7]",
		"⊢ x + y + 1/(x*y) > 3":                     "map[x:1 y:1]",
		"⊢ (x^2 - 2)^2 + (y - 3)^2 > 0":             "map[x:sqrt(2) y:3]",
		"⊢ (x^2 - 2)^2 + (y^2 - 3)^2 > 0":           "map[x:sqrt(2) y:sqrt(3)]",
	} {
		var got []string
		for _, point := range Candidates(t.Context(), problem(t, text)) {
			got = append(got, fmt.Sprint(point))
		}
		if !slices.Contains(got, want) {
			t.Errorf("%s: got %v, want %s among them", text, got, want)
		}
	}
	if got := Candidates(t.Context(), problem(t, "⊢ x^2 + y^2 + 1 > x")); len(got) > 0 {
		t.Errorf("a true statement has the candidates %v", got)
	}
}
