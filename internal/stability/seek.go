package stability

import (
	"errors"
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/spectrum"
)

// seek returns the first value from at on with an equilibrium. It looks in cells
// that double in size away from zero.
func (m *march) seek(at float64) (start float64, found bool, err error) {
	if found, err = m.present(at); found || err != nil {
		return at, found, err
	}
	for at < m.end() {
		step := max(at, -at/2, nearest)
		next := min(at+min(step, (m.end()-m.from)/16), m.end())
		if next <= at {
			break
		}
		if start, found, err = m.seekWithin(at, next, 0); found || err != nil {
			return start, found, err
		}
		at = next
	}
	return at, false, nil
}

// seekWithin is seek for the cell (lo, hi], given that there is no equilibrium at lo.
// It halves the cell for as long as interval arithmetic rules out halves, and
// maxDepth times besides, and then tries the end of each piece that is left.
func (m *march) seekWithin(lo, hi float64, depth int) (start float64, found bool, err error) {
	const maxDepth = 4
	if mid := lo/2 + hi/2; depth < maxDepth && hi-lo > resolution(hi) {
		halves := slices.DeleteFunc([][2]float64{{lo, mid}, {mid, hi}}, func(h [2]float64) bool { return m.barren(h[0], h[1]) })
		for _, h := range halves {
			if start, found, err = m.seekWithin(h[0], h[1], depth+len(halves)-1); found || err != nil {
				break
			}
		}
		return start, found, err
	}
	if found, err = m.present(hi); !found {
		return hi, false, err
	}
	for hi-lo > resolution(hi) {
		mid := lo/2 + hi/2
		switch found, err = m.present(mid); {
		case err != nil:
			return lo, false, err
		case found:
			hi = mid
		default:
			lo = mid
		}
	}
	return hi, true, nil
}

func (m *march) present(at float64) (bool, error) {
	switch _, err := m.move(at, nil); {
	case errors.Is(err, errAbsent):
		return false, nil
	case err == nil, errors.Is(err, spectrum.ErrOnLine):
		return true, nil
	default:
		return false, err
	}
}

// barren reports whether it is certain that no equilibrium is there to be
// chosen between lo and hi.
func (m *march) barren(lo, hi float64) bool {
	if m.still() {
		return m.fixed == nil
	}
	if m.b.Near != nil || m.region == nil || !m.budget.Spend(selectWork/4) {
		return false
	}
	orthant := slices.Repeat([]interval.Interval{interval.New(0, math.Inf(1))}, len(m.b.System.States))
	_, possible := m.region.Narrow(m.inputs(interval.New(lo, hi), nil), orthant)
	return !possible
}
