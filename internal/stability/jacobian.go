package stability

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"

	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/tree"
)

// Jacobians returns the matrix of each of sys.Lags at the equilibrium x, indexed
// as sys.Jacobian is. The entries are the symbolic derivatives, checked against
// central differences of the right-hand sides. It fails if the two disagree, if
// a right-hand side has a corner at x, or if a delay or a kernel is invalid.
func Jacobians(sys *model.System, params, x []float64) ([][][]float64, error) {
	l := linearOf(sys)
	if l.err != nil {
		return nil, l.err
	}
	values := make([]float64, len(l.outputs))
	l.program.Tape().Eval(slices.Concat(params, x), values)
	if err := l.check(func(i int) float64 { return values[i] }); err != nil {
		return nil, err
	}
	entries := values[l.firstEntry():]
	if err := l.compare(params, x, boxesOf(entries)); err != nil {
		return nil, err
	}
	matrices := make([][][]float64, len(sys.Lags))
	for k := range matrices {
		for range x {
			matrices[k] = append(matrices[k], make([]float64, len(x)))
		}
	}
	for i, at := range l.entries {
		matrices[at.lag][at.row][at.col] = entries[i]
	}
	return matrices, nil
}

func boxesOf(values []float64) []interval.Interval {
	boxes := make([]interval.Interval, len(values))
	for i, v := range values {
		boxes[i] = interval.Point(v)
	}
	return boxes
}

// unfolded holds the right-hand sides as functions of Params and of one variable
// for each state at each lag. To first order, a convolution is its body taken at
// the kernel's lag.
type unfolded struct {
	variables []position // row is unused
	program   *eval.Program
	err       error
}

func unfold(sys *model.System) *unfolded {
	u, inputs := &unfolded{}, slices.Clone(sys.Params)
	rename := func(n *tree.Node, kernel *model.Density, names map[string]*tree.Node) *tree.Node {
		for _, tap := range sys.Taps {
			if !tree.Mentions(n, tap.Name) {
				continue
			}
			at := position{lag: firstLag(sys, tap.Delay, kernel), col: tap.State}
			names[tap.Name] = tree.Symbol(fmt.Sprintf("%d@@@%d", at.col, at.lag))
			if !slices.Contains(u.variables, at) {
				u.variables, inputs = append(u.variables, at), append(inputs, names[tap.Name].Name)
			}
		}
		return tree.Substitute(n, names)
	}
	bodies := map[string]*tree.Node{}
	for _, c := range sys.Convolutions {
		bodies[c.Name] = rename(c.Body, c.Kernel, map[string]*tree.Node{})
	}
	sides := rename(tree.New(tree.And, sys.Flat...), nil, bodies).Args
	u.program, u.err = eval.Compile(inputs, sides...)
	return u
}

// firstLag returns the first lag with this delay and kernel. Tied parameters can
// make several the same.
func firstLag(sys *model.System, delay *tree.Node, kernel *model.Density) int {
	return slices.IndexFunc(sys.Lags, func(l model.Lag) bool { return l.Kernel == kernel && tree.Equal(l.Delay, delay) })
}

// compare checks the entries against central differences. An entry passes at the
// first step for which the two agree to within what rounding can do to the
// difference, so noise never fails it. Nor does truncation: an entry fails only if
// the differences have settled on another value.
func (l *linear) compare(params, x []float64, entries []interval.Interval) error {
	u := model.Memo(l.sys, unfold)
	if u.err != nil || len(u.variables) == 0 {
		return u.err
	}
	pending := map[position]interval.Interval{}
	for i, at := range l.entries {
		at.lag = firstLag(l.sys, l.lags[at.lag].Delay, l.lags[at.lag].Kernel)
		pending[at] = pending[at].Add(entries[i])
	}
	passed := make([]bool, len(x)*len(u.variables))
	settled, previous := make([]bool, len(passed)), slices.Repeat([]float64{math.NaN()}, len(passed))
	var failure error
	for step := 1e-4; step > 1e-13 && slices.Contains(passed, false); step /= 100 {
		failure = nil
		changes, noise, h := u.differences(params, x, step)
		for i := range passed {
			row, v := i/len(u.variables), i%len(u.variables)
			at := position{u.variables[v].lag, row, u.variables[v].col}
			symbolic, numeric := pending[at], changes.At(row, v)/h[v]
			tolerance := 1e-6*symbolic.Mag() + symbolic.Width() + noise[row]/h[v]
			off := math.Abs(numeric - symbolic.Mid())
			settled[i], previous[i] = settled[i] || off > 100*math.Abs(numeric-previous[i]), numeric
			// A difference that steps outside the domain is NaN, and shows nothing.
			passed[i] = passed[i] || !(off > tolerance)
			if !passed[i] && settled[i] && failure == nil {
				failure = fmt.Errorf("the derivative of the equation of %s with respect to %s is %.6g by formula but %.6g by differences",
					l.sys.States[row], l.variable(at), symbolic.Mid(), numeric)
			}
		}
	}
	return failure
}

// differences returns half the change of each right-hand side across a step either
// way in each variable, a bound on the rounding in that, and the steps. They are
// relative, since fd's own are absolute, and squared at a coordinate of zero.
func (u *unfolded) differences(params, x []float64, step float64) (changes *mat.Dense, noise, steps []float64) {
	in := slices.Clone(params)
	around := boxesOf(params)
	for _, v := range u.variables {
		h := step * math.Abs(x[v.col])
		if h == 0 {
			h = step * step
		}
		in, steps = append(in, x[v.col]), append(steps, h)
	}
	tape, enclosures := u.program.Tape(), u.program.Intervals()
	changes, noise = mat.NewDense(len(x), len(steps), nil), make([]float64, len(x))
	sides := make([]interval.Interval, len(x))
	fd.Jacobian(changes, func(y, offset []float64) {
		around = around[:len(params)]
		for i, v := range u.variables {
			value := x[v.col] + offset[i]*steps[i]
			in[len(params)+i] = value
			around = append(around, interval.New(value-0x1p-52*math.Abs(value), value+0x1p-52*math.Abs(value)))
		}
		tape.Eval(in, y)
		enclosures.Eval(around, sides)
		for i, side := range sides {
			noise[i] = max(noise[i], 4*side.Width())
		}
	}, make([]float64, len(steps)), &fd.JacobianSettings{Formula: fd.Central, Step: 1})
	return changes, noise, steps
}
