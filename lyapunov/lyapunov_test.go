package lyapunov_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/erratum-go/erratum/conditions"
	"github.com/erratum-go/erratum/lyapunov"
	"github.com/erratum-go/erratum/papers"
)

func parse(t *testing.T, text string) *papers.Paper {
	t.Helper()
	p, err := papers.Parse("test.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// The text of a rate can be pasted into a claim, and equals the rate worked out by hand.
func TestRateReadsBack(t *testing.T) {
	text := strings.Replace(file, `"tau"]`, `"tau", "s"]`, 1) // the usual name of an age is taken
	p := parse(t, text)
	for functional, want := range map[string]string{
		"V":          "-a*x^2 + 2*b*x*x(t - tau) - a*x(t - tau)^2",
		"abs(x) + s": "if(x == 0, abs(b*x(t - tau)), x/abs(x)*(-a*x + b*x(t - tau)))",
		"integral(exp(s*(u - t))*x(u), u, t - tau, t)": "x - exp(-s*tau)*x(t - tau) - s*integral(exp(-s*v)*x(t - v), v, 0, tau)",
	} {
		rate, err := lyapunov.Rate(p, functional)
		if err != nil {
			t.Fatal(err)
		}
		claim := fmt.Sprintf("[[claim]]\nthat = %q\nexpect = \"confirmed\"\n", rate+" == "+want)
		if report, err := conditions.Check(t.Context(), nil, parse(t, text+claim)); err != nil || !report.Passed() {
			t.Errorf("the rate of %s is %s, want %s (%v)", functional, rate, want, err)
		}
	}
}

func TestRateErrors(t *testing.T) {
	p := parse(t, file)
	for _, c := range []struct {
		paper            *papers.Paper
		functional, want string
	}{
		{nil, "V", "not loaded"},
		{new(papers.Paper), "V", "not loaded"},
		{p, "W", "W"},
		{p, "x > 0", "true or false"},
		{parse(t, "title = \"no model\"\n[parameters]\nreal = [\"a\"]"), "a", "model"},
	} {
		if _, err := lyapunov.Rate(c.paper, c.functional); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.functional, err, c.want)
		}
	}
}

// A matrix with a dominant positive diagonal and no other positive entry is an M-matrix.
func TestWeightsSolveTheirEquations(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{1, 2, 3, 6, 14} {
		m := make([][]float64, n)
		for i := range m {
			m[i] = make([]float64, n)
			for j := range m[i] {
				m[i][j] = -r.Float64()
			}
			m[i][i] = float64(n)
		}
		c, err := lyapunov.Weights(m)
		if err != nil {
			t.Fatal(err)
		}
		for j := range m {
			sum := 0.0
			for i := range m {
				sum += c[i] * m[i][j]
			}
			if c[j] <= 0 || math.Abs(sum-1) > 1e-13 {
				t.Errorf("n = %d: weight %g, column sum %g", n, c[j], sum)
			}
		}
	}
}

func TestWeightsErrors(t *testing.T) {
	for _, m := range [][][]float64{{{0}}, {{1, 0.5}, {-1, 1}}, {{1, -1}, {-1, 1}}, {{-1, 0}, {0, -1}}} {
		if _, err := lyapunov.Weights(m); !errors.Is(err, lyapunov.ErrNotMMatrix) {
			t.Errorf("%v: %v", m, err)
		}
	}
	for _, m := range [][][]float64{nil, {{1, 2}}, {{math.NaN()}}, {{5e-324}}} {
		if _, err := lyapunov.Weights(m); err == nil || errors.Is(err, lyapunov.ErrNotMMatrix) {
			t.Errorf("%v: %v", m, err)
		}
	}
	// The determinant is 2⁻¹⁰⁴, which float64 would round to 0.
	if _, err := lyapunov.Weights([][]float64{{1, -1 - 0x1p-52}, {-1 + 0x1p-52, 1}}); err != nil {
		t.Error(err)
	}
}
