package functional

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/dde"
	"github.com/erratum-go/erratum/internal/dynamics"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/functional/meter"
)

// An effort says how closely one history is followed.
type effort struct {
	tol      float64 // of the integrator
	steps    int     // past the start
	work     int     // the integrator's budget
	times    int     // at which a statement with integrals is read
	readings int     // the meter's budget
}

var (
	glance   = effort{tol: 1e-7, steps: 150, work: 4e4, times: 10, readings: 1e5}
	thorough = effort{tol: 1e-9, steps: 1000, work: 6e5, times: 48, readings: 2e6}
	scrutiny = effort{tol: 1e-12, steps: 12000, work: 6e6, times: 96, readings: 2e7}
)

// A trial is one solution, and what the statement does along it.
type trial struct {
	*scene
	effort
	in   dynamics.Initial
	run  *dde.Run
	cuts []float64 // where the history is not smooth
	end  float64   // up to which the solution counts

	rested  bool  // the solution has stopped moving
	failure error // that ended the run, other than the budget
	warning string
	met     bool // the guard was seen to hold

	truth   evidence.Truth
	why     string  // the truth is Unknown
	worst   reading // the violation
	since   float64 // the start of the stretch that was read
	until   float64 // the last time at which a lasting violation was seen
	unsound bool    // the statement or its functional is undefined, or is not what was derived
	suspect bool    // it fails, but that may pass
}

// Beyond these sizes, squares of states leave the range of float64.
const tiny, huge = 1e-120, 1e120

func (s *scene) newTrial(in dynamics.Initial, e effort) (*trial, error) {
	run, err := dde.New(s.problem(in), dde.Options{Tol: e.tol, MaxWork: e.work, Keep: math.Inf(1)})
	if err != nil {
		return nil, err
	}
	t := &trial{scene: s, effort: e, in: in, run: run}
	if s.sides.HasIntegrals() || s.values.HasIntegrals() {
		if pieces, err := run.Pieces(-4*s.span(), 0); err == nil && len(pieces) > 2 {
			t.cuts = pieces[max(1, len(pieces)-16) : len(pieces)-1]
		}
	}
	return t, nil
}

// advance follows the solution until a time, or until it has nothing more to show.
func (t *trial) advance(until float64) {
	states := t.states(0)
	anchor, anchored, idle := slices.Clone(states), 0.0, 0
	steps := 0
	var signs *dynamics.SignWatch
	if !t.signed {
		signs = dynamics.WatchSigns(t.problem(t.in), t.run, t.tol)
	}
	err := t.run.Follow(t.ctx, until, func(_, to float64) bool {
		moved := false
		for i := range states {
			states[i] = t.run.Value(i, to)
			moved = moved || math.Abs(states[i]-anchor[i]) > 30*t.tol*math.Abs(anchor[i])
		}
		if t.strays(signs, states, to) {
			return false
		}
		if t.end, idle = to, idle+1; moved {
			copy(anchor, states)
			anchored, idle = to, 0
		}
		t.rested = t.autonomous && idle >= 6 && to > 1.3*anchored+t.span() && to > t.start+2*t.span()
		if to > t.start {
			steps++
		}
		return !t.rested && steps < t.steps && t.representable(states)
	})
	if e, ok := errors.AsType[*dde.Error](err); !ok || e.Cause != dde.Budget {
		t.failure = err
	}
	t.meter.Work, t.meter.MaxWork = 0, t.readings
	t.follow(t.meter)
}

func (t *trial) follow(m *meter.Meter) {
	m.Follow(t.run, 4*t.tol, t.cuts)
	m.Floor = make([]float64, len(t.sys.States))
	for _, i := range t.stages { // a history meets its integral condition to nine digits
		m.Floor[i] = 2e-9 * math.Abs(t.run.Value(i, 0))
	}
}

func (t *trial) states(time float64) []float64 {
	x := make([]float64, len(t.sys.States))
	for i := range x {
		x[i] = t.run.Value(i, time)
	}
	return x
}

// strays reports whether a population has turned negative in a way that the
// statement is not to blame for, or is not about.
func (t *trial) strays(signs *dynamics.SignWatch, states []float64, time float64) bool {
	if signs == nil {
		return false
	}
	if signs.Look(time); signs.Warning() != "" {
		t.warning = signs.Warning()
		return true
	}
	for i, x := range states {
		if t.hasRate && x < 0 && t.run.Value(i, 0) >= 0 && -x > 30*t.tol*t.run.Value(i, 0) {
			t.warning = fmt.Sprintf("The state %s is negative by t = %.4g, and the solution counts only until then.", t.sys.States[i], time)
			return true
		}
	}
	return false
}

func (t *trial) representable(states []float64) bool {
	small := 0
	for _, x := range states {
		if x = math.Abs(x); x > huge || !t.signed && x > 0 && x < tiny {
			return false
		} else if x < tiny {
			small++
		}
	}
	return small < len(states) || t.run.Time() < t.start+t.span()
}

// read evaluates the statement, roughly if that shows that it holds.
func (t *trial) read(time float64) reading {
	var r reading
	for _, tol := range [...]float64{1e-3, 10 * t.tol} {
		if tol == 1e-3 && t.hasEquality {
			continue
		}
		t.meter.At(time, tol, t.out)
		if r = t.logic.read(t.out); r.score() > clearance || !t.sides.HasIntegrals() {
			break
		}
	}
	if t.eventually && !t.hasEquality && !r.resolved() { // the late stretch should reach as far as it can
		t.meter.Sharpen(t.out)
		r = t.logic.read(t.out)
	}
	t.met = t.met || t.guard == nil || t.guard.read(t.out).holds()
	if r.fails() && t.sides.HasIntegrals() && (t.recalls || t.eventually) {
		t.meter.Wary = true
		if t.meter.At(time, 10*t.tol, t.out); t.eventually && !t.hasEquality {
			t.meter.Sharpen(t.out)
		}
		r, t.meter.Wary = t.logic.read(t.out), false
		r.excused = !r.fails()
	}
	r.t = time
	return r
}

// count returns at how many times to read the statement.
func (t *trial) count() int {
	if t.sides.HasIntegrals() {
		return t.times
	}
	return max(4*t.times, 2*min(t.run.Steps, t.steps))
}

// between returns the time at a fraction of the steps from a to b.
func (t *trial) between(a, b, fraction float64) float64 {
	mesh := t.run.Mesh()
	i, _ := slices.BinarySearch(mesh, a)
	j, _ := slices.BinarySearch(mesh, b)
	k, part := math.Modf(fraction * float64(j-i+1))
	from, to := a, b
	if k > 0 {
		from = mesh[i+int(k)-1]
	}
	if i+int(k) < j {
		to = mesh[i+int(k)]
	}
	return from + part*(to-from)
}

// readAll reads the statement at increasing times, while the budget lasts.
func (t *trial) readAll(times []float64) []reading {
	readings := make([]reading, 0, len(times))
	for _, time := range times {
		r := t.read(time)
		if t.meter.Work > t.meter.MaxWork || t.ctx.Err() != nil {
			break
		}
		readings = append(readings, r)
	}
	return readings
}

// acquit judges readings among which none fails.
func (t *trial) acquit(readings []reading) {
	switch i := slices.IndexFunc(readings, reading.undefined); {
	case i >= 0:
		t.unsound = true
		t.why = fmt.Sprintf("the statement is undefined on the solution at t = %.4g", readings[i].t)
	case len(readings) == 0:
		t.why = "the budget for quadrature ran out"
	case t.warning != "" && !t.hasRate:
		t.why = t.cutShort()
	case slices.ContainsFunc(readings[len(readings)*3/4:], func(r reading) bool { return r.excused }):
		t.why = "the statement fails only by what the history contributes through a kernel, which does not fade faster than the solution"
	case !slices.ContainsFunc(readings, reading.holds):
		t.why = "the two sides differ by less than their numerical error, which is too large to call them equal"
		if readings[0].strict {
			t.why = "the two sides are equal within their numerical error, where simulation cannot tell < from <="
		}
	default:
		t.truth = evidence.True
	}
}

// cutShort says why the solution does not reach far enough.
func (t *trial) cutShort() string {
	switch {
	case t.warning != "":
		return "the solution leaves the positive range"
	case t.failure != nil:
		return t.failure.Error()
	}
	return fmt.Sprintf("the solution could be followed only to t = %.4g, and the statement applies from t = %.4g", t.end, t.start)
}

// horizon is a time that no budget reaches, unless the solution has all but stopped.
func (t *trial) horizon() float64 { return 1e12 * max(1, t.span()) }

// judge follows the solution and reads the statement along it.
func (t *trial) judge() {
	if t.advance(t.horizon()); t.eventually {
		t.judgeLate()
	} else {
		t.judgeThroughout()
	}
}
