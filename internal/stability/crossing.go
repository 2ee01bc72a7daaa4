package stability

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/text"
)

// Cross is a value of a parameter at which roots cross the imaginary axis. Its
// estimates are Numeric: that no crossing comes earlier is not proved.
type Cross struct {
	Value     evidence.Estimate
	Frequency evidence.Estimate // 0 for a real root
	Speed     evidence.Estimate // d Re λ/dp, with the equilibrium following p
	// Before and After are the numbers of unstable roots just below and above Value.
	Before, After int

	sys   *model.System
	sides []side // of each root that crosses
}

// ErrNoCrossing matches the error of Crossing when the whole range was searched.
var ErrNoCrossing = errors.New("there is no crossing")

// Crossing returns the k-th crossing, counted upward from 1, as the parameter with
// this index goes from one value to another. An end that is NaN is that of the
// parameter's declared range. The parameter's value in pt plays no part.
func Crossing(ctx context.Context, b *model.Binding, pt model.Point, param, k int, from, to float64) (*Cross, error) {
	m, err := kth(ctx, b, pt.Floats(), param, k, from, to, crossingAllowance)
	if err != nil {
		return nil, err
	}
	defer m.close()
	return m.estimate(m.events[k-1], pt)
}

// Crossings returns the first crossings, up to limit of them. With an error, which
// says where the search stopped and why, it also returns those found before that.
func Crossings(ctx context.Context, b *model.Binding, pt model.Point, param int, from, to float64, limit int) ([]*Cross, error) {
	m, err := newMarch(ctx, b, pt.Floats(), param, from, to)
	if err != nil {
		return nil, err
	}
	defer m.close()
	m.limit, m.refill = limit, crossingAllowance.of(b.System)
	stopped := m.run()
	var list []*Cross
	for _, e := range m.events[:min(len(m.events), max(limit, 0))] {
		c, err := m.estimate(e, pt)
		if err != nil {
			return list, err
		}
		list = append(list, c)
	}
	return list, stopped
}

// RoughCrossing is Crossing for hot loops: in floats, with a tenth of the work
// allowed and no estimates of error.
func RoughCrossing(ctx context.Context, b *model.Binding, params []float64, param, k int, from, to float64) (value, frequency, speed float64, ok bool) {
	m, err := kth(ctx, b, params, param, k, from, to, allowance{crossingAllowance.work / 10, crossingAllowance.evaluations / 10})
	if err != nil {
		return 0, 0, 0, false
	}
	defer m.close()
	e := m.events[k-1]
	return e.at, imag(e.roots[0].Z), real(e.roots[0].Velocity), true
}

// kth marches as far as the k-th crossing. The caller closes the march.
func kth(ctx context.Context, b *model.Binding, params []float64, param, k int, from, to float64, a allowance) (*march, error) {
	if k < 1 || k > maxRank {
		return nil, fmt.Errorf("crossings are numbered from 1 to %d", maxRank)
	}
	m, err := newMarch(ctx, b, params, param, from, to)
	if err != nil {
		return nil, err
	}
	m.limit, m.refill = k, a.of(b.System)
	if err = m.run(); len(m.events) >= k {
		return m, nil
	}
	m.close()
	span := fmt.Sprintf("%s from %s to %s", m.name(), text.Number(m.from, 7), text.Number(m.end(), 7))
	ends := ""
	if m.seen && !math.IsNaN(m.vanishes) {
		ends = "; the equilibrium ends at about " + text.Number(m.vanishes, 5)
	}
	switch found := len(m.events); {
	case err != nil:
		return nil, fmt.Errorf("%w, having found %s", err, text.Count(found, "crossing"))
	case !m.seen:
		return nil, fmt.Errorf("%w, since no equilibrium with a valid linearization was found for %s", ErrNoCrossing, span)
	case found > 0:
		return nil, fmt.Errorf("%w number %d for %s, only %s%s", ErrNoCrossing, k, span, text.Count(found, "crossing"), ends)
	}
	return nil, fmt.Errorf("%w of the imaginary axis for %s%s", ErrNoCrossing, span, ends)
}

func newMarch(ctx context.Context, b *model.Binding, params []float64, param int, from, to float64) (*march, error) {
	if b.System == nil {
		return nil, errors.New("there is no model")
	}
	if b.Vars[param].Tie != nil || math.IsNaN(from) || math.IsNaN(to) {
		var err error
		if b, err = b.Release(b.Vars[param].Name); err != nil {
			return nil, err
		}
	}
	v := b.Vars[param]
	declared := v.Box()
	if math.IsNaN(from) {
		from = declared.Lo
	}
	if math.IsNaN(to) {
		to = declared.Hi
	}
	if !(from < to) {
		return nil, fmt.Errorf("the range of %s from %s to %s is empty", v.Name, text.Number(from, 7), text.Number(to, 7))
	}
	var skipped []float64
	switch {
	case math.IsInf(from, -1):
		from = min(-farthest, 1e3*to)
		skipped = []float64{1e6 * from, 1e30 * from}
	case from == declared.Lo && v.LoOpen:
		skipped = []float64{from + 1e-6*nearest, from + 1e-30*nearest}
		from += min(nearest*max(math.Abs(from), 1), 1e-9*(to-from))
	}
	w, err := newPath(ctx, b, params, param)
	return &march{path: w, from: from, to: to, skipped: skipped}, err
}
