package expr_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/erratum-go/erratum/expr"
)

func parsed(t *testing.T, text string) *expr.Expr {
	t.Helper()
	e, err := expr.Parse(text, "x", "tau1", "e")
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func TestExactValues(t *testing.T) {
	values := map[string]*big.Rat{"x": big.NewRat(3, 1), "τ₁": big.NewRat(1, 2), "e": big.NewRat(10, 1)}
	for text, want := range map[string]string{
		"-x^2": "-9", "2^3^2": "512", "0.1 + 0.2 == 0.3": "1", "1 < x < 2": "0", "(x + 1)(x + 2)": "20", "e*tau_1^-2": "40",
	} {
		if got, err := parsed(t, text).Rat(values); err != nil || got.RatString() != want {
			t.Errorf("%s: got %v (%v), want %s", text, got, err, want)
		}
	}
}

func TestResultsAreTheCallersOwn(t *testing.T) {
	e := parsed(t, "2")
	first, _ := e.Rat(nil)
	first.SetInt64(7)
	if again, _ := e.Rat(nil); again.RatString() != "2" {
		t.Errorf("2 became %v", again)
	}
}

func TestEncloseRoundsOutward(t *testing.T) {
	lo, hi, err := parsed(t, "1/3").Enclose(nil)
	third := big.NewRat(1, 3)
	if err != nil || new(big.Rat).SetFloat64(lo).Cmp(third) >= 0 || new(big.Rat).SetFloat64(hi).Cmp(third) <= 0 || hi-lo > 1e-15 {
		t.Errorf("got [%v, %v] (%v)", lo, hi, err)
	}
}

func failure[T any](_ T, err error) error { return err }

func TestErrors(t *testing.T) {
	enclose := func(text string, lo, hi float64) error {
		_, _, err := parsed(t, text).Enclose(map[string][2]float64{"x": {lo, hi}})
		return err
	}
	for want, err := range map[string]error{
		"already declared":            failure(expr.Parse("1", "tau1", "τ₁")),
		"character 5: abscissa":       failure(expr.Parse("1 + abscissa")),
		`unknown name "t"`:            failure(expr.Parse("2t")),
		`"y" is not among`:            failure(parsed(t, "x").Diff("y")),
		"no derivative":               failure(parsed(t, "x < 1").Diff("x")),
		"x has no value":              failure(parsed(t, "x").Eval(nil)),
		"two spellings":               failure(parsed(t, "1").Eval(map[string]float64{"tau1": 1, "τ₁": 2})),
		"x cannot be NaN":             failure(parsed(t, "x").Eval(map[string]float64{"x": math.NaN()})),
		"undefined, or beyond":        failure(parsed(t, "1/x").Eval(map[string]float64{"x": 0})),
		"x cannot be <nil>":           failure(parsed(t, "x").Rat(map[string]*big.Rat{"x": nil})),
		"not evidently rational":      failure(parsed(t, "sqrt(2)").Rat(nil)),
		"x cannot be [2 1]":           enclose("x", 2, 1),
		"undefined somewhere in the ": enclose("sqrt(x)", -1, 1),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %s", err, want)
		}
	}
}
