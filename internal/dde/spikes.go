package dde

// maxSpikeCuts bounds the steps of a run that are shortened for a hump. So many come
// from a function whose argument is only rounding noise.
const maxSpikeCuts = 2000

// spikes watches the functions of the states along each trial step.
type spikes struct {
	*watcher
	cuts int
}

func (r *Run) watchStates() error {
	list, err := r.program.spikes()
	if err != nil || len(list.code.Outputs) == 0 {
		return err
	}
	r.spikes = &spikes{watcher: list.watcher(r.fixed)}
	θ, y := []float64{0}, make([]float64, len(r.y))
	r.spikes.inputs = func(t float64) []float64 {
		θ[0] = (t - r.t) / r.length
		for i := range y {
			y[i] = r.trial[i].at(θ[0])
		}
		r.work++
		r.load(θ)
		r.place(0, y)
		return r.inputs
	}
	return nil
}

// shorten returns the length of the trial step, or less if it passes over a hump or
// a cliff. A nil s sees none.
func (s *spikes) shorten(r *Run, end float64) float64 {
	h := end - r.t
	if s == nil || s.cuts == maxSpikeCuts {
		return h
	}
	cut, _ := s.cut(r.t, end, false)
	if shorter := max(cut-r.t, 1e-12*end); shorter < 0.999*h {
		s.cuts++
		return min(shorter, 0.9*h)
	}
	return h
}
