package algebra

import (
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
)

// rebuilder puts normal forms through the constructors again, so that they
// profit from new signs, finer units and a solved variable.
type rebuilder struct {
	normalizer
	images  map[int]poly.Frac // by variable
	changed bool
}

func (n normalizer) rebuilder(pivot *sign.Pivot) *rebuilder {
	r := &rebuilder{normalizer: n, images: map[int]poly.Frac{}}
	if pivot != nil {
		r.images[pivot.Var] = pivot.Value
	}
	return r
}

// formula rebuilds a single fact, which is false if it is nowhere defined.
func (r *rebuilder) formula(f *formula) *formula {
	var a poly.Frac
	if !defined(func() { a = r.frac(f.fact.Frac) }) {
		r.changed = true
		return never
	}
	return has(a, f.fact.Set)
}

func (r *rebuilder) frac(a poly.Frac) poly.Frac {
	r.Spend(1 + len(a.Powers))
	moved := false
	for _, v := range slices.Backward(a.Vars()) {
		image := r.image(v)
		if image.Equal(r.atoms[v].frac) {
			continue
		}
		var ok bool
		if a, ok = r.Substitute(a, v, image); !ok {
			panic(nowhere{})
		}
		r.changed, moved = true, true
	}
	if moved {
		return r.tidy(a)
	}
	return a
}

func (r *rebuilder) image(v int) poly.Frac {
	image, ok := r.images[v]
	if a := r.atoms[v]; !ok && a.kind <= piAtom {
		return a.frac
	} else if !ok {
		image = r.build(a)
		r.images[v] = image
	}
	return image
}

func (r *rebuilder) build(a *atom) poly.Frac {
	u := r.frac(a.arg)
	if a.kind != logAtom && !u.IsZero() && r.signs.Sign(u) == sign.Zero {
		u = poly.Frac{}
	}
	switch a.kind {
	case expAtom:
		return r.exp(u)
	case logAtom:
		return r.log(u)
	case absAtom:
		return r.abs(u)
	case rootAtom:
		return r.power(u, poly.Ratio(1, a.degree))
	case powAtom:
		return r.pow(u, r.frac(a.exponent))
	case sinAtom:
		return r.turn(u).sin
	case cosAtom:
		return r.turn(u).cos
	}
	return r.arc(a.kind, u)
}
