package stability

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/spectrum"
	"github.com/erratum-go/erratum/internal/text"
)

// An unbounded range is followed as far as ±farthest, and an open end is
// approached to within nearest, relative to its size if that is above 1.
const (
	farthest = 1e12
	nearest  = 1e-12
)

// march finds crossings upward along a path.
type march struct {
	*path
	from, to float64   // to may be infinite
	skipped  []float64 // values of the range far below from, which the march leaves out
	limit    int
	refill   int // the work allowed from one crossing to the next
	events   []event
	seen     bool                // whether there was an equilibrium anywhere
	vanishes float64             // the last value past which there was none, or NaN
	enclosed []interval.Interval // the equilibrium, once it is enclosed, if it does not move
}

// resolution returns the shortest step at p. A root that only touches the axis
// is lost in rounding over about this distance.
func resolution(p float64) float64 { return 1e-7 * max(math.Abs(p), 1e-7) }

// blindness returns how far from p a root may stay on the axis, to within
// rounding, and still be taken to be passing.
func blindness(p float64) float64 { return 1e-4 * max(math.Abs(p), 1) }

func (m *march) end() float64 { return min(m.to, max(farthest, 1e3*m.from)) }

// run covers each stretch of the range on which the equilibrium exists. It stops
// after limit crossings, or with an error where it cannot rule out another.
func (m *march) run() error {
	m.budget = spectrum.NewBudget(m.ctx, m.refill)
	if m.crossesEarlier() {
		return fmt.Errorf("roots cross the imaginary axis below %s = %s, where the search starts; give it a range", m.name(), text.Number(m.from, 7))
	}
	for at := m.from; at < m.end() && len(m.events) < m.limit; {
		start, found, err := m.seek(at)
		if err != nil || !found {
			return m.stopped(start, err)
		}
		m.seen = true
		if at, err = m.follow(start); err != nil {
			return m.stopped(at, err)
		}
		if m.vanishes = math.NaN(); at < m.end() {
			m.vanishes = at
		}
	}
	return nil
}

// crossesEarlier reports whether the count changes on the part of the range that is
// left out. An equilibrium that moves cannot be trusted so far out, and is not asked.
func (m *march) crossesEarlier() bool {
	if len(m.skipped) == 0 || !m.still() {
		return false
	}
	x, err := m.equilibriumAt(m.from, nil)
	if err != nil {
		return false
	}
	first, ok := m.probe.Count(m.paramsAt(m.from), x)
	return ok && slices.ContainsFunc(m.skipped, func(at float64) bool {
		count, ok := m.probe.Count(m.paramsAt(at), x)
		return ok && count != first
	})
}

func (m *march) stopped(at float64, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, spectrum.ErrOnLine):
		err = errors.New("a root stays on the imaginary axis, to within rounding")
	case errors.Is(err, spectrum.ErrBudget):
		err = errors.New("the work allowed runs out")
	}
	return fmt.Errorf("the search from %s = %s stops at %s, where %w", m.name(), text.Number(m.from, 7), text.Number(at, 7), err)
}

// follow marches from the start of a stretch, and returns where it has ended.
func (m *march) follow(start float64) (float64, error) {
	longest := (m.end() - m.from) / 16
	h := min(longest, max(math.Abs(start), 1))
	a, at, err := m.pass(start, h, nil)
	wall := math.Inf(1) // the nearest value ahead that could not be surveyed
	for steps := 1; err == nil && a.at < m.end() && len(m.events) < m.limit; steps++ {
		if steps >= 16 && steps&(steps-1) == 0 && m.clearAhead(a) {
			return m.end(), nil
		}
		h = max(min(h, longest, 1.5*a.Reach, 1.4*a.soonest(), (wall-a.at)/2), resolution(a.at))
		short := h <= resolution(a.at)
		var b *sample
		if at = min(a.at+h, m.end()); short {
			b, at, err = m.pass(at, 2*h, a.x)
		} else if b, err = m.survey(at, 2*h, a.x); err != nil {
			if !errors.Is(err, spectrum.ErrOnLine) {
				wall = at
			}
			if h *= 0.45; !m.budget.Spent() {
				err = nil
				continue
			}
		}
		if err != nil {
			break
		}
		switch events, ok := m.between(a, b, short); {
		case ok:
			if m.events = append(m.events, events...); len(events) > 0 {
				m.budget = spectrum.NewBudget(m.ctx, m.refill)
			}
			if a, h = b, 2*(b.at-a.at); a.at >= wall {
				wall = math.Inf(1)
			}
		case short:
			return a.at, errors.New("roots reach the imaginary axis in a way that cannot be resolved")
		default:
			h *= 0.45
		}
	}
	switch {
	case err == nil:
		return a.at, nil
	case errors.Is(err, errAbsent):
		return at, nil
	case a != nil:
		return a.at, err
	}
	return start, err
}

// pass surveys the first value from at on where no root is on the axis. If that
// runs into the end of the range, it returns errAbsent.
func (m *march) pass(at, horizon float64, hint []float64) (*sample, float64, error) {
	start := at
	for hop := resolution(at); ; hop *= 2 {
		s, err := m.survey(at, max(horizon, 4*hop), hint)
		if !errors.Is(err, spectrum.ErrOnLine) {
			return s, at, err
		}
		if at += hop; at > m.end() {
			return nil, at, errAbsent
		}
		if at-start > blindness(start) {
			return nil, at, err
		}
	}
}

// soonest returns the distance at which the first near root is expected on the axis.
func (s *sample) soonest() float64 {
	distance := math.Inf(1)
	for _, r := range s.Near {
		if d := arrival(r); d > 0 {
			distance = min(distance, d)
		}
	}
	return distance
}

// arrival returns the change of the parameter that takes a root to the axis along its tangent.
func arrival(r spectrum.Moving) float64 { return -real(r.Z) / real(r.Velocity) }

// clearAhead tries to show at once that no root crosses in the rest of the range.
func (m *march) clearAhead(a *sample) bool {
	if !m.still() {
		return false
	}
	in := m.inputs(interval.New(a.at, m.to), a.x)
	_, ok := CountOn(m.ctx, m.b.System, in[:len(m.params)], in[len(m.params):])
	return ok
}
