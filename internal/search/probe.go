package search

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/erratum-go/erratum/internal/equilibrium"
	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/site"
	"github.com/erratum-go/erratum/internal/stability"
	"github.com/erratum-go/erratum/internal/tree"
)

// What each kind of work costs, in units of roughly a microsecond. The budget
// counts these and never the clock, so that results are the same on every run.
const (
	costEquilibrium = 10 // for each state
	costCount       = 20
	costRoot        = 100
	costGivingUp    = 1000 // on a count or a root, at the end of its own budget
	costCrossing    = 300
	costSite        = 1500
)

// maxRecounts bounds the points at which the probe asks why there is no equilibrium.
const maxRecounts = 64

// probe evaluates statements in floating point, at one point at a time.
type probe struct {
	base *site.Site
	b    *model.Binding

	x      []float64 // the current point, aligned with the binding's Vars
	seed   uint64    // of its simulations
	smooth bool      // whether stable has a margin, at more cost, or only a sign
	visits int
	work   int
	// Of the first points that had no equilibrium to speak of, so many had several.
	lacking, several int

	rest    func() []float64 // the equilibrium, or nil
	finder  *equilibrium.Probe
	roots   *stability.Probe
	margins map[*tree.Node]margin
	sizes   map[*tree.Node]*tree.Node
}

func newProbe(base *site.Site) *probe {
	p := &probe{
		base: base, b: base.Binding, x: base.Point.Floats(),
		margins: map[*tree.Node]margin{}, sizes: map[*tree.Node]*tree.Node{},
	}
	if p.b.System != nil {
		p.rest = remember(p, tree.Apply("exists"), p.equilibrium())
	}
	return p
}

func (p *probe) moveTo(x []float64) {
	copy(p.x, x)
	p.visits++
	p.work++
}

// remember computes again only when a variable that n depends on has moved.
func remember[T any](p *probe, n *tree.Node, compute func() T) func() T {
	needs := p.b.Needs(n)
	last, known := make([]float64, len(needs)), false
	var value T
	return func() T {
		for k, i := range needs {
			known = known && last[k] == p.x[i]
			last[k] = p.x[i]
		}
		if !known {
			value, known = compute(), true
		}
		return value
	}
}

// equilibrium returns a function that finds the equilibrium at the current point.
func (p *probe) equilibrium() func() []float64 {
	if p.base.Lacks(tree.Apply("exists")) == nil {
		return func() []float64 {
			if eq, err := p.base.Equilibrium(); err == nil {
				return eq.Floats()
			}
			return nil
		}
	}
	var hint []float64
	near := p.near()
	return func() []float64 {
		x, ok := p.findEquilibria().Select(p.x, near(), hint)
		if !ok {
			if p.lacking++; p.lacking <= maxRecounts && p.b.Near == nil && len(p.finder.Positive(p.x)) > 1 {
				p.several++
			}
			return nil
		}
		hint = slices.Clone(x)
		return hint
	}
}

// near compiles the binding's near, with NaN for a state that it leaves out.
func (p *probe) near() func() []float64 {
	if p.b.Near == nil {
		return func() []float64 { return nil }
	}
	coordinates := slices.Clone(p.b.Near)
	for i, n := range coordinates {
		coordinates[i] = cmp.Or(n, tree.Undefined())
	}
	return p.numbers(coordinates...)
}

func (p *probe) findEquilibria() *equilibrium.Probe {
	if p.work += costEquilibrium * len(p.b.System.States); p.finder == nil {
		p.finder = equilibrium.NewProbe(p.b.System)
	}
	return p.finder
}

// numbers compiles expressions. The function's result is reused by its next call.
func (p *probe) numbers(nodes ...*tree.Node) func() []float64 {
	names := p.b.Inputs()
	var answers []func() float64
	needsRest := false
	plain := tree.Rewrite(tree.New(tree.And, nodes...), func(n *tree.Node, _ func(*tree.Node) *tree.Node) *tree.Node {
		if needsRest = needsRest || p.b.IsStar(n); !n.IsQuestion() {
			return nil
		}
		symbol := tree.Symbol("?" + strconv.Itoa(len(answers)))
		names, answers = append(names, symbol.Name), append(answers, p.margin(n))
		if n.IsStatement() {
			return tree.New(tree.Gt, symbol, tree.Int(0))
		}
		return symbol
	})
	in, out := make([]float64, len(names)), slices.Repeat([]float64{math.NaN()}, len(nodes))
	unanswered := slices.Clone(out)
	program, err := eval.Compile(names, plain.Args...)
	if err != nil {
		return func() []float64 { return unanswered }
	}
	tape, cost := program.Tape(), len(program.Code)/200
	return func() []float64 {
		copy(in, p.x)
		if needsRest && copy(in[len(p.x):], p.rest()) == 0 {
			return unanswered
		}
		for k, answer := range answers {
			in[len(in)-len(answers)+k] = answer()
		}
		p.work += cost
		tape.Eval(in, out)
		return out
	}
}
