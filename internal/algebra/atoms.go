package algebra

import (
	"context"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra/poly"
	"github.com/erratum-go/erratum/internal/algebra/sign"
	"github.com/erratum-go/erratum/internal/tree"
)

type atomKind uint8

// What a variable of the polynomial ring stands for. Logs and roots are of
// magnitudes, so they split over products without asking for signs.
const (
	symbolAtom atomKind = iota
	opaqueAtom          // a call that is not elementary
	piAtom
	expAtom  // exp(arg), arg a single term
	logAtom  // log|arg|, arg a single factor or a whole number
	absAtom  // |arg|, arg a single factor
	rootAtom // |arg|^(1/degree), arg as for a log
	powAtom  // arg^exponent, arg not known to be positive
	sinAtom
	cosAtom
	atanAtom
	asinAtom
)

type atom struct {
	kind          atomKind
	node          *tree.Node // of a symbol, an opaque call or π
	arg, exponent poly.Frac
	degree        int   // the power that reduces, for an abs, a root or a cos
	inside        []int // the variables below it, at any depth
	frac          poly.Frac
}

type atomKey struct {
	kind   atomKind
	degree int
	text   string
}

// field is the variables of one problem, and the ring over them.
type field struct {
	*poly.Ring
	vars    []Var
	ranges  *sign.System
	atoms   []*atom // by variable
	byKey   map[atomKey]*atom
	units   map[atomKey][]poly.Q
	values  map[*tree.Node]poly.Frac
	reduces bool // some atom has a power that reduces

	enclosed bool // an enclosure has served in a proof
}

// normalizer builds normal forms that are valid where some signs hold.
type normalizer struct {
	*field
	signs *sign.System
}

// normalize runs f on a normalizer for the ranges of the variables, and reports
// whether it ended within the budget and met nothing undefined.
func normalize(ctx context.Context, vars []Var, budget int, f func(normalizer)) (ok bool) {
	fd := &field{
		Ring: poly.NewRing(ctx, budget), vars: vars,
		byKey: map[atomKey]*atom{}, units: map[atomKey][]poly.Q{}, values: map[*tree.Node]poly.Frac{},
	}
	return fd.Try(budget, func() bool {
		var ranges []sign.Fact
		for _, v := range vars {
			x := fd.symbol(v.Name)
			if v.Lo != nil {
				ranges = append(ranges, atLeast(fd.Sum(x, poly.Number(poly.FromRat(v.Lo).Neg())), v.LoOpen))
			}
			if v.Hi != nil {
				ranges = append(ranges, atLeast(fd.Sum(x.Neg(), poly.Number(poly.FromRat(v.Hi))), v.HiOpen))
			}
		}
		fd.ranges = sign.NewSystem(fd.Ring, fd.nature, ranges...)
		return defined(func() { f(normalizer{fd, fd.ranges}) })
	})
}

func atLeast(a poly.Frac, strictly bool) sign.Fact {
	if strictly {
		return sign.Fact{Frac: a, Set: sign.Pos}
	}
	return sign.Fact{Frac: a, Set: sign.NonNeg}
}

// nowhere is the panic of an expression that has no value anywhere.
type nowhere struct{}

// defined runs f, and reports whether all that it built has a value somewhere.
func defined(f func()) (ok bool) {
	defer func() {
		if p := recover(); p != nil && p != (nowhere{}) {
			panic(p)
		}
	}()
	f()
	return true
}

func number(n int) poly.Frac { return poly.Number(poly.Int(n)) }

// intern returns the variable for an atom, making one if it is new.
func (f *field) intern(a atom, text string) poly.Frac {
	key := atomKey{a.kind, a.degree, text}
	if known, ok := f.byKey[key]; ok {
		return known.frac
	}
	f.Spend(8 + len(f.atoms)/4)
	a.inside = f.closure(append(a.arg.Vars(), a.exponent.Vars()...))
	a.frac = f.Var(len(f.atoms))
	f.atoms, f.byKey[key] = append(f.atoms, &a), &a
	f.reduces = f.reduces || a.degree > 0
	return a.frac
}

func (f *field) apply(kind atomKind, arg poly.Frac, degree int) poly.Frac {
	return f.intern(atom{kind: kind, arg: arg, degree: degree}, arg.Key())
}

func (f *field) symbol(name string) poly.Frac {
	return f.intern(atom{kind: symbolAtom, node: tree.Symbol(name)}, name)
}

// variable returns the number of a symbol.
func (f *field) variable(name string) int { return f.symbol(name).Vars()[0] }

func (f *field) pi() poly.Frac { return f.intern(atom{kind: piAtom, node: tree.New(tree.Pi)}, "") }

func (f *field) opaque(n *tree.Node) poly.Frac {
	f.Spend(len(f.atoms))
	for _, a := range f.atoms {
		if a.kind == opaqueAtom && tree.Equal(a.node, n) {
			return a.frac
		}
	}
	return f.intern(atom{kind: opaqueAtom, node: n}, poly.Int(len(f.atoms)).String())
}

// closure returns the variables and all those inside them, in order.
func (f *field) closure(vars []int) []int {
	all := slices.Clone(vars)
	for _, v := range vars {
		all = append(all, f.atoms[v].inside...)
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// hides reports whether v occurs inside one of the variables.
func (f *field) hides(vars []int, v int) bool {
	return slices.ContainsFunc(vars, func(u int) bool { return slices.Contains(f.atoms[u].inside, v) })
}

// atomOf returns the atom that a factor is, or nil if it is a sum.
func (f *field) atomOf(factor *poly.Factor) *atom {
	if v, ok := factor.Var(); ok {
		return f.atoms[v]
	}
	return nil
}

// lone returns the atom of which a is a constant multiple, or nil.
func (f *field) lone(a poly.Frac) *atom {
	if len(a.Powers) != 1 || a.Powers[0].Exp != 1 {
		return nil
	}
	return f.atomOf(a.Powers[0].Factor)
}

// nature gives the signs that an atom has wherever it is defined.
func (f *field) nature(s *sign.System, v int) sign.Set {
	if v >= len(f.atoms) {
		return sign.Any
	}
	switch a := f.atoms[v]; a.kind {
	case piAtom, expAtom:
		return sign.Pos
	case absAtom, rootAtom:
		return sign.Pos | s.Sign(a.arg)&sign.Zero
	case logAtom:
		return pick(len(a.inside) == 0, sign.Pos, sign.Any) // a whole number above 1
	case atanAtom, asinAtom:
		return s.Sign(a.arg)
	}
	return sign.Any
}

// unit returns u and k with c = k·u and |k| ≤ most. Multiples of one term share
// a unit, so that exp(τ) and exp(τ/2) are powers of one atom. An atom made with a
// unit that is refined later stays valid, and is replaced by the next rebuild.
func (f *field) unit(kind atomKind, of poly.Frac, c poly.Q, most int) (u poly.Q, k int) {
	key := atomKey{kind: kind, text: of.Key()}
	f.Spend(2 + 2*len(f.units[key]))
	multiple := func(c, u poly.Q) (int, bool) {
		k, den, small := c.Quo(u).Small()
		return k, small && den == 1 && max(k, -k) <= most
	}
	for _, u := range f.units[key] {
		if k, ok := multiple(c, u); ok {
			return u, k
		}
	}
	for i, old := range f.units[key] {
		u = old.GCD(c)
		k, fits := multiple(c, u)
		if _, oldFits := multiple(old, u); fits && oldFits {
			f.units[key][i] = u
			return u, k
		}
	}
	f.units[key] = append(f.units[key], c.Abs())
	return c.Abs(), c.Sign()
}
