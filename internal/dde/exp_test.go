package dde

import (
	"math"
	"testing"
)

func TestExpAgreesWithTheLibrary(t *testing.T) {
	for x := -705.0; x < 705; x += 0.0137 {
		near(t, "exp", exp(x), math.Exp(x), 4*epsilon)
	}
	if exp(0) != 1 || exp(math.Inf(-1)) != 0 || !math.IsNaN(exp(math.NaN())) {
		t.Error("a special value is wrong")
	}
}
