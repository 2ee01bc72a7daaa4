package dynamics

import (
	"math"

	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/tree"
)

type memoryCode struct{ *eval.Program }

// Memory returns how far back the system looks: its longest delay, with a gamma
// kernel counted to three deviations past its mean.
func Memory(sys *model.System, params []float64) float64 {
	code := model.Memo(sys, func(sys *model.System) memoryCode {
		reaches := []*tree.Node{tree.Int(0)}
		for _, lag := range sys.Lags {
			reach := lag.Delay
			if g := lag.Kernel; g != nil {
				length := g.Args[len(g.Args)-1]
				if shape, rate, ok := g.Erlang(); ok {
					length = tree.Over(tree.Plus(shape, tree.Times(tree.Int(3), tree.Apply("sqrt", shape))), rate)
				}
				reach = tree.Plus(reach, length)
			}
			reaches = append(reaches, reach)
		}
		code, _ := eval.Compile(sys.Params, tree.Apply("max", reaches...)) // a System's delays are plain
		return memoryCode{code}
	})
	var memory [1]float64
	if code.Tape().Eval(params, memory[:]); !finite(memory[0]) {
		return 0
	}
	return memory[0]
}

// schedule returns a time by which explicit time has shown all that it does in
// the trees: the largest constant, or period, that is compared with t or stands
// beside it in a function. It is 0 without explicit time.
func schedule(names []string, values []float64, trees ...*tree.Node) float64 {
	timed := func(n *tree.Node) bool { return tree.Mentions(n, tree.Time) }
	all := tree.New(tree.And, trees...)
	if !timed(all) {
		return 0
	}
	longest := 1.0
	constants := func(n *tree.Node) bool {
		if timed(n) {
			return true
		}
		if code, err := eval.Compile(names, n); err == nil {
			var c [1]float64
			if code.Tape().Eval(values, c[:]); c[0] != 0 && finite(c[0]) {
				longest = max(longest, math.Abs(c[0]), 2*math.Pi/math.Abs(c[0]))
			}
		}
		return false
	}
	tree.Walk(all, func(n *tree.Node) bool {
		if n.Kind == tree.Call && timed(n) || n.Kind.IsComparison() && timed(n) || n.Kind == tree.Div && timed(n.Args[1]) {
			tree.Walk(n, constants)
			return false
		}
		return true
	})
	return longest
}
