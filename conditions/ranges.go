package conditions

import (
	"slices"

	"github.com/erratum-go/erratum/internal/bound"
	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/stability"
	"github.com/erratum-go/erratum/internal/text"
	"github.com/erratum-go/erratum/internal/tree"
)

// maxSpectralRanges is the most free variables over which counting roots box by
// box has a chance.
const maxSpectralRanges = 3

// byIntervals proves a goal by branch and bound.
func (v prover) byIntervals(goal *tree.Node) proof {
	whole := tree.All(append([]*tree.Node{goal}, v.Assume...)...)
	spectral := tree.Any(goal, func(n *tree.Node) bool { return n.Is(tree.Spectral) })
	if spectral && len(v.Free) > maxSpectralRanges {
		return proof{}
	}
	p := bound.Problem{
		Vars: slices.Clone(v.b.Vars), System: v.b.System, Near: v.b.Near, Assume: v.Assume, Goal: goal, Oracle: v.countRoots,
	}
	for i, x := range v.site.Point {
		p.Vars[i].Value = x
	}
	o := bound.Prove(v.ctx, p)
	switch {
	case o.Proved, o.Vacuous && goal.Kind == tree.False:
		method := "interval arithmetic"
		if spectral {
			method = "showing that no root crosses the imaginary axis"
		}
		result := proved(max(evidence.Interval, v.site.Inherited(whole)), method)
		if o.Caveat != "" {
			result.grade, result.warnings = evidence.Numeric, []string{text.Sentence(o.Caveat)}
		}
		return result
	case o.Vacuous:
		return proof{}
	}
	if len(o.Suspects) == 0 {
		return proof{why: o.Why}
	}
	v.search.Try(o.Suspects...)
	return proof{why: "neither algebra nor intervals could decide the whole range"}
}

// countRoots answers questions about the spectrum over a box in which no root is on
// the imaginary axis.
func (v prover) countRoots(call *tree.Node, params, x []interval.Interval) interval.Interval {
	unknown := interval.Entire().Taint()
	if call.IsStatement() {
		unknown = eval.Boolean(evidence.Unknown)
	}
	if call.Name == "root_re" || call.Name == "root_im" {
		return unknown
	}
	n, ok := stability.CountOn(v.ctx, v.b.System, params, x)
	switch {
	case !ok:
		return unknown
	case call.IsStatement():
		return eval.Boolean(evidence.Of((n == 0) == (call.Name == "stable")))
	case call.Name == "unstable_roots":
		return interval.Point(float64(n))
	}
	return unknown
}
