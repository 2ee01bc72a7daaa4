package conditions_test

import (
	"testing"

	"github.com/erratum-go/erratum/internal/evidence"
)

// log(-x) has the formal rate x'/x, but no value at a positive x.
func TestRateOfAnUndefinedFunctional(t *testing.T) {
	const paper = `title = "Logistic"
[parameters]
positive = ["r", "tau"]
[model]
x = "r*x*(1 - x(t - tau))"
[[claim]]
that = "rate(log(x)) == r*(1 - x(t - tau))"
[[claim]]
that = "rate(log(-x)) == r*(1 - x(t - tau))"
`
	claims := check(t, nil, parse(t, paper))
	for i, want := range []evidence.Verdict{evidence.Confirmed, evidence.Undecided} {
		if c := claims[i]; c.Verdict != want {
			t.Errorf("%s is %s, want %s. %s", c.Statement, c.Verdict, want, c.Explanation)
		}
	}
}
