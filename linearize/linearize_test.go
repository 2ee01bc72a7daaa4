package linearize_test

import (
	"context"
	"errors"
	"testing"

	"github.com/erratum-go/erratum/linearize"
	"github.com/erratum-go/erratum/papers"
)

func TestErrorsAndEmptyAnalyses(t *testing.T) {
	paper, err := papers.Load("@holling3")
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range []*papers.Paper{nil, {}} {
		if _, err := linearize.Analyze(t.Context(), p, ""); err == nil {
			t.Error("a paper that was never loaded is accepted")
		}
	}
	if _, err := linearize.Analyze(t.Context(), paper, "1", "tau9=1"); err == nil {
		t.Error("an unknown parameter is accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := linearize.Analyze(ctx, paper, "1"); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	valueless, err := linearize.Analyze(t.Context(), paper, "")
	if err != nil {
		t.Fatal(err)
	}
	for _, a := range []*linearize.Analysis{nil, {}, valueless} {
		if a.Equilibrium() != nil || a.Jacobian("0") != nil || len(a.Roots()) > 0 {
			t.Error("an analysis without values has numbers")
		}
	}
}
