package conditions

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/erratum-go/erratum/internal/equilibrium"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/site"
	"github.com/erratum-go/erratum/internal/tree"
)

// Authors work out an equilibrium, print it to a few digits, and go on with those
// digits. This file decides whether that alone accounts for a wrong number.

// coordinate is a claim that prints one coordinate of an equilibrium as a decimal.
type coordinate struct {
	number
	claim *model.Claim
	b     *model.Binding
	state int
}

func (k *checker) findCoordinates() []coordinate {
	var all []coordinate
	for _, c := range k.Paper.Claims {
		if c.Value == nil || c.Printed.Unit == nil || c.Value.Tree.Kind != tree.Sym && c.Value.Tree.Kind != tree.Ref {
			continue
		}
		bindings, err := k.Bind(c)
		if err != nil {
			continue
		}
		b := bindings[0]
		if n, err := b.Expand(c.Value.Tree); err == nil && b.IsStar(n) {
			all = append(all, coordinate{number{n, c.Printed.Tree, c.Printed.Unit}, c, b, slices.Index(b.System.Stars, n.Name)})
		}
	}
	return all
}

// span encloses the numbers that round to the printed one.
func (n number) span() interval.Interval {
	half := interval.FromRat(new(big.Rat).Mul(n.unit, big.NewRat(1, 2)))
	return interval.FromRat(n.printed.Val).Add(interval.New(-half.Hi, half.Hi))
}

// inheritedRounding decides whether the printed number is what its formula gives
// somewhere within the rounding of the example's printed coordinates.
func (t *task) inheritedRounding(at *site.Site, n number) evidence.Finding {
	no := evidence.Finding{Truth: evidence.False}
	if !tree.Any(n.value, t.b.IsStar) {
		return no
	}
	eq, err := at.Equilibrium()
	if err != nil {
		return no
	}
	own := slices.DeleteFunc(slices.Clone(t.coordinates()), func(c coordinate) bool { return !t.sameEquilibrium(c) })
	if t.b.IsStar(n.value) {
		return t.fromOtherCoordinates(at, eq, coordinate{number: n, state: slices.Index(t.b.System.Stars, n.value.Name)}, own)
	}
	box, used := rounded(eq, own, func(c coordinate) bool {
		return at.Holds(c.close()).Truth == evidence.True || t.fromOtherCoordinates(at, eq, c, own).Truth == evidence.True
	})
	used = slices.DeleteFunc(used, func(c coordinate) bool { return !tree.Mentions(n.value, c.value.Name) })
	if len(used) == 0 {
		return no
	}
	f := evidence.Finding{Truth: at.Reaches(n.value, box, n.span()), Grade: evidence.Interval}
	if f.Why = "the formula gives the printed value within the rounding of " + printedAs(used); f.Truth == evidence.Unknown {
		f.Why = "it is unclear whether " + f.Why
	}
	return f
}

// fromOtherCoordinates decides whether one equilibrium equation gives a printed
// coordinate from the other, confirmed ones.
func (t *task) fromOtherCoordinates(at *site.Site, eq *equilibrium.Equilibrium, c coordinate, own []coordinate) evidence.Finding {
	box, used := rounded(eq, own, func(other coordinate) bool {
		return other.state != c.state && at.Holds(other.right()).Truth == evidence.True
	})
	if len(used) > 0 {
		for _, given := range equilibrium.For(t.b.System).Implied(t.ctx, at.Point, c.state, box, eq.X[c.state].Float) {
			if !given.Intersect(c.span()).IsEmpty() {
				return evidence.Finding{
					Truth: evidence.True, Grade: evidence.Interval,
					Why: "one equilibrium equation gives the printed value within the rounding of " + printedAs(used),
				}
			}
		}
	}
	return evidence.Finding{Truth: evidence.False}
}

// rounded returns the box in which each trusted coordinate ranges over its
// rounding, from its true value to all that rounds to the printed one, and the
// others keep their true values. A coordinate that is printed exactly was not rounded.
func rounded(eq *equilibrium.Equilibrium, own []coordinate, trusted func(coordinate) bool) (box []interval.Interval, used []coordinate) {
	box = eq.Boxes()
	for _, c := range own {
		if x := eq.X[c.state].Rat; x != nil && x.Cmp(c.printed.Val) == 0 || !trusted(c) {
			continue
		}
		box[c.state], used = box[c.state].Hull(c.span()), append(used, c)
	}
	return box, used
}

// sameEquilibrium reports whether a printed coordinate belongs to this claim's
// example, with nothing changed that moves the equilibrium.
func (t *task) sameEquilibrium(c coordinate) bool {
	same := func(a, b *tree.Node) bool {
		return a == nil && b == nil || a != nil && b != nil && tree.Equal(t.b.Fix(a), c.b.Fix(b))
	}
	return c.claim.Example == t.claim.Example && c.b.System.Name == t.b.System.Name &&
		slices.EqualFunc(t.b.Near, c.b.Near, same) && slices.EqualFunc(t.b.System.Steady, c.b.System.Steady, same)
}

func printedAs(used []coordinate) string {
	var parts []string
	for _, c := range used {
		parts = append(parts, fmt.Sprintf("%s = %s", c.value.Name, c.printed.Digits()))
	}
	return joinList(parts)
}
