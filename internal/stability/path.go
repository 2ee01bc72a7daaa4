package stability

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/erratum-go/erratum/internal/equilibrium"
	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/spectrum"
	"github.com/erratum-go/erratum/internal/tree"
)

// variation holds the programs that follow a linearization along one parameter.
type variation struct {
	rest   *eval.Program // ∂Steady/∂x by rows, then ∂Steady/∂p
	slopes *eval.Program // the total derivatives of the outputs; it also takes dx/dp
	watch  *eval.Program // Steady, then the outputs
	moves  bool          // whether the equilibria depend on the parameter
}

// variations compiles each parameter's variation when it is first asked for.
type variations []func() (*variation, error)

func vary(sys *model.System) variations {
	var all variations
	for _, name := range sys.Params {
		all = append(all, sync.OnceValues(func() (*variation, error) { return linearOf(sys).along(name) }))
	}
	return all
}

func (l *linear) along(param string) (*variation, error) {
	if l.err != nil {
		return nil, l.err
	}
	sys, inputs := l.sys, l.sys.Inputs()
	var rest, slopes []*tree.Node
	for _, f := range sys.Steady {
		for _, star := range sys.Stars {
			rest = append(rest, tree.Diff(f, star))
		}
	}
	for _, f := range sys.Steady {
		rest = append(rest, tree.Diff(f, param))
	}
	direction := map[string]*tree.Node{param: tree.Int(1)}
	moves := slices.Contains(tree.Symbols(sys.Steady...), param)
	for _, star := range sys.Stars {
		if inputs = append(inputs, star+"@slope"); moves {
			direction[star] = tree.Symbol(star + "@slope")
		}
	}
	for _, output := range l.outputs {
		slopes = append(slopes, derivative(output, direction))
	}
	v := &variation{moves: moves}
	var errs [3]error
	v.rest, errs[0] = eval.Compile(sys.Inputs(), rest...)
	v.slopes, errs[1] = eval.Compile(inputs, slopes...)
	v.watch, errs[2] = eval.Compile(sys.Inputs(), slices.Concat(sys.Steady, l.outputs)...)
	return v, errors.Join(errs[:]...)
}

// derivative differentiates n, given the derivative of each symbol that has one.
func derivative(n *tree.Node, of map[string]*tree.Node) *tree.Node {
	return tree.Derive(n, func(leaf *tree.Node) *tree.Node {
		if d := of[leaf.Name]; d != nil {
			return d
		}
		return tree.Int(0)
	})
}

// path follows the equilibrium and its linearization along one parameter.
type path struct {
	*variation
	ctx        context.Context
	b          *model.Binding
	param      int
	params     []float64
	equilibria *equilibrium.Probe
	probe      *Probe
	rate       spectrum.System[float64] // the derivative of the probe's system
	budget     *spectrum.Budget

	restTape, slopeTape *eval.Tape
	watcher             *eval.Machine[interval.Interval]
	fixed               []float64 // the equilibrium, once it is found, if it does not move
}

// sample is the linearization at one value of the parameter.
type sample struct {
	at             float64
	x              []float64
	values, slopes []float64 // the outputs of linear, and their derivatives
	spectrum.Outlook
}

// errAbsent means that there is nothing to linearize at a value of the parameter.
var errAbsent = errors.New("there is no equilibrium with a valid linearization")

func newPath(ctx context.Context, b *model.Binding, params []float64, param int) (*path, error) {
	v, err := model.Memo(b.System, vary)[param]()
	if err != nil {
		return nil, err
	}
	for _, name := range b.System.Needs() {
		if i := b.Index(name); i != param && math.IsNaN(params[i]) {
			return nil, fmt.Errorf("%s has no value", name)
		}
	}
	return &path{
		variation: v, ctx: ctx, b: b, param: param, params: slices.Clone(params),
		equilibria: equilibrium.NewProbe(b.System), probe: NewProbe(b.System),
		restTape: v.rest.Tape(), slopeTape: v.slopes.Tape(), watcher: v.watch.Intervals(),
	}, nil
}

func (w *path) name() string { return w.b.Vars[w.param].Name }

// still reports whether the chosen equilibrium is the same all along the path.
func (w *path) still() bool {
	return !w.moves && !slices.ContainsFunc(w.b.Near, func(n *tree.Node) bool { return n != nil && tree.Mentions(n, w.name()) })
}

// selectWork is the work charged for finding an equilibrium.
const selectWork = 40

// equilibriumAt sets the parameter, and returns the equilibrium that the binding chooses.
func (w *path) equilibriumAt(at float64, hint []float64) ([]float64, error) {
	w.params[w.param] = at
	if !w.budget.Spend(selectWork) {
		return nil, spectrum.ErrBudget
	}
	if w.fixed != nil {
		return w.fixed, nil
	}
	near := equilibrium.Near(w.b, w.params)
	x, ok := w.equilibria.Select(w.params, near, hint)
	switch {
	case ok && w.still():
		w.fixed = x
	case !ok && near == nil && len(w.equilibria.Positive(w.params)) > 1:
		return nil, errors.New("there are several positive equilibria, of which near can choose one")
	case !ok:
		return nil, errAbsent
	}
	return x, nil
}

// move loads the probe and the rate at a value of the parameter. The hint, which
// may be nil, is the equilibrium at a value nearby.
func (w *path) move(at float64, hint []float64) (*sample, error) {
	x, err := w.equilibriumAt(at, hint)
	if err != nil {
		return nil, err
	}
	if !w.probe.load(w.params, x) {
		return nil, errAbsent
	}
	s := &sample{at: at, x: x, values: slices.Clone(w.probe.values), slopes: make([]float64, len(w.probe.values))}
	tangent := w.tangent(len(x))
	if w.slopeTape.Eval(slices.Concat(w.probe.in, tangent), s.slopes); slices.ContainsFunc(s.slopes, undefined) {
		w.difference(s, tangent)
	}
	if slices.ContainsFunc(s.slopes, undefined) {
		return nil, spectrum.ErrOnLine // a fold, where 0 is a root
	}
	fill(w.probe.linear, &w.rate, s.slopes)
	return s, nil
}

func undefined(v float64) bool { return v-v != 0 }

// difference finds the slopes by a forward difference. It is for where their
// formulas fail: at a corner, or as 0·∞ for a power of a state that is zero.
func (w *path) difference(s *sample, tangent []float64) {
	h := resolution(s.at)
	in := slices.Concat(w.paramsAt(s.at+h), s.x)
	floats.AddScaled(in[len(w.params):], h, tangent)
	w.probe.tape.Eval(in, s.slopes)
	floats.Sub(s.slopes, s.values)
	floats.Scale(1/h, s.slopes)
}

// tangent returns dx/dp at the probe's point, by the implicit function theorem.
func (w *path) tangent(n int) []float64 {
	out := make([]float64, n*n+n)
	if w.moves {
		w.restTape.Eval(w.probe.in, out)
	}
	push := out[n*n:]
	if !slices.ContainsFunc(push, func(v float64) bool { return math.Abs(v) > 0 }) { // NaN is 0·log 0
		return make([]float64, n)
	}
	var lu mat.LU
	lu.Factorize(mat.NewDense(n, n, out[:n*n]))
	solution := mat.NewVecDense(n, slices.Repeat([]float64{math.NaN()}, n))
	_ = lu.SolveVecTo(solution, false, mat.NewVecDense(n, push)) // bad scaling is harmless, and a singular matrix leaves NaN
	solution.ScaleVec(-1, solution)
	return solution.RawVector().Data
}

// survey is move, and the outlook up to a horizon.
func (w *path) survey(at, horizon float64, hint []float64) (*sample, error) {
	s, err := w.move(at, hint)
	if err == nil {
		s.Outlook, err = w.probe.function.Outlook(&w.rate, horizon, w.budget)
	}
	return s, err
}

// paramsAt returns a copy of the parameters, with the one that varies at a value.
func (w *path) paramsAt(at float64) []float64 {
	params := slices.Clone(w.params)
	params[w.param] = at
	return params
}

// inputs encloses the parameters, with the one that varies in span, and then x.
func (w *path) inputs(span interval.Interval, x []float64) []interval.Interval {
	in := boxesOf(slices.Concat(w.params, x))
	in[w.param] = span
	return in
}
