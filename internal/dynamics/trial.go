package dynamics

import (
	"errors"
	"fmt"
	"math"

	"github.com/erratum-go/erratum/internal/dde"
	"github.com/erratum-go/erratum/internal/evidence"
)

// An effort says how closely a solution is followed.
type effort struct {
	tol    float64
	radius float64 // the relative distance at which a stable equilibrium has caught it
	depth  float64 // the share of its size at which a fading state has died out
	work   int
	keep   float64 // as in dde.Options

	confirming bool    // this is the second run of a failure
	notBefore  float64 // the time before which nothing is judged
}

var (
	glance  = effort{tol: 1e-4, radius: 5e-3, depth: 1e-4, work: 12e3}
	study   = effort{tol: 1e-7, radius: 1e-5, depth: 1e-9, work: 3e5}
	retrial = effort{tol: 1e-10, radius: 1e-6, depth: 1e-12, confirming: true}
)

// An outcome is what became of one history.
type outcome struct {
	ruling
	suspect bool // it is undecided, but looked like a failure
	time    float64
	work    int
	warning string
}

// strayed reports whether the solution left the positive range, as an inconsistent
// history makes it. It is then no counterexample to a theorem about positive ones.
func (o outcome) strayed() bool { return o.warning != "" }

// follow runs one history until the goal is decided or the budget is spent.
func (s *scene) follow(g goal, in Initial, e effort) outcome {
	m, _ := g.(*margin)
	k, err := s.newTrack(in, m, e)
	if err != nil {
		return outcome{ruling: ruling{why: err.Error()}}
	}
	var o outcome
	if at := k.startsAtRest(); at != nil {
		o.ruling = g.atRest(at, nil)
	}
	for o.why == "" {
		k.advance()
		o.ruling, o.suspect = k.judge(g)
	}
	o.time, o.work = k.run.Time(), k.run.Work()
	o.warning = k.signs.Warning()
	return o
}

// judge rules on the run so far. It gives a reason, at least, if the run is final.
func (k *track) judge(g goal) (r ruling, suspect bool) {
	t := k.run.Time()
	if state := k.escaped(); state >= 0 {
		why := fmt.Sprintf("%s grows without bound", k.sys.States[state])
		if k.failure != nil {
			why = k.failure.Error()
		}
		return ruling{g.escaping(k, state), why}, false
	}
	var failure *dde.Error
	spent := k.failure == nil || errors.As(k.failure, &failure) && (failure.Cause == dde.Budget || failure.Cause == dde.Underflow)
	switch {
	case !spent:
		return ruling{why: k.failure.Error()}, false
	case t < k.notBefore && !k.final:
		return r, false
	case t >= k.notBefore/2 && t >= k.schedule:
		r = k.weigh(g)
	}
	if r.truth == evidence.False && !k.caught && (!k.long() || k.find(k.creeps) >= 0) {
		r, suspect = ruling{}, true
	}
	if r.truth == evidence.True && !k.caught && !k.quick && !k.final {
		if time, _ := k.patience(); t < time {
			r = ruling{}
		}
	}
	if r.why == "" && k.final {
		r.why = fmt.Sprintf("the solution has not settled by t = %.6g, where the budget ends", t)
		if time, _ := k.patience(); !k.quick && time > t {
			r.why += fmt.Sprintf("; the slowest known time scale calls for t = %.6g", time)
		}
	}
	return r, suspect
}

// weigh asks the goal about the equilibrium that has caught the solution, or else
// about its motion. Near an unstable equilibrium it waits: however still the
// solution is there, it is passing by, or rounding holds it.
func (k *track) weigh(g goal) ruling {
	k.caught = false
	if e := k.resting(); e != nil {
		switch stable := k.isStable(e); {
		case stable == evidence.True || k.confined(e):
			if r := g.atRest(e, k); r.why != "" {
				k.caught = true
				return r
			}
		case stable == evidence.False && k.final:
			return ruling{why: fmt.Sprintf("the solution stays too close to the unstable equilibrium %s to tell whether it leaves", k.spell(e.x))}
		case stable == evidence.False:
			return ruling{}
		}
	}
	if !k.mature() {
		return ruling{}
	}
	return g.inMotion(k)
}

// confirm repeats a run that failed or looked like it, a thousand times as
// accurately and four times as long.
func (s *scene) confirm(g goal, in Initial, first outcome) outcome {
	e := retrial
	e.notBefore, e.work = 4*first.time, min(12*first.work+1e6, 2e7)
	second := s.follow(g, in, e)
	second.work += first.work
	second.suspect = second.truth == evidence.Unknown
	return second
}

// isPositive reports whether initial data belong to a theorem about positive
// solutions, as far as samples show.
func (s *scene) isPositive(in Initial) bool {
	run, err := dde.New(s.problem(in), dde.Options{Tol: dde.MaxTol})
	if err != nil {
		return false
	}
	times, _ := run.Pieces(-s.memory, 0)
	for j := range 256 {
		times = append(times, -s.memory*float64(j)/256)
	}
	for i := range s.sys.States {
		least := math.Inf(1)
		for _, t := range times {
			if x := run.Value(i, t); x < least {
				least = x
			}
		}
		if least < 0 || !(run.Value(i, 0) > 0) {
			return false
		}
	}
	return true
}
