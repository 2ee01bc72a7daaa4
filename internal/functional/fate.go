package functional

import (
	"math"
	"slices"
)

// A fate is what a solution is seen to do for good.
type fate uint8

const (
	unsettled fate = iota
	rests          // it tends to a point, and is close to it
	cycles         // each state that moves sweeps the same range again and again
	grows          // the model is linear, and its fastest mode has had time to show
)

// fate judges by the time from t.since to last. With rests it returns the limit.
func (t *trial) fate(last float64) (fate, []float64) {
	ranges, limit := t.extents(last), make([]float64, len(t.sys.States))
	if t.linear && t.autonomous {
		size := func(p int) (largest float64) {
			for _, e := range ranges {
				largest = max(largest, e[p].size())
			}
			return largest
		}
		switch change := size(parts-1) / size(0); {
		case change < 1e-2:
			return rests, limit
		case change > 1e2:
			return grows, nil
		}
	}
	result, dies := rests, true
	for i, e := range ranges {
		final, before := e[parts-1], e[parts-2]
		width := final.hi - final.lo
		still := width <= 1e-3*final.size()
		fades := t.autonomous && final.size() < 0.1*before.size() && final.size() < 1e-6*math.Abs(t.run.Value(i, 0))
		repeats := final.turns > 1 && math.Abs(final.hi-before.hi)+math.Abs(final.lo-before.lo) <= 0.05*width &&
			(t.signed || final.lo > 0.5*before.lo && before.lo > 0.5*final.lo)
		switch dies = dies && fades; {
		case fades:
		case still && t.stars != nil && math.Abs(final.hi-t.stars[i]) <= 2e-3*final.size() && (t.rested || width < 0.7*(before.hi-before.lo)):
			limit[i] = t.stars[i]
		case still && t.rested:
			limit[i] = t.run.Value(i, t.end)
		case repeats:
			result = cycles
		default:
			return unsettled, nil
		}
	}
	if dies && !t.signed && last < 100*t.span() { // populations that all fall may yet recover
		return unsettled, nil
	}
	return result, limit
}

type extent struct {
	lo, hi float64
	turns  int
}

func (e extent) size() float64 { return max(math.Abs(e.lo), math.Abs(e.hi)) }

// extents returns the range of each state in each part of the time from t.since to last.
func (t *trial) extents(last float64) [][parts]extent {
	ranges := make([][parts]extent, len(t.sys.States))
	length := (last - t.since) / parts
	for p := range parts {
		from, mesh := t.since+float64(p)*length, t.run.Mesh()
		first, _ := slices.BinarySearch(mesh, from)
		end, _ := slices.BinarySearch(mesh, from+length)
		n := 8 + 3*(end-first)
		for i := range ranges {
			x := t.run.Value(i, from)
			e, rising := extent{lo: x, hi: x}, false
			for k := 1; k <= n; k++ {
				next := t.run.Value(i, t.between(from, min(from+length, last), float64(k)/float64(n+1)))
				if k > 1 && rising != (next > x) {
					e.turns++
				}
				e.lo, e.hi, rising, x = min(e.lo, next), max(e.hi, next), next > x, next
			}
			ranges[i][p] = e
		}
	}
	return ranges
}
