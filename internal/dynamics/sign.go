package dynamics

import (
	"fmt"
	"slices"

	"github.com/erratum-go/erratum/internal/dde"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/tree"
)

// SignWatch notices when a state leaves the positive range in a way that an
// inconsistent history can explain: it was not negative at first, and its
// equation subtracts what the past put in.
type SignWatch struct {
	problem dde.Problem
	run     *dde.Run
	slack   float64
	peak    []float64 // by state; negative if it is not watched
	state   int       // the first to leave, or −1
	time    float64
	advice  string
}

// WatchSigns returns a watch on a run of p at the tolerance tol, which has not
// taken a step yet.
func WatchSigns(p dde.Problem, run *dde.Run, tol float64) *SignWatch {
	w := &SignWatch{problem: p, run: run, slack: 30 * tol, state: -1, peak: make([]float64, len(p.System.States))}
	for i, mixed := range model.Memo(p.System, mixedTimes) {
		if w.peak[i] = run.Value(i, 0); !mixed || run.KeepsSign(i) {
			w.peak[i] = -1
		}
	}
	return w
}

type mixing []bool

// mixedTimes says which equations read the past and also another state's present,
// or the states at two past times, as one that counts a stage must.
func mixedTimes(sys *model.System) mixing {
	mixed := make(mixing, len(sys.States))
	for i, f := range sys.Flat {
		sources := map[string]bool{}
		for _, tap := range sys.Taps {
			if tap.State != i && tree.Mentions(f, tap.Name) {
				sources[fmt.Sprint(tap.Lag)] = true
			}
		}
		for _, c := range sys.Convolutions {
			if tree.Mentions(f, c.Name) {
				sources[c.Name] = true
			}
		}
		mixed[i] = len(sources) > 1
	}
	return mixed
}

// Look examines the solution at time t.
func (w *SignWatch) Look(t float64) {
	for i, peak := range w.peak {
		if peak < 0 || w.state >= 0 {
			continue
		}
		x := w.run.Value(i, t)
		if w.peak[i] = max(peak, x); x < -w.slack*peak {
			w.state, w.time = i, t
		}
	}
}

// Warning returns sentences that say what happened and what to do, or "".
func (w *SignWatch) Warning() string {
	if w.state < 0 {
		return ""
	}
	sys := w.problem.System
	name := sys.States[w.state]
	if w.advice == "" {
		w.advice = "If it is a population, the history may be inconsistent with the model: check the integral condition on its initial value."
		start := make([]float64, len(sys.States))
		for i := range start {
			start[i] = w.run.Value(i, 0)
		}
		stages := stagesOf(sys, w.problem.Params, sizes(start, len(start)))
		if k := slices.IndexFunc(stages, func(s *stage) bool { return s.state == w.state }); k >= 0 {
			w.advice = fmt.Sprintf("The history is inconsistent with the model, whose integral condition asks for start = { %s = %.7g }.", name, stages[k].required(w.run))
		}
	}
	return fmt.Sprintf("The state %s is negative by t = %.4g. %s", name, w.time, w.advice)
}
