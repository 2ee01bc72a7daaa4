package conditions

import (
	"slices"

	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/tree"
)

// The provers take the equilibrium's equations as given, and so say nothing of the
// values at which there is none. A goal that both uses the equilibrium and asks
// whether there is one, such as "(exists and stable) iff R > 1", speaks of those too.

// byExistence proves such a goal where there is a positive equilibrium, and again
// where there is none.
func (v prover) byExistence(goal *tree.Node) proof {
	exists := tree.Apply("exists")
	present := goal
	if v.b.Near == nil {
		present = answering(goal, tree.True, "exists")
	} else if posed, _ := v.site.Algebra(tree.Symbol(v.b.System.Stars[0])); posed.Equations == nil {
		return v.throughout(goal) // the point given as near is always an equilibrium
	}
	return v.atRest().throughout(present).and(func() proof {
		switch absent := v.regardless(v.withoutGuards(answering(goal, tree.False, "exists", "unique")), true); absent.Kind {
		case tree.True:
			return proved(evidence.Exact, "")
		case tree.False:
			return v.one(exists)
		default:
			return v.one(tree.New(tree.Or, exists, absent))
		}
	})
}

// answering replaces the named questions by True or False.
func answering(goal *tree.Node, answer tree.Kind, names ...string) *tree.Node {
	return tree.Rewrite(goal, func(n *tree.Node, _ func(*tree.Node) *tree.Node) *tree.Node {
		if slices.ContainsFunc(names, n.IsCall) {
			return tree.New(answer)
		}
		return nil
	})
}

// regardless returns a statement under which n has the given truth, even if nothing
// in it that uses the equilibrium has a value.
func (v prover) regardless(n *tree.Node, truth bool) *tree.Node {
	type part struct {
		*tree.Node
		truth bool
	}
	known := map[part]*tree.Node{}
	var is func(n *tree.Node, truth bool) *tree.Node
	is = func(n *tree.Node, truth bool) (r *tree.Node) {
		if r = known[part{n, truth}]; r != nil {
			return r
		}
		switch a := n.Args; {
		case n.Kind == tree.Not:
			r = is(a[0], !truth)
		case n.Kind == tree.And, n.Kind == tree.Or:
			join := tree.Either
			if n.Kind == tree.And == truth {
				join = tree.Both
			}
			r = join(is(a[0], truth), is(a[1], truth))
		case n.Kind == tree.Iff:
			r = tree.Either(tree.Both(is(a[0], true), is(a[1], truth)), tree.Both(is(a[0], false), is(a[1], !truth)))
		case n.Kind == tree.True && !truth, n.Kind == tree.False && truth, v.usesRest(n):
			r = tree.New(tree.False)
		case n.Kind == tree.False:
			r = tree.New(tree.True)
		case truth:
			r = n
		default:
			r = tree.New(tree.Not, n)
		}
		known[part{n, truth}] = r
		return r
	}
	return is(n, truth)
}
