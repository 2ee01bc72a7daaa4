package dde

// A lag is one positive delay, with the states that are read through it.
type lag struct {
	delay  float64
	taps   []tap
	cursor int  // the past step that it read last
	inside bool // shorter than the trial step
}

// A tap is a delayed state and its place among the taps.
type tap struct{ state, index int }

// slots is how many times in a step can be loaded at once.
const slots = stages

// begin prepares for a trial step of length h.
func (r *Run) begin(h float64) {
	r.length, r.overlaps = h, false
	for i := range r.lags {
		l := &r.lags[i]
		l.inside = l.delay < h-2*blur(r.t+h) && r.past.steps() > 0
		r.overlaps = r.overlaps || l.inside
	}
}

// shortLags returns how many lags are shorter than the trial step.
func (r *Run) shortLags() int {
	n := 0
	for i := range r.lags {
		if r.lags[i].inside {
			n++
		}
	}
	return n
}

// within returns the time at the fraction θ of the step, less delay. It stays a
// few roundings inside the step, so that a jump at either end is seen from the
// correct side.
func (r *Run) within(θ, delay float64) float64 {
	margin := min(2*blur(r.t+r.length+delay), r.length/4)
	return r.t - delay + max(margin, min(θ*r.length, r.length-margin))
}

// load looks up the delayed states for the given fractions of the step, one
// slot for each.
//
// Through a delay that is shorter than the step it stores p(t − τ) − p(t), for
// the guess p in r.trial, and derive adds that to the stage. The step then
// solves an ordinary equation that is right when the guess is, and each pass
// gains a factor of about Lτ instead of Lh: a tiny delay costs next to nothing.
func (r *Run) load(fractions []float64) {
	if r.program.timed {
		for slot, θ := range fractions {
			r.clock[slot] = r.within(θ, 0)
		}
	}
	for i := range r.lags {
		if l := &r.lags[i]; l.inside || r.t-l.delay <= 4*blur(r.t+r.length) {
			r.loadWithCare(l, fractions)
		} else {
			r.loadPast(l, fractions)
		}
	}
}

// loadPast is load for a lag that reads only earlier steps.
func (r *Run) loadPast(l *lag, fractions []float64) {
	p, k := &r.past, l.cursor
	for first := 0; first < len(fractions); {
		// The times from first up to end lie in one past step.
		k = p.walk(k, r.t+(fractions[first]*r.length-l.delay))
		limit, end := (p.times[k+1]-r.t+l.delay)/r.length, first+1
		for end < len(fractions) && fractions[end] <= limit && fractions[end] >= fractions[first] {
			end++
		}
		from, ratio := (r.t-p.times[k]-l.delay)*p.inverse[k], r.length*p.inverse[k]
		for _, tap := range l.taps {
			p.polys[k*p.width+tap.state].read(r.delayed[tap.index][first:end], fractions[first:end], from, ratio)
		}
		first = end
	}
	l.cursor = k
	for _, tap := range l.taps {
		if origin := r.origin[tap.state]; origin != 0 {
			values := r.delayed[tap.index][:len(fractions)]
			for slot, u := range values {
				values[slot] = origin * exp(u)
			}
		}
	}
}

// loadWithCare is load for a lag that may read the history or the step itself.
func (r *Run) loadWithCare(l *lag, fractions []float64) {
	p := &r.past
	for slot, θ := range fractions {
		offset := θ*r.length - l.delay
		if l.inside && offset > 0 {
			for _, tap := range l.taps {
				guess := &r.trial[tap.state]
				r.delayed[tap.index][slot] = guess.rise(offset/r.length) - guess.rise(θ)
			}
			continue
		}
		if s := r.within(θ, l.delay); !l.inside && (s < 0 || p.steps() == 0) {
			values := r.history.at(min(s, 0))
			for _, tap := range l.taps {
				r.delayed[tap.index][slot] = values[tap.state]
			}
			continue
		}
		l.cursor = p.walk(l.cursor, r.t+offset)
		k := l.cursor
		at := (r.t - p.times[k] + offset) * p.inverse[k]
		for _, tap := range l.taps {
			y := p.polys[k*p.width+tap.state].at(at)
			if l.inside {
				r.delayed[tap.index][slot] = y - r.trial[tap.state].at(θ)
			} else {
				r.delayed[tap.index][slot] = r.natural(tap.state, y)
			}
		}
	}
}

// loadStart loads slot 0 for the start of the step.
func (r *Run) loadStart() {
	for i, y := range r.y {
		r.trial[i] = poly{y}
	}
	r.load([]float64{0})
}

// isLog reports whether coordinate i is the logarithm of a state.
func (r *Run) isLog(i int) bool { return i < len(r.origin) && r.origin[i] != 0 }

// natural returns the value of a state from its coordinate.
func (r *Run) natural(state int, y float64) float64 {
	if origin := r.origin[state]; origin != 0 {
		return origin * exp(y)
	}
	return y
}
