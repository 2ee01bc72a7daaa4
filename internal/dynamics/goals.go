package dynamics

import (
	"fmt"
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/evidence"
)

// A goal is what a statement asks of one solution.
type goal interface {
	// atRest judges a solution that tends to e. The track is nil for the constant one.
	atRest(e *rest, k *track) ruling
	// inMotion judges by the recent windows, which are filled. The caller makes
	// sure that the run is long enough.
	inMotion(k *track) ruling
	// escaping judges a solution of which a state grows beyond every bound.
	escaping(k *track, state int) evidence.Truth
}

// A ruling is a truth with the clause behind it. The zero ruling says to run on.
type ruling struct {
	truth evidence.Truth
	why   string
}

func rule(holds bool, format string, args ...any) ruling {
	return ruling{evidence.Of(holds), fmt.Sprintf(format, args...)}
}

func (s *scene) tendsTo(e *rest, holds bool) ruling {
	return rule(holds, "the solution tends to %s", s.spell(e.x))
}

// describe says what a state does in the last window.
func (k *track) describe(state int) string {
	name, e, t := k.sys.States[state], k.natural(state, k.recent[state][0]), k.ends[len(k.ends)-1]
	switch {
	case k.faded(state):
		return fmt.Sprintf("%s dies out, and is below 1e%.0f at t = %.6g", name, math.Ceil(k.level(state, 0)/math.Ln10), t)
	case k.oscillating(state):
		return fmt.Sprintf("%s still swings between %.5g and %.5g at t = %.6g", name, e.lo, e.hi, t)
	}
	return fmt.Sprintf("%s stays at %.6g up to t = %.6g", name, e.hi, t)
}

// oscillating reports whether a state swings by more than the error of the run.
func (k *track) oscillating(state int) bool {
	e := k.natural(state, k.recent[state][0])
	return k.swings(state) && !k.fading(state) && e.hi-e.lo > 100*k.tol*max(-e.lo, e.hi)
}

// find returns the first state that passes a test, or −1.
func (k *track) find(test func(state int) bool) int {
	for i := range k.logs {
		if test(i) {
			return i
		}
	}
	return -1
}

// convergence asks that the solution tend to the target.
type convergence struct{ *scene }

func (g convergence) atRest(e *rest, _ *track) ruling {
	if e == g.target {
		return g.tendsTo(e, true)
	}
	if g.isStable(g.target) == evidence.Unknown && slices.EqualFunc(e.x, g.target.x, func(a, b float64) bool { return math.Abs(a-b) <= 1e-3*math.Abs(b) }) {
		return ruling{} // a multiple root, which Newton's method finds only roughly
	}
	return rule(false, "the solution tends to %s instead", g.spell(e.x))
}

func (g convergence) inMotion(k *track) ruling {
	var away [windows]float64
	for w := range away {
		away[w] = k.distance(g.target, func(i int) extent { return k.natural(i, k.recent[i][w]) })
	}
	stable := g.isStable(g.target)
	if stable != evidence.False && shrinks(away, 0.85) && (away[0] <= k.radius || k.final && away[0] <= 0.05) {
		return rule(true, "the solution closes in on %s, to within %.1g of its size", g.spell(g.target.x), away[0])
	}
	// A motion beside a stable equilibrium must repeat itself: an irregular one may end there yet.
	tolerance := loose
	if stable != evidence.False && !k.quick {
		tolerance = strict
	}
	if !k.settled(tolerance) || !persists(away, 100*k.tol, k.find(k.swings) >= 0) {
		return ruling{}
	}
	farthest := k.find(func(i int) bool {
		e, x := k.natural(i, k.recent[i][0]), g.target.x[i]
		return max(e.hi-x, x-e.lo)/g.unit(g.target, i) == away[0]
	})
	return ruling{evidence.False, k.describe(farthest)}
}

func (convergence) escaping(*track, int) evidence.Truth { return evidence.False }

// oscillation asks that some state keep oscillating.
type oscillation struct{ *scene }

func (g oscillation) atRest(e *rest, _ *track) ruling { return g.tendsTo(e, false) }

func (oscillation) inMotion(k *track) ruling {
	if !k.settled(loose) {
		return ruling{}
	}
	if i := k.find(k.oscillating); i >= 0 && (k.quick || k.final || k.long()) {
		// A decay too slow to show is no oscillation that lasts.
		if time, _ := k.patience(); k.run.Time() < time {
			return ruling{}
		}
		return ruling{evidence.True, k.describe(i)}
	}
	moves := func(i int) bool {
		e := k.natural(i, k.recent[i][0])
		return !k.faded(i) && e.hi-e.lo > 10*k.tol*max(-e.lo, e.hi)
	}
	if k.find(moves) >= 0 {
		return ruling{}
	}
	return rule(false, "the solution comes to rest: %s", k.describe(0))
}

func (oscillation) escaping(k *track, state int) evidence.Truth {
	if k.mature() && k.swings(state) && k.recent[state][0].lo < 0 && !k.logs[state] {
		return evidence.True
	}
	return evidence.Unknown
}

// persistence asks that every state stay away from 0.
type persistence struct{ *scene }

func (g persistence) atRest(e *rest, _ *track) ruling { return g.tendsTo(e, slices.Min(e.x) > 0) }

func (persistence) inMotion(k *track) ruling {
	settled := k.settled(loose)
	if i := k.find(k.faded); settled && i >= 0 {
		return ruling{evidence.False, k.describe(i)}
	}
	negative := func(i int) bool { e := k.recent[i][0]; return !k.logs[i] && e.lo < -100*k.tol*math.Abs(e.hi) }
	if i := k.find(negative); settled && i >= 0 {
		return ruling{evidence.False, k.describe(i)}
	}
	sinks := func(i int) bool {
		now, before := k.recent[i][0].lo, k.recent[i][1].lo
		if k.logs[i] {
			return now < before-0.1 || now < before && !k.swings(i)
		}
		return now <= 0 || now < 0.9*before || now < before && !k.swings(i)
	}
	// The lows of a state that is not a logarithm can sink without moving against its range.
	dips := func(i int) bool { return !k.logs[i] && !(k.recent[i][0].lo > max(0, k.recent[i][1].lo/2)) }
	if settled && k.find(dips) < 0 || k.final && k.find(sinks) < 0 {
		return rule(true, "no state sinks towards 0 up to t = %.6g", k.run.Time())
	}
	return ruling{}
}

func (persistence) escaping(k *track, state int) evidence.Truth {
	if !k.logs[state] && k.last[state] < 0 {
		return evidence.False
	}
	return evidence.Unknown
}

// extinction asks that one state tend to 0.
type extinction struct {
	*scene
	state int
}

func (g extinction) atRest(e *rest, _ *track) ruling { return g.tendsTo(e, e.x[g.state] == 0) }

func (g extinction) inMotion(k *track) ruling {
	if k.settled(loose) {
		return ruling{evidence.Of(k.faded(g.state)), k.describe(g.state)}
	}
	recovers := func(i int) bool { return k.level(i, 0) > k.level(i, 1)+0.1 }
	if k.final && k.fading(g.state) && k.find(recovers) < 0 {
		return rule(true, "%s falls steadily up to t = %.6g", g.sys.States[g.state], k.run.Time())
	}
	return ruling{}
}

func (g extinction) escaping(k *track, state int) evidence.Truth {
	switch {
	case state == g.state:
		return evidence.False
	case k.mature() && k.faded(g.state):
		return evidence.True
	}
	return evidence.Unknown
}
