package dynamics

import (
	"fmt"
	"math"

	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/interval"
)

func (m *margin) atRest(e *rest, k *track) ruling {
	share := 1e-9
	if m.isStable(e) == evidence.Unknown {
		share = 1e-4 // Newton's method finds a multiple root only roughly
	}
	inputs := []float64{0}
	for _, state := range m.states {
		inputs = append(inputs, e.x[state])
	}
	value, doubt := m.at(inputs, func(_ int, x float64) float64 { return share * x })
	switch {
	case m.timed || !interval.Finite(value+doubt):
		return ruling{}
	case value > doubt:
		return rule(true, "the solution tends to %s, where the statement holds", m.spell(e.x))
	case value < -doubt:
		return rule(false, "the solution tends to %s, where the statement fails by %.3g", m.spell(e.x), -value)
	case k != nil && len(k.epochs) > 0 && k.recent[len(k.logs)][0].lo > 0:
		return rule(true, "the statement holds as the solution tends to %s", m.spell(e.x))
	}
	return m.inTheLimit()
}

// inTheLimit judges a margin that tends to 0. That is what papers mean by a bound
// on a limit superior, and never a counterexample.
func (m *margin) inTheLimit() ruling {
	if m.open {
		return ruling{why: "the two sides of the statement become equal in the limit, where simulation cannot tell < from <="}
	}
	return rule(true, "the statement holds in the limit, where its two sides become equal")
}

func (m *margin) inMotion(k *track) ruling {
	signal := len(k.logs)
	var violation [windows]float64
	for w, e := range k.recent[signal] {
		violation[w] = -e.lo
	}
	t, settled := k.ends[len(k.ends)-1], k.settled(loose)
	switch {
	case math.IsNaN(violation[0]) && (settled || k.final):
		return ruling{why: fmt.Sprintf("the statement is undefined on the solution near t = %.6g", t)}
	case violation[0] < 0 && (settled || k.final && violation[0] < 0.9*violation[1]):
		return rule(true, "the statement holds from t = %.6g to %.6g, with a margin of at least %.3g", t/2, t, -violation[0])
	case !settled:
		return ruling{}
	}
	doubt := m.doubt(k)
	switch {
	case violation[0] <= doubt:
		return m.inTheLimit()
	case persists(violation, doubt, k.swings(signal)):
		return rule(false, "the statement still fails, by as much as %.4g, between t = %.6g and %.6g", violation[0], t/2, t)
	}
	return ruling{}
}

// doubt returns how much of the lowest margin in the last window the error of the
// run could account for. Errors are relative, except in a state that reaches 0.
func (m *margin) doubt(k *track) float64 {
	signal, epoch := len(k.logs), len(k.epochs)-1
	for epoch > len(k.epochs)-perWindow && k.epochs[epoch][signal].lo != k.recent[signal][0].lo {
		epoch--
	}
	_, doubt := m.at(k.lowest[epoch], func(state int, x float64) float64 {
		if e := k.recent[state][0]; !k.logs[state] && e.lo <= 0 {
			x = max(-e.lo, e.hi)
		}
		return 50 * k.tol * x
	})
	return doubt
}

func (m *margin) escaping(k *track, _ int) evidence.Truth {
	signal := len(k.logs)
	if k.current[signal].lo < 0 && (k.last[signal] < 0 || k.mature() && k.swings(signal)) && k.current[signal].lo <= k.recent[signal][1].lo {
		return evidence.False
	}
	return evidence.Unknown
}
