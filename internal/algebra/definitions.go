package algebra

import "github.com/erratum-go/erratum/internal/tree"

// ByName returns definitions in the form that tree.Substitute takes.
func ByName(definitions []Definition) map[string]*tree.Node {
	values := make(map[string]*tree.Node, len(definitions))
	for _, d := range definitions {
		values[d.Name] = d.Tree
	}
	return values
}
