package site

import (
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/tree"
)

// maxReachBoxes bounds the subdivision in Reaches.
const maxReachBoxes = 4000

// Reaches decides whether an expanded expression takes a value in target as the
// equilibrium's coordinates range over a box, everything else staying as it is.
//
// It subdivides the box. A part is ruled out by its mean-value enclosure. One on
// which the expression is smooth is ruled in when the values at the two corners
// that the gradient points to are not on one side of the target.
func (s *Site) Reaches(n *tree.Node, box []interval.Interval, target interval.Interval) evidence.Truth {
	l, err := s.lift(model.Split(n).Finite)
	if err != nil {
		return evidence.Unknown
	}
	first := model.Point(l.inputs).Boxes()
	outputs := l.trees
	var moving []int
	for i, name := range l.names {
		if state := slices.Index(s.Binding.System.Stars, name); state >= 0 {
			first[i], moving, outputs = box[state], append(moving, i), append(outputs, tree.Diff(l.trees[0], name))
		}
	}
	program, err := eval.Compile(l.names, outputs...)
	if err != nil {
		return evidence.Unknown
	}
	machine := program.Intervals()
	over := func(in []interval.Interval) []interval.Interval {
		out := make([]interval.Interval, len(outputs))
		machine.Eval(in, out)
		return out
	}
	queue := [][]interval.Interval{first}
	for visited := 0; len(queue) > 0; visited++ {
		if visited == maxReachBoxes {
			return evidence.Unknown
		}
		part := queue[0]
		queue = queue[1:]
		whole := over(part)
		low, centre, high := slices.Clone(part), slices.Clone(part), slices.Clone(part)
		spread, widest, most := interval.Point(0), 0, -1.0
		for k, i := range moving {
			x, slope := part[i], whole[k+1]
			low[i], centre[i], high[i] = interval.Point(x.Lo), interval.Point(x.Mid()), interval.Point(x.Hi)
			if slope.Mid() < 0 {
				low[i], high[i] = high[i], low[i]
			}
			spread = spread.Add(slope.Mul(x.Sub(centre[i])))
			if effect := x.Width() * math.Min(slope.Mag(), 1e100); !(effect <= most) {
				widest, most = i, effect
			}
		}
		values, middle := whole[0], over(centre)[0]
		if smooth := spread.Defined() && values.Defined(); smooth {
			values = values.Intersect(middle.Add(spread))
			if a, b := over(low)[0], over(high)[0]; min(a.Hi, b.Hi) <= target.Hi && max(a.Lo, b.Lo) >= target.Lo {
				return evidence.True
			}
		} else if middle.Defined() && middle.Subset(target) {
			return evidence.True
		}
		if !values.Intersect(target).IsEmpty() {
			left, right := slices.Clone(part), slices.Clone(part)
			left[widest].Hi, right[widest].Lo = part[widest].Mid(), part[widest].Mid()
			queue = append(queue, left, right)
		}
	}
	return evidence.False
}
