package interval

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// An operation is one function in both number types. Unary ones ignore y.
type operation struct {
	name  string
	arity int
	float func(x, y Interval) Interval
	big   func(x, y Big) Big
	ulps  uint64 // how far an end of Interval may lie outside the tightest one
}

func unary(name string, f func(Interval) Interval, g func(Big) Big, ulps uint64) operation {
	return operation{name, 1, func(x, _ Interval) Interval { return f(x) }, func(x, _ Big) Big { return g(x) }, ulps}
}

var operations = []operation{
	{"add", 2, Interval.Add, Big.Add, 0},
	{"sub", 2, Interval.Sub, Big.Sub, 0},
	{"mul", 2, Interval.Mul, Big.Mul, 0},
	{"div", 2, Interval.Div, Big.Div, 0},
	{"min", 2, Interval.Min, Big.Min, 0},
	{"max", 2, Interval.Max, Big.Max, 0},
	{"pow", 2, Interval.Pow, Big.Pow, 40},
	unary("neg", Interval.Neg, Big.Neg, 0),
	unary("abs", Interval.Abs, Big.Abs, 0),
	unary("sqr", Interval.Sqr, Big.Sqr, 0),
	unary("sqrt", Interval.Sqrt, Big.Sqrt, 0),
	unary("recip", func(x Interval) Interval { return x.PowInt(-1) }, func(x Big) Big { return x.PowInt(-1) }, 0),
	unary("exp", Interval.Exp, Big.Exp, 1),
	unary("log", Interval.Log, Big.Log, 1),
	unary("sin", Interval.Sin, Big.Sin, 1),
	unary("cos", Interval.Cos, Big.Cos, 1),
	unary("tan", Interval.Tan, Big.Tan, 5),
	unary("asin", Interval.Asin, Big.Asin, 8),
	unary("acos", Interval.Acos, Big.Acos, 8),
	unary("atan", Interval.Atan, Big.Atan, 5),
	unary("sinh", Interval.Sinh, Big.Sinh, 4),
	unary("cosh", Interval.Cosh, Big.Cosh, 3),
	unary("tanh", Interval.Tanh, Big.Tanh, 8),
}

// rank numbers the floats in order.
func rank(x float64) int64 {
	if x < 0 {
		return -rank(-x)
	}
	return int64(math.Float64bits(math.Abs(x)))
}

// excess counts the floats by which an end of got lies outside tight ⊆ got.
func excess(got, tight Interval) uint64 {
	if got.IsEmpty() != tight.IsEmpty() {
		return math.MaxUint64
	}
	return max(uint64(rank(tight.Lo)-rank(got.Lo)), uint64(rank(got.Hi)-rank(tight.Hi)))
}

type vector struct {
	text       string
	x, y, want Interval
}

// readVectors returns the cases without decorations, by operation. The suite's
// results take a decimal literal for the nearest float.
func readVectors(t *testing.T) map[string][]vector {
	data, err := os.ReadFile("../../../shared/itf1788/libieeep1788_elem.itl")
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("../shared/itf1788 is absent")
	}
	if err != nil {
		t.Fatal(err)
	}
	literal := regexp.MustCompile(`\[[^\]]*\]| -?\d+ `)
	parse := func(text string) Interval {
		switch text = strings.Trim(text, "[] "); text {
		case "empty":
			return Empty()
		case "entire":
			return Entire()
		}
		var ends []float64
		for field := range strings.SplitSeq(text, ",") {
			v, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
			if err != nil {
				t.Fatal(err)
			}
			ends = append(ends, v)
		}
		return New(ends[0], ends[len(ends)-1])
	}
	vectors := map[string][]vector{}
	for line := range strings.Lines(string(data)) {
		line = strings.TrimSpace(line)
		if !strings.Contains(line, "=") || !strings.HasSuffix(line, "];") || strings.HasPrefix(line, "/") ||
			strings.Contains(line, "]_") || strings.Contains(line, "nai") {
			continue
		}
		name, parts := strings.Fields(line)[0], literal.FindAllString(line, -1)
		vectors[name] = append(vectors[name], vector{line, parse(parts[0]), parse(parts[len(parts)-2]), parse(parts[len(parts)-1])})
	}
	return vectors
}

func TestITF1788(t *testing.T) {
	vectors := readVectors(t)
	pown := operation{
		"pown", 2,
		func(x, n Interval) Interval { return x.PowInt(int(n.Lo)) },
		func(x, n Big) Big { return x.PowInt(int(n.Interval().Lo)) },
		16,
	}
	total := 0
	for _, op := range append([]operation{pown}, operations...) {
		if len(vectors[op.name]) == 0 {
			t.Errorf("no cases for %s", op.name)
		}
		var compared int
		var tightest [2]int
		var worst [2]uint64
		for _, v := range vectors[op.name] {
			total++
			// Pow has more values than the standard's pow where x ≤ 0 meets an integer.
			extended := op.name == "pow" && v.x.Lo <= 0 && math.Ceil(v.y.Lo) <= v.y.Hi && (v.x.Lo < 0 || v.y.Contains(0))
			results := [2]Interval{op.float(v.x, v.y), op.big(BigFromInterval(v.x, 128), BigFromInterval(v.y, 128)).Interval()}
			for i, got := range results {
				over := excess(got, v.want)
				if !v.want.Subset(got) || !extended && over > [2]uint64{op.ulps, 1}[i] {
					t.Errorf("%s %s gives %v", v.text, [2]string{"Interval", "Big"}[i], got)
				}
				if !extended {
					worst[i] = max(worst[i], over)
					tightest[i] += int(bit(over == 0))
				}
			}
			compared += int(bit(!extended))
		}
		t.Logf("%-5s %4d cases, %4d compared; Interval: %4d tightest, worst %d ulp; Big: %4d tightest, worst %d ulp",
			op.name, len(vectors[op.name]), compared, tightest[0], worst[0], tightest[1], worst[1])
	}
	t.Logf("%d cases", total)
}
