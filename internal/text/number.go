package text

import (
	"math"
	"strconv"
	"strings"
)

// Number writes x to at most the given number of significant digits, as a paper
// file would: 0.25, 1.5e-7, inf. NaN is "undefined".
func Number(x float64, digits int) string {
	switch {
	case math.IsNaN(x):
		return "undefined"
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	case x == 0:
		return "0"
	}
	s := strconv.FormatFloat(x, 'g', digits, 64)
	mantissa, exponent, found := strings.Cut(s, "e")
	if !found {
		return s
	}
	power, _ := strconv.Atoi(exponent) // FormatFloat wrote it
	return mantissa + "e" + strconv.Itoa(power)
}

// Apart writes two numbers to six digits, or to as many more as tell them
// apart. It stops at twelve, past which processors disagree.
func Apart(x, y float64) (string, string) {
	for digits := 6; digits <= 12; digits++ {
		if a, b := Number(x, digits), Number(y, digits); a != b {
			return a, b
		}
	}
	return Number(x, 6), Number(y, 6)
}
