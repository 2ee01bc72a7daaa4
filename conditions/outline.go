package conditions

import (
	"maps"
	"math/big"
	"slices"

	"github.com/erratum-go/erratum/internal/algebra"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/tree"
)

// maxOutline bounds the formulas that an outline treats as unknowns.
const maxOutline = 12

// byOutline proves a claim the way a paper would: from the signs of its named
// formulas alone, without writing them out. That r11·r22 > r12·r21 makes an M-matrix
// is plain in four unknowns, and beyond algebra in the nine parameters behind them.
func (t *task) byOutline(p problem) proof {
	if t.claim.That == nil || p.Goal.Kind == tree.False || tree.Any(p.Goal, (*tree.Node).IsQuestion) {
		return proof{}
	}
	// The formulas to keep whole are those that the paper's conditions are stated in.
	unknowns := map[string]*tree.Node{}
	var collect func(*tree.Node)
	collect = func(statement *tree.Node) {
		tree.Walk(statement, func(n *tree.Node) bool {
			if n.Kind == tree.Ref && len(n.Args) == 0 && unknowns[n.Name] == nil && len(unknowns) <= maxOutline {
				if body, err := t.b.Expand(n); err == nil && body.IsStatement() {
					collect(t.Definition(n.Name).Tree)
				} else if err == nil && p.varies(body) && !t.onPath(body) && !tree.Any(body, func(m *tree.Node) bool { return m.Kind == tree.Inf }) {
					unknowns[n.Name] = tree.Symbol(n.Name)
				}
			}
			return true
		})
	}
	collect(tree.All(p.written...))
	if t.claim.That.Tree.Kind == tree.Iff {
		collect(t.claim.That.Tree.Args[0])
	}
	if len(unknowns) < 2 || len(unknowns) > maxOutline {
		return proof{}
	}
	outline, err := t.b.ExpandWith(tree.New(tree.And, append([]*tree.Node{t.claim.That.Tree}, p.written...)...), unknowns)
	if err != nil || t.onPath(outline) || !slices.ContainsFunc(tree.Symbols(outline.Args[0]), func(name string) bool { return unknowns[name] != nil }) {
		return proof{}
	}
	posed, grade := t.site.Algebra(outline.Args[0], outline.Args[1:]...)
	posed.Equations = nil
	for _, name := range slices.Sorted(maps.Keys(unknowns)) {
		i := slices.IndexFunc(posed.Vars, func(v algebra.Var) bool { return v.Name == name })
		if i < 0 {
			continue
		}
		v, g, defined := t.signOf(p, name)
		if !defined {
			return proof{}
		}
		posed.Vars[i], grade = v, max(grade, g)
	}
	if o := algebra.Prove(t.ctx, posed); o.Proved && len(o.Poles) == 0 {
		return proved(max(grade, o.Grade), "exact algebra")
	}
	return proof{}
}

// signOf returns the range of a formula under the hypotheses: one side of zero if
// algebra can tell. It fails if the formula may be undefined.
func (t *task) signOf(p problem, name string) (v algebra.Var, grade evidence.Grade, defined bool) {
	body, err := t.b.Expand(&tree.Node{Kind: tree.Ref, Name: name})
	if err != nil {
		return v, 0, false
	}
	zero := new(big.Rat)
	for _, c := range []struct {
		algebra.Var
		statement *tree.Node
	}{
		{algebra.Var{Name: name, Lo: zero, LoOpen: true}, tree.New(tree.Gt, body, tree.Int(0))},
		{algebra.Var{Name: name, Hi: zero, HiOpen: true}, tree.New(tree.Lt, body, tree.Int(0))},
		{algebra.Var{Name: name}, tree.New(tree.Eq, body, body)},
	} {
		if c.statement.Kind != tree.Eq && t.newSearch(p.With(c.statement)).Fails() {
			continue
		}
		posed, known := t.site.Algebra(c.statement, p.Assume...)
		if o := algebra.Prove(t.ctx, posed); o.Proved && len(o.Poles) == 0 {
			return c.Var, max(known, o.Grade), true
		}
	}
	return v, 0, false
}
