package stability

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/erratum-go/erratum/internal/equilibrium"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/spectrum"
	"github.com/erratum-go/erratum/internal/tree"
)

// path follows the equilibrium and its linearization along one parameter.
type path struct {
	*variation
	*kit
	ctx    context.Context
	b      *model.Binding
	param  int
	params []float64
	budget *spectrum.Budget
	fixed  []float64 // the equilibrium, once it is found, if it does not move
	held   []float64 // the equilibrium at which the watcher was last run in full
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
	return &path{variation: v, kit: v.kits.get(), ctx: ctx, b: b, param: param, params: slices.Clone(params)}, nil
}

// close gives back the kit. The path cannot move after that.
func (w *path) close() {
	w.kits.put(w.kit)
	w.kit = nil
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
	outputs := len(w.probe.values)
	numbers := append(make([]float64, 0, 2*outputs), w.probe.values...)
	s := &sample{at: at, x: x, values: numbers[:outputs:outputs], slopes: numbers[outputs : 2*outputs]}
	tangent := w.tangent(len(x))
	w.slopeInputs = append(append(w.slopeInputs[:0], w.probe.in...), tangent...)
	if w.slopeTape.Eval(w.slopeInputs, s.slopes); slices.ContainsFunc(s.slopes, undefined) {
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
	if !w.moves {
		return make([]float64, n)
	}
	out := make([]float64, n*n+n)
	w.restTape.Eval(w.probe.in, out)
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
