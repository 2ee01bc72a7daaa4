package model

import (
	"fmt"
	"maps"
	"slices"

	"github.com/erratum-go/erratum/internal/tree"
)

// apply expands a call of a function, whose arguments are expanded. They are put
// into the body as it was written, so they reach none of the formulas it names.
func (x *expander) apply(call *tree.Node) *tree.Node {
	f := x.definitions[call.Name]
	if len(call.Args) != len(f.Arguments) {
		return x.fail(fmt.Errorf("%s is defined as %s", call, f.Head()))
	}
	key := []byte(f.Name)
	values := map[string]*tree.Node{}
	for i, a := range call.Args {
		values[f.Arguments[i]] = a
		key = fmt.Appendf(key, " %p", a)
	}
	// The call is kept with its result, so that no address in a key is reused.
	done, ok := x.calls[string(key)]
	if !ok {
		done = [2]*tree.Node{call, x.rewriteWith(x.body(f.Name), values)}
		x.calls[string(key)] = done
	}
	return done[1]
}

// captures returns the trees that the variable of an integral must not be
// confused with, or nil if it can keep its name: the formulas in its body mean
// the outer symbol of that name, and so do the arguments of a function around it.
func (x *expander) captures(integral *tree.Node, arguments map[string]*tree.Node) []*tree.Node {
	name := integral.Args[1].Name
	incoming := x.charge(tree.New(tree.And, slices.Collect(maps.Values(arguments))...))
	if x.declares(name) || slices.Contains(x.free, name) || tree.Mentions(incoming, name) {
		return []*tree.Node{integral, incoming}
	}
	return nil
}
