package conditions

import (
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/tree"
)

// maxGuards bounds the conditions that withoutGuards tries to settle.
const maxGuards = 8

// withoutGuards drops the branches that the hypotheses rule out, such as the one
// in which laplace(G, z) diverges. Left in, each would double algebra's cases.
func (v prover) withoutGuards(goal *tree.Node) *tree.Node {
	settled := map[string]tree.Kind{}
	settle := func(c *tree.Node) tree.Kind {
		key := tree.Key(c)
		if _, seen := settled[key]; !seen && len(settled) < maxGuards {
			settled[key] = c.Kind
			if p := v.exactly(v.site.Algebra(c, v.Assume...)); p.holds && p.grade == evidence.Exact {
				settled[key] = tree.True
			}
		}
		return settled[key]
	}
	return tree.Rewrite(goal, func(n *tree.Node, again func(*tree.Node) *tree.Node) *tree.Node {
		if n.Kind != tree.If && n.Kind != tree.And && n.Kind != tree.Or {
			return nil
		}
		first := again(n.Args[0])
		kind := first.Kind
		if n.Kind == tree.If && kind.IsComparison() {
			kind = settle(first)
		}
		switch {
		case kind == tree.True && n.Kind != tree.Or, kind == tree.False && n.Kind == tree.Or:
			return again(n.Args[1])
		case kind == tree.False && n.Kind == tree.If:
			return again(n.Args[2])
		case kind == tree.True, kind == tree.False:
			return first
		}
		return nil
	})
}
