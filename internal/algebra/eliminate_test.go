package algebra

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func written(defs []Definition) []string {
	var lines []string
	for _, d := range defs {
		lines = append(lines, d.Name+" = "+d.Tree.String())
	}
	return lines
}

func TestEliminate(t *testing.T) {
	for _, c := range []struct{ problem, prefer, want string }{
		{"0 = r*x*(1 - x/K)", "x", "x = K"},
		{nicholson, "a x d", "d = p*exp(-a*x)"},
		{"a + b == 1; 0 = x - a*b", "x b", "x = a*(1 - a); b = 1 - a"},
		{"0 = x*(1 - x - y); 0 = y*(x^2 - y)", "y", "y = x^2; 0 = x^2 + x - 1"},
		{"a b x in real; 0 = a*x - b", "x", "0 = a*x - b"},
		{"a b x in real; a^3 > 1; 0 = a*x - b", "x", "x = b/a"},
		{"x in real; 0 = x*(a - x)", "a", "0 = x*(a - x)"},
		{"0 = x - a; 0 = if(x > 1, y, 2) - 3", "x y", "x = a; 0 = if(a > 1, y, 2) - 3"},
	} {
		defs, rest := Eliminate(t.Context(), problem(t, c.problem), strings.Fields(c.prefer))
		lines := written(defs)
		for _, e := range rest {
			lines = append(lines, "0 = "+e.String())
		}
		if got := strings.Join(lines, "; "); got != c.want {
			t.Errorf("%s: got %s, want %s", c.problem, got, c.want)
		}
	}
}

func TestEliminateSolvesThePapers(t *testing.T) {
	for _, model := range []string{gause, holling, ratio, harvest, stage, nicholson, mackey, sir, hiv} {
		p := problem(t, model)
		var parameters []string
		for _, v := range p.Vars {
			if !v.Unknown {
				parameters = append(parameters, v.Name)
			}
		}
		defs, rest := Eliminate(t.Context(), p, append(parameters, "y2"))
		if len(defs) != len(p.Equations) || len(rest) > 0 {
			t.Errorf("%s: got %v, leaving %v", model, written(defs), rest)
		}
	}
}

func TestCoefficients(t *testing.T) {
	for text, want := range map[string][]string{
		"a*(x - y/b)^2 + y*x":      {"[2 0] a", "[1 1] (b - 2*a)/b", "[0 2] a/b^2"},
		"(x^2 - y^2)/(x + y) + pi": {"[1 0] 1", "[0 1] -1", "[0 0] pi"},
		"x - x":                    {},
		"1/x":                      nil,
		"exp(y)":                   nil,
		"root_re(x)":               nil,
	} {
		terms, ok := Coefficients(t.Context(), expression(t, text), nil, []string{"x", "y"})
		var got []string
		for _, m := range terms {
			got = append(got, fmt.Sprint(m.Powers, " ", m.Coef))
		}
		if ok != (want != nil) || ok && !slices.Equal(got, want) {
			t.Errorf("%s: got %q, %v, want %q", text, got, ok, want)
		}
	}
}
