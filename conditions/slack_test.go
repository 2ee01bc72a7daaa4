package conditions_test

import (
	"math"
	"testing"

	"github.com/erratum-go/erratum/conditions"
)

// The values are those of the reference, which was computed outside this program.
func TestSlackIsMeasuredForLocalTheoremsOnly(t *testing.T) {
	opts := &conditions.Options{Only: []string{"theorem-3.1", "figure-2-stable"}, Samples: 1}
	claims := check(t, opts, load(t, "@holling3"))
	slack := claims[0].Slack
	if len(slack) < 2 || slack[1].Example != "1" || slack[0].Given[0] != "tau2 = 0" || slack[1].Given[0] != "tau2 = 1" || claims[1].Slack != nil {
		t.Fatalf("slack %+v and %+v", slack, claims[1].Slack)
	}
	if s := slack[1]; math.Abs(s.Allowed-0.138186836884) > 1e-9 || math.Abs(s.Actual-0.5462729311) > 1e-9 {
		t.Errorf("slack %+v", s)
	}
}
