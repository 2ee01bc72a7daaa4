package functional

import (
	"fmt"
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/functional/meter"
)

// compare checks the derived rates against central differences of their functionals
// at one time. It returns what is wrong, or "".
func (t *trial) compare(time float64) string {
	n := len(t.Functionals)
	values, rates := t.values.New(t.fixed, t.memory), t.rates.New(t.fixed, t.memory)
	values.MaxWork, rates.MaxWork, rates.Wary = t.readings, t.readings, t.Past
	at := func(m *meter.Meter, time float64) []meter.Value {
		out := make([]meter.Value, n)
		m.At(time, 10*t.tol, out)
		return out
	}
	t.follow(values)
	t.follow(rates)
	mesh := t.run.Mesh()
	k, _ := slices.BinarySearch(mesh, time)
	k = max(1, min(k, len(mesh)-1))
	h := (mesh[k] - mesh[k-1]) / 32
	time = max(mesh[k-1]+2*h, min(time, mesh[k]-2*h)) // the rate may jump at the end of a step

	rate := at(rates, time)
	before, justBefore, justAfter, after := at(values, time-h), at(values, time-h/2), at(values, time+h/2), at(values, time+h)
	if values.Work > values.MaxWork {
		return ""
	}
	for i, r := range rate {
		wide, narrow := (after[i].X-before[i].X)/(2*h), (justAfter[i].X-justBefore[i].X)/h
		bend := math.Abs(after[i].X-justAfter[i].X-justBefore[i].X+before[i].X) / h // large at a corner
		doubt := math.Abs(wide-narrow) + (justAfter[i].Err+justBefore[i].Err)/h + r.Err
		switch {
		case math.IsNaN(narrow):
			return fmt.Sprintf("the functional is undefined on the solution at t = %.4g", time)
		case math.Abs(narrow-r.X) > 10*doubt+bend+1e-4*math.Abs(r.X):
			return fmt.Sprintf("at t = %.4g the derived rate is %.6g, but differences of the functional give %.6g: it may not be continuous, or an integral may not converge", time, r.X, narrow)
		}
	}
	return ""
}

// disagreement compares at three early times. One miss may be a corner.
func (t *trial) disagreement() string {
	if len(t.Functionals) == 0 || t.end <= t.start {
		return ""
	}
	missed := false
	for _, share := range [...]float64{0.013, 0.057, 0.21} {
		why := t.compare(t.between(t.start, t.end, share))
		if why != "" && missed {
			return why
		}
		missed = missed || why != ""
	}
	return ""
}
