package stability

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/spectrum"
	"github.com/erratum-go/erratum/internal/text"
)

// side is a crossing root just before or just after it crosses. Its Radius
// estimates its error, and is less than its distance from the axis.
type side struct {
	params, x []float64
	spectrum.Moving
}

// estimate brackets an event between two values of the parameter at which each of
// its roots is shown to be on opposite sides of the axis, allowing for the
// enclosures of the other parameters and of the equilibrium.
func (m *march) estimate(e event, pt model.Point) (*Cross, error) {
	m.budget = spectrum.NewBudget(m.ctx, m.refill)
	if _, err := Jacobians(m.b.System, m.paramsAt(e.at), e.x); err != nil {
		return nil, fmt.Errorf("at the crossing near %s = %s, %w", m.name(), text.Number(e.at, 7), err)
	}
	r := e.roots[0]
	d := max(4e-15*math.Abs(e.at), 1e-30*(e.hi-e.lo), 2*math.Abs(arrival(r)))
	if natural := 8e-15 * cmplx.Abs(r.Z) / math.Abs(real(r.Velocity)); natural < resolution(e.at) {
		d = max(d, natural)
	}
	if math.IsNaN(d) {
		d = resolution(e.at)
	}
	for ; d < 4*(e.hi-e.lo)+resolution(e.at) && !m.budget.Spent(); d *= 4 {
		if sides, ok := m.bracket(e, d, pt); ok {
			c := &Cross{Before: e.before, After: e.after, sys: m.b.System, sides: sides}
			c.Value = evidence.Estimate{Lo: e.at - d, Hi: e.at + d, Grade: evidence.Numeric}
			c.Frequency = c.cover(func(s side) (float64, float64) {
				if imag(s.Z) == 0 {
					return 0, 0
				}
				return imag(s.Z), s.Radius
			})
			c.Speed = c.cover(func(s side) (float64, float64) { return real(s.Velocity), s.noise() * cmplx.Abs(s.Velocity) })
			return c, nil
		}
	}
	return nil, fmt.Errorf("the crossing near %s = %s is too ill-conditioned to bracket", m.name(), text.Number(e.at, 7))
}

func (m *march) bracket(e event, d float64, pt model.Point) ([]side, bool) {
	var sides []side
	for _, r := range e.roots {
		below, ok := m.sideAt(e, r, -d, pt)
		if !ok {
			return nil, false
		}
		above, ok := m.sideAt(e, r, d, pt)
		if !ok || (real(below.Z) > 0) == (real(above.Z) > 0) {
			return nil, false
		}
		sides = append(sides, below, above)
	}
	return sides, true
}

// sideAt encloses a root at a distance d from its event.
func (m *march) sideAt(e event, r spectrum.Moving, d float64, pt model.Point) (side, bool) {
	s, err := m.move(e.at+d, e.x)
	if err != nil {
		return side{}, false
	}
	r, found := m.track(r, d)
	params := pt.Boxes()
	params[m.param] = interval.Point(s.at)
	x, tracked := m.encloseRest(params, s.x)
	if !found || !tracked {
		return side{}, false
	}
	if m.enclosure.Enclose(m.probe.linear.over(params, x)) != nil {
		return side{}, false
	}
	r.Radius = m.enclosure.Uncertainty(r.Root)
	return side{m.paramsAt(s.at), s.x, r}, r.Radius < math.Abs(real(r.Z))
}

// encloseRest encloses the equilibrium near x; only once, if it does not move.
func (m *march) encloseRest(params []interval.Interval, x []float64) ([]interval.Interval, bool) {
	if m.enclosed != nil || m.region == nil {
		return m.enclosed, m.enclosed != nil
	}
	box, ok := m.region.Track(params, x)
	if ok && m.still() {
		m.enclosed = box
	}
	return box, ok
}

// noise estimates the relative error of what is computed from the root's eigenvectors.
func (s side) noise() float64 {
	if imag(s.Z) == 0 {
		return 1e-12
	}
	return 2e-14 + 4*s.Radius/imag(s.Z)
}

// cover returns an estimate that holds a quantity on every side, with its error.
func (c *Cross) cover(quantity func(side) (value, err float64)) evidence.Estimate {
	e := evidence.Estimate{Lo: math.Inf(1), Hi: math.Inf(-1), Grade: evidence.Numeric}
	for _, s := range c.sides {
		value, err := quantity(s)
		e.Lo, e.Hi = min(e.Lo, value-err), max(e.Hi, value+err)
	}
	return e
}
