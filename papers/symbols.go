package papers

import (
	"math/big"
	"sync"

	"github.com/erratum-go/erratum/internal/document"
	"github.com/erratum-go/erratum/internal/parse"
	"github.com/erratum-go/erratum/internal/tree"
)

// freeSymbols are the names that claims introduce, in for or with. A formula may
// use one, and then only those claims may use the formula.
type freeSymbols struct {
	names []string       // each as it is first spelled
	index map[string]int // into names, by canonical name
}

func (r *reader) findFreeSymbols(claims []*document.Value) {
	r.free.index = map[string]int{}
	for _, claim := range claims {
		for _, f := range r.newNames(claim) {
			key := parse.Canonical(f.Key)
			if _, known := r.free.index[key]; !known {
				r.free.index[key] = len(r.free.names)
				r.free.names = append(r.free.names, f.Key)
				r.limit(f.Value, "symbols that claims introduce", len(r.free.names), maxParameters)
			}
		}
	}
}

// newNames returns the keys of a claim's for and with that the paper does not declare.
func (r *reader) newNames(claim *document.Value) []*document.Field {
	var fields []*document.Field
	for _, key := range []string{"for", "with"} {
		table := claim.Get(key)
		if table == nil {
			continue
		}
		for _, f := range table.Fields {
			if _, class := r.scope.Lookup(f.Key); class == parse.Unknown && (key == "for" || !r.isSettingKey(f)) {
				fields = append(fields, f)
			}
		}
	}
	return fields
}

// spelling returns the one spelling that all claims and formulas share for a free symbol.
func (s *freeSymbols) spelling(name string) string { return s.names[s.index[parse.Canonical(name)]] }

// mark sets the bit of each free symbol in an expression. The variable of an
// integral is not free, whatever it is called.
func (s *freeSymbols) mark(needs *big.Int, node *tree.Node) {
	if len(s.names) == 0 {
		return
	}
	tree.Walk(node, func(n *tree.Node) bool {
		if n.IsCall("integral") {
			var inner big.Int
			s.mark(&inner, n.Args[0])
			s.setBit(&inner, n.Args[1].Name, 0)
			s.mark(needs.Or(needs, &inner), tree.New(tree.Sub, n.Args[2:]...))
			return false
		}
		if n.Kind == tree.Sym {
			s.setBit(needs, n.Name, 1)
		}
		return true
	})
}

func (s *freeSymbols) setBit(set *big.Int, name string, bit uint) {
	if i, ok := s.index[parse.Canonical(name)]; ok {
		set.SetBit(set, i, bit)
	}
}

// requireSymbols checks that a formula's free symbols exist where it is used.
func (r *reader) requireSymbols(ref *tree.Node, v *document.Value, in *context) {
	needs := &r.definitions[ref.Name].needs
	for i := int(needs.TrailingZeroBits()); i < needs.BitLen(); i++ {
		name := r.free.names[i]
		switch {
		case needs.Bit(i) == 0 || in.mention(name):
			continue
		case in.symbols == nil:
			r.complainAt(v, ref.Span, "%s depends on %s, which only claims introduce; declare %[2]s in [parameters]", ref.Name, name)
		default:
			r.complainAt(v, ref.Span, `%s depends on %s, which this claim does not introduce; add for = { %[2]s = "real" }`, ref.Name, name)
		}
		return
	}
}

// scopes are the two scopes in which a definition may be read, each built when
// it is first needed: the paper's names, and those with every free symbol.
type scopes struct{ plain, wide func() *parse.Scope }

// scopes declares the paper's names afresh, with the chosen formulas as Timed.
func (r *reader) scopes(timed func(*definition) bool) scopes {
	plain := sync.OnceValue(func() *parse.Scope {
		names := parse.NewScope()
		for _, d := range r.declarations {
			if d.class == parse.Formula && timed(r.definitions[d.name]) {
				d.class = parse.Timed
			}
			_ = names.Declare(d.name, d.class) // it has been declared once already
		}
		return names
	})
	wide := sync.OnceValue(func() *parse.Scope {
		names := plain().Clone()
		for _, name := range r.free.names {
			_ = names.Declare(name, parse.Parameter) // a bad name is reported with its claim
		}
		return names
	})
	return scopes{plain, wide}
}
