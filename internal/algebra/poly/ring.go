// Package poly is exact arithmetic on sparse polynomials and rational functions
// over Q in numbered variables: gcd, factors, resultants and real roots.
//
// Values are immutable. Every operation that can be costly is a method of a
// Ring, which counts work, and must be called inside Ring.Within.
package poly

import "context"

// Ring holds a work budget and the factors met so far. One unit of work is
// about one operation on a term. A Ring serves one goroutine.
type Ring struct {
	ctx         context.Context
	used, limit int
	nextPoll    int
	factors     []*Factor
	factored    map[string]Frac
}

// exhausted is the panic that unwinds to the nearest Within.
type exhausted struct{}

const pollEvery = 1 << 14

// NewRing returns a ring that may do the given amount of work in all.
func NewRing(ctx context.Context, budget int) *Ring {
	return &Ring{ctx: ctx, limit: budget, factored: map[string]Frac{}}
}

// Within runs f and reports whether it finished. It is cut short when it has
// done the given amount of work, when an enclosing budget is spent, when a
// degree passes MaxDegree, or when the context is cancelled.
func (r *Ring) Within(work int, f func()) (finished bool) {
	outer := r.limit
	r.limit = r.used + min(work, r.Left())
	defer func() {
		r.limit = outer
		if p := recover(); p != nil && p != (exhausted{}) {
			panic(p)
		}
	}()
	r.Spend(1)
	f()
	return true
}

// Try is Within for a test, which fails if it does not finish.
func (r *Ring) Try(work int, test func() bool) (passed bool) {
	r.Within(work, func() { passed = test() })
	return passed
}

// Left returns the work that the innermost budget still allows.
func (r *Ring) Left() int { return max(r.limit-r.used, 0) }

// Spend counts work that is about to be done.
func (r *Ring) Spend(work int) {
	if work > r.limit-r.used {
		r.used = max(r.used, r.limit)
		GiveUp()
	}
	r.used += work
	if r.used >= r.nextPoll {
		if r.ctx.Err() != nil {
			GiveUp()
		}
		r.nextPoll = r.used + pollEvery
	}
}

// GiveUp ends the innermost Within as if its budget were spent.
func GiveUp() { panic(exhausted{}) }

// Power returns aⁿ. A negative n needs a ≠ 0.
func (r *Ring) Power(a Q, n int) Q {
	if n < 0 {
		a, n = Int(1).Quo(a), -n
	}
	result := Int(1)
	for ; n > 0; n /= 2 {
		r.Spend(a.Cost())
		if n%2 == 1 {
			result = result.Mul(a)
		}
		if n > 1 {
			a = a.Mul(a)
		}
	}
	return result
}
