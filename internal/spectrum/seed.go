package spectrum

import (
	"cmp"
	"errors"
	"slices"
)

// seed is a point on a line, with the root that Newton's method predicts from it.
type seed struct {
	guess    complex128
	distance float64
}

// explore counts the roots of one block right of a line, and runs Newton's method
// from where the line passed nearest to roots not yet found. It reports false
// if the count failed.
func (s *search) explore(b *block, sigma float64) (count int, ok bool) {
	if b.complete() {
		return b.knownRightOf(sigma), true
	}
	s.seeds = s.seeds[:0]
	sow := func(p *point) {
		step := reciprocal(deflate(b.logDeriv(p), p.z, b.roots, b.poles))
		s.seeds = append(s.seeds, seed{p.z - step, modulus(step)})
	}
	count, err := b.sweep(sigma, s.budget, func(p, _ *point) bool {
		sow(p)
		return len(s.seeds) < s.steps && s.budget.Spend(deflationCost(b.roots))
	})
	switch {
	case err == nil:
		sow(&b.here)
	case errors.Is(err, ErrOnLine):
		s.seeds = append(s.seeds, seed{guess: b.here.z})
	case errors.Is(err, ErrBudget):
		s.steps, s.daring = 2*s.steps, s.daring/8
	}
	poles, _ := b.polesRightOf(sigma)
	count += poles
	if err != nil || count > b.knownRightOf(sigma) || len(s.List) < s.want {
		s.refine(b, dips(s.seeds))
	}
	return count, err == nil
}

// dips returns the guesses of the seeds that are nearer to a root than their
// neighbours, nudged off the real axis so that they can reach complex roots.
func dips(seeds []seed) []complex128 {
	var guesses []complex128
	for i, s := range seeds {
		if (i == 0 || s.distance < seeds[i-1].distance) && (i == len(seeds)-1 || s.distance <= seeds[i+1].distance) {
			if imag(s.guess) == 0 {
				s.guess += complex(0, s.distance/4)
			}
			guesses = append(guesses, s.guess)
		}
	}
	return guesses
}

// collocate adds the roots that collocation at so many nodes leads to.
func (s *search) collocate(nodes int) {
	for _, b := range s.blocks {
		if b.complete() {
			continue
		}
		s.refine(b, slices.DeleteFunc(b.collocate(nodes, s.budget), func(z complex128) bool {
			return slices.ContainsFunc(b.roots, func(r Root) bool { return modulus(r.Z-z) < 1e-6*modulus(z) })
		}))
	}
}

// refine runs Newton's method from the rightmost guesses: enough for the roots
// that are wanted, and some to spare, since the guesses rank them only roughly.
func (s *search) refine(b *block, guesses []complex128) {
	slices.SortFunc(guesses, func(z, w complex128) int { return cmp.Compare(real(w), real(z)) })
	for i, z := range guesses {
		if i >= 2*s.want+4+min(len(guesses)/8, 64) && !(real(z) > s.beyond) || b.complete() {
			return
		}
		if r, ok := b.newton(z, b.roots, b.poles, s.budget); ok && real(r.Z)-r.Radius > s.Cut {
			b.add(r)
		}
	}
}
