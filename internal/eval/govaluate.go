package eval

import (
	"fmt"
	"math"
	"strconv"

	"github.com/Knetic/govaluate"

	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/tree"
)

// Govaluate evaluates an expanded tree in float64 with govaluate, sharing no
// code with Compile. It is the second opinion on an exact or interval result:
// its value must lie in the float64 enclosure of the same tree. A statement
// gives 1 or 0.
//
// govaluate's own grammar misreads mathematics (x^2 is XOR, -x**2 is x²), so it
// is handed fully bracketed tokens and never text.
func Govaluate(n *tree.Node, values map[string]float64) (float64, error) {
	g := streamer{values: values, parents: map[*tree.Node]int{}, parts: map[*tree.Node]string{}, known: govaluate.MapParameters{}}
	tree.Walk(n, func(m *tree.Node) bool {
		for _, a := range m.Args {
			g.parents[a]++
		}
		return true
	})
	name := g.part(n)
	if g.err != nil {
		return 0, g.err
	}
	if f, ok := g.known[name].(float64); ok {
		return f, nil
	}
	if g.known[name] == true {
		return 1, nil
	}
	return 0, nil
}

// streamDepth bounds the nesting of one stream; deeper parts get their own.
const streamDepth = 32

type (
	token    = govaluate.ExpressionToken
	streamer struct {
		values  map[string]float64
		parents map[*tree.Node]int
		parts   map[*tree.Node]string
		known   govaluate.MapParameters
		err     error
	}
)

// part evaluates n by itself and returns the variable that holds its value.
// Shared nodes are parts, so that a formula is evaluated once however often it
// is used.
func (g *streamer) part(n *tree.Node) string {
	if name, ok := g.parts[n]; ok {
		return name
	}
	stream := g.operation(nil, n, 0)
	name := "v" + strconv.Itoa(len(g.parts))
	g.parts[n] = name
	if g.err != nil {
		return name
	}
	e, err := govaluate.NewEvaluableExpressionFromTokens(stream)
	if err == nil {
		g.known[name], err = e.Eval(g.known)
	}
	g.err = err
	return name
}

func (g *streamer) operand(s []token, n *tree.Node, depth int) []token {
	if len(n.Args) > 0 && (g.parents[n] > 1 || depth > streamDepth) {
		return append(s, token{Kind: govaluate.VARIABLE, Value: g.part(n)})
	}
	s = append(s, token{Kind: govaluate.CLAUSE, Value: '('})
	return append(g.operation(s, n, depth+1), token{Kind: govaluate.CLAUSE_CLOSE, Value: ')'})
}

var operators = map[tree.Kind]token{
	tree.Add: {Kind: govaluate.MODIFIER, Value: "+"}, tree.Sub: {Kind: govaluate.MODIFIER, Value: "-"},
	tree.Mul: {Kind: govaluate.MODIFIER, Value: "*"}, tree.Div: {Kind: govaluate.MODIFIER, Value: "/"},
	tree.Lt: {Kind: govaluate.COMPARATOR, Value: "<"}, tree.Le: {Kind: govaluate.COMPARATOR, Value: "<="},
	tree.Gt: {Kind: govaluate.COMPARATOR, Value: ">"}, tree.Ge: {Kind: govaluate.COMPARATOR, Value: ">="},
	tree.Eq: {Kind: govaluate.COMPARATOR, Value: "=="}, tree.Ne: {Kind: govaluate.COMPARATOR, Value: "!="},
	tree.Iff: {Kind: govaluate.COMPARATOR, Value: "=="},
	tree.And: {Kind: govaluate.LOGICALOP, Value: "&&"}, tree.Or: {Kind: govaluate.LOGICALOP, Value: "||"},
	tree.Neg: {Kind: govaluate.PREFIX, Value: "-"}, tree.Not: {Kind: govaluate.PREFIX, Value: "!"},
}

func (g *streamer) operation(s []token, n *tree.Node, depth int) []token {
	if op, ok := operators[n.Kind]; ok {
		if len(n.Args) == 2 {
			s = g.operand(s, n.Args[0], depth)
		}
		return g.operand(append(s, op), n.Args[len(n.Args)-1], depth)
	}
	if len(n.Args) == 0 || n.Kind != tree.If && n.Kind != tree.Pow && !n.Is(tree.Elementary) {
		return append(s, g.leaf(n))
	}
	s = append(s, token{Kind: govaluate.FUNCTION, Value: function(n)}, token{Kind: govaluate.CLAUSE, Value: '('})
	for i, a := range n.Args {
		if i > 0 {
			s = append(s, token{Kind: govaluate.SEPARATOR, Value: ","})
		}
		s = g.operand(s, a, depth)
	}
	return append(s, token{Kind: govaluate.CLAUSE_CLOSE, Value: ')'})
}

var constants = map[tree.Kind]float64{tree.Pi: math.Pi, tree.Euler: math.E, tree.Inf: math.Inf(1)}

func (g *streamer) leaf(n *tree.Node) token {
	f, ok := constants[n.Kind]
	switch n.Kind {
	case tree.True, tree.False:
		return token{Kind: govaluate.BOOLEAN, Value: n.Kind == tree.True}
	case tree.Num:
		f, _ = n.Val.Float64()
		ok = true
	case tree.Sym:
		f, ok = g.values[n.Name]
	}
	if !ok && g.err == nil {
		g.err = fmt.Errorf("%s has no value here", n)
	}
	return token{Kind: govaluate.NUMERIC, Value: f}
}

// function returns the Go function for a call, a power or an if.
func function(n *tree.Node) govaluate.ExpressionFunction {
	return func(args ...any) (any, error) {
		if n.Kind == tree.If {
			if args[0] == true {
				return args[1], nil
			}
			return args[2], nil
		}
		x := make([]float64, len(args))
		for i, a := range args {
			x[i], _ = a.(float64)
		}
		return apply(n, x), nil
	}
}

func apply(n *tree.Node, x []float64) float64 {
	const prec = 96
	at := func(f float64) interval.Big { return interval.BigFromInterval(interval.Point(f), prec) }
	switch {
	case n.Kind == tree.Pow && n.Args[0].Kind == tree.Euler:
		return apply(tree.Apply("exp"), x[1:])
	case n.Kind == tree.Pow:
		return rounded(math.Pow(x[0], x[1]), x, func() interval.Big { return at(x[0]).Pow(at(x[1])) })
	case len(x) == 1:
		f := tree.Functions[n.Name]
		return rounded(f.Float(x[0]), x, func() interval.Big { return f.Big(at(x[0])) })
	}
	r := x[0]
	for _, y := range x {
		if n.Name == "min" {
			r = min(r, y)
		} else {
			r = max(r, y)
		}
	}
	return r
}

// rounded replaces a value from Go's math by the correctly rounded one when the
// two are close. Go's is some ulps off, which would put it outside a tight
// enclosure; a real disagreement is left to show.
func rounded(v float64, args []float64, exact func() interval.Big) float64 {
	for _, x := range args {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return v
		}
	}
	if box := exact(); box.Defined() {
		if r := Nearest(box); math.Abs(v-r) <= 1e-7*(1+math.Abs(r)) {
			return r
		}
	}
	return v
}
