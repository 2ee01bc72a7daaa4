package dynamics

import (
	"errors"
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/dde"
	"github.com/erratum-go/erratum/internal/evidence"
)

// A run is cut into epochs that grow geometrically. A window is the epochs of
// one doubling of the time, so that exponential decay, algebraic decay, a steady
// drift and a settled motion each leave their own pattern in the windows' extremes.
const (
	perWindow  = 4   // epochs
	windows    = 4   // that a judgement looks at
	maxEpochs  = 160 // 2⁴⁰ times the first
	perStep    = 3   // samples
	firstSteps = 6   // that set the time scale, if the delays are shorter
)

// An extent is the range of a signal over some time.
type extent struct {
	lo, hi float64
	turns  int // changes of direction
}

var nothing = extent{lo: math.Inf(1), hi: math.Inf(-1)}

func (e extent) join(f extent) extent {
	return extent{min(e.lo, f.lo), max(e.hi, f.hi), e.turns + f.turns}
}

// A track follows one solution and keeps the extents of its signals: each state,
// as a logarithm if it is positive and keeps its sign, and then the margin of a
// statement, if there is one.
type track struct {
	*scene
	effort
	run    *dde.Run
	signs  *SignWatch
	margin *margin
	logs   []bool // by state

	ends    []float64  // of the epochs
	epochs  [][]extent // by epoch and signal
	current []extent
	last    []float64 // sample of each signal
	rising  []bool

	recent  [][windows]extent // by signal, newest first
	caught  bool              // the last ruling was about an equilibrium
	final   bool              // the run can go no further
	failure error             // why, unless it has reached the last epoch
}

func (s *scene) newTrack(in Initial, m *margin, e effort) (*track, error) {
	p, options := s.problem(in), dde.Options{Tol: e.tol, MaxWork: e.work, Keep: e.keep}
	signals := len(s.sys.States)
	if m != nil {
		options.Keep, signals = max(e.keep, m.reach), signals+1
	}
	run, err := dde.New(p, options)
	if err != nil {
		return nil, err
	}
	k := &track{
		scene: s, effort: e, run: run, signs: WatchSigns(p, run, e.tol), margin: m,
		current: slices.Repeat([]extent{nothing}, signals), last: make([]float64, signals),
		rising: make([]bool, signals), recent: make([][windows]extent, signals),
	}
	for i := range s.sys.States {
		k.logs = append(k.logs, run.KeepsSign(i) && run.Value(i, 0) > 0)
	}
	k.sample(0)
	return k, nil
}

// advance runs through one more epoch.
func (k *track) advance() {
	visit := func(from, to float64) bool {
		for j := 1; j < perStep; j++ {
			k.sample(from + (to-from)*float64(j)/perStep)
		}
		k.sample(to)
		k.signs.Look(to)
		return true
	}
	if len(k.ends) == 0 {
		k.failure = k.run.Follow(k.ctx, 1e9, func(from, to float64) bool {
			return visit(from, to) && (k.run.Steps < firstSteps || to < k.memory)
		})
	} else {
		k.failure = k.run.Follow(k.ctx, k.run.Time()*math.Pow(2, 1.0/perWindow), visit)
	}
	if k.failure == nil {
		k.failure = k.ctx.Err()
	}
	if k.final = k.failure != nil || len(k.ends) >= maxEpochs; k.failure != nil {
		return
	}
	k.ends, k.epochs = append(k.ends, k.run.Time()), append(k.epochs, slices.Clone(k.current))
	for signal, last := range k.last {
		k.current[signal] = extent{lo: last, hi: last}
		for w := range windows {
			end := len(k.epochs) - w*perWindow
			k.recent[signal][w] = k.over(signal, end-perWindow, end)
		}
	}
}

func (k *track) sample(t float64) {
	for signal := range k.current {
		var v float64
		switch {
		case signal == len(k.logs):
			v = k.margin.along(k.run, t)
		case k.logs[signal]:
			v = k.run.Log(signal, t)
		default:
			v = k.run.Value(signal, t)
		}
		e := &k.current[signal]
		e.lo, e.hi = min(e.lo, v), max(e.hi, v)
		if rising := v > k.last[signal]; rising != k.rising[signal] {
			k.rising[signal] = rising
			e.turns++
		}
		k.last[signal] = v
	}
}

// over joins the epochs from first up to end.
func (k *track) over(signal, first, end int) extent {
	e := nothing
	for i := max(first, 0); i < end; i++ {
		e = e.join(k.epochs[i][signal])
	}
	return e
}

// natural returns the extent of a state's value, given that of its signal.
func (k *track) natural(state int, e extent) extent {
	if k.logs[state] {
		e.lo, e.hi = math.Exp(e.lo), math.Exp(e.hi)
	}
	return e
}

// mature reports whether every window is filled.
func (k *track) mature() bool { return len(k.epochs) > windows*perWindow }

// long reports whether the run has outlasted every time scale that is known.
func (k *track) long() bool {
	time, neutral := k.patience()
	return k.run.Time() >= time && (!neutral || k.confirming)
}

// resting returns the equilibrium that the solution has been close to for as long
// as the system remembers, or nil.
func (k *track) resting() *rest {
	end := len(k.epochs)
	first := end - 1
	for first > 0 && k.ends[first-1] > k.run.Time()-k.memory {
		first--
	}
	if first <= 0 {
		return nil
	}
	extents, now, guess := make([]extent, len(k.logs)), make([]float64, len(k.logs)), make([]float64, len(k.logs))
	for i := range extents {
		e := k.natural(i, k.over(i, first, end))
		size := max(-e.lo, e.hi)
		extents[i], now[i] = e, e.lo/2+e.hi/2
		if size > k.radius*k.size[i] {
			if guess[i] = now[i]; e.hi-e.lo > 2*k.radius*size {
				return nil
			}
		}
	}
	holds := func(e *rest) bool {
		return e != nil && k.distance(e, func(i int) extent { return extents[i] }) <= k.radius
	}
	if i := slices.IndexFunc(k.rests, func(e *rest) bool { return holds(e) && k.isStable(e) == evidence.True }); i >= 0 {
		return k.rests[i]
	}
	var found *rest
	for _, x := range [][]float64{now, guess} {
		if e := k.settle(x); holds(e) && (found == nil || k.isStable(found) != evidence.True) {
			found = e
		}
	}
	return found
}

// distance returns how far the extents of the states reach from an equilibrium,
// relative to it.
func (k *track) distance(e *rest, extents func(state int) extent) float64 {
	d := 0.0
	for i, x := range e.x {
		span := extents(i)
		d = max(d, max(span.hi-x, x-span.lo)/k.unit(e, i))
	}
	return d
}

// startsAtRest returns the equilibrium that the history is, to rounding, or nil.
// If it is unstable, a run would only show the rounding grow.
func (k *track) startsAtRest() *rest {
	start := make([]float64, len(k.logs))
	for i := range start {
		start[i] = k.run.Value(i, 0)
	}
	if !k.run.StartsConstant() {
		return nil
	}
	e := k.settle(start)
	if e == nil || !slices.EqualFunc(e.x, start, func(a, b float64) bool { return math.Abs(a-b) <= 1e-14*math.Abs(a) }) {
		return nil
	}
	return e
}

// confined reports whether the solution lies in the face of the orthant that
// holds e, where it may tend to e although e repels what is outside.
func (k *track) confined(e *rest) bool {
	absent := false
	for i, x := range e.x {
		if whole := k.natural(i, k.over(i, 0, len(k.epochs))); !k.logs[i] && whole.lo == 0 && whole.hi == 0 {
			absent = true
		} else if x == 0 && !k.fading(i) {
			return false
		}
	}
	return absent && k.mature() && k.distance(e, func(i int) extent { return k.natural(i, k.recent[i][1].join(k.recent[i][0])) }) <= k.radius
}

// escaped returns the state that has grown beyond every bound, or −1. To pass
// the range of float64 is not that by itself: a transient can.
func (k *track) escaped() int {
	var failure *dde.Error
	if errors.As(k.failure, &failure) && (failure.Cause == dde.BlowUp || failure.Cause == dde.Overflow && k.outlasts()) {
		return slices.Index(k.sys.States, failure.State)
	}
	for i := range k.logs {
		if k.final && k.failure == nil && k.level(i, 0) > k.level(i, 1)+0.2 && k.level(i, 1) > k.level(i, 2)+0.2 {
			return i
		}
	}
	return -1
}

// outlasts reports whether growth has gone on past every known time scale, and
// is not slowing down.
func (k *track) outlasts() bool {
	if !k.mature() || !k.long() {
		return false
	}
	for i := range k.logs {
		growing := k.level(i, 0)-k.level(i, 1) >= 1.9*(k.level(i, 1)-k.level(i, 2)) && k.level(i, 0) > k.level(i, 1)+1
		if !growing && !k.fading(i) && !k.holdsStill(i, loose) {
			return false
		}
	}
	return true
}
