package stability

import (
	"errors"
	"slices"
	"sync"

	"github.com/erratum-go/erratum/internal/equilibrium"
	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/spectrum"
	"github.com/erratum-go/erratum/internal/tree"
)

// variation holds the programs that follow a linearization along one parameter.
type variation struct {
	rest    *eval.Program // ∂Steady/∂x by rows, then ∂Steady/∂p
	slopes  *eval.Program // the total derivatives of the outputs; it also takes dx/dp
	watch   *eval.Program // Steady, then the outputs
	varying []int         // the instructions of watch that depend on the parameter
	varies  []bool        // by output of watch: whether it does
	kits    *pool[kit]
	moves   bool // whether the equilibria depend on the parameter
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
	if err := errors.Join(errs[:]...); err != nil {
		return nil, err
	}
	index := slices.Index(sys.Params, param)
	depends := v.watch.DependsOn(func(input int) bool { return input == index })
	for i := v.watch.Inputs; i < len(depends); i++ {
		if depends[i] {
			v.varying = append(v.varying, i)
		}
	}
	for _, i := range v.watch.Outputs {
		v.varies = append(v.varies, depends[i])
	}
	v.kits = newPool(func() *kit { return v.newKit(sys) })
	return v, nil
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

// kit is the machines and the scratch space of one path.
type kit struct {
	equilibria *equilibrium.Probe
	region     *equilibrium.Region // nil if the system has no equilibrium equations
	probe      *Probe
	rate       spectrum.System[float64] // the derivative of the probe's system

	enclosure spectrum.Function

	restTape, slopeTape *eval.Tape
	slopeInputs         []float64
	watcher             *eval.Machine[interval.Interval]
	watched             [5][]interval.Interval // room for the watcher's outputs
}

func (v *variation) newKit(sys *model.System) *kit {
	k := &kit{
		equilibria: equilibrium.NewProbe(sys), probe: NewProbe(sys),
		restTape: v.rest.Tape(), slopeTape: v.slopes.Tape(), watcher: v.watch.Intervals(),
	}
	if region, err := equilibrium.NewRegion(sys); err == nil {
		k.region = region
	}
	for i := range k.watched {
		k.watched[i] = make([]interval.Interval, len(v.watch.Outputs))
	}
	return k
}
