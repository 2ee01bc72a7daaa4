package parse

import (
	"maps"
	"slices"
	"strings"

	"github.com/erratum-go/erratum/internal/tree"
)

// maxCandidates bounds the work of one "did you mean" in a huge scope.
const maxCandidates = 1000

// knownWords are the names that can be misspelled besides the declared ones.
var knownWords = append(slices.Sorted(maps.Keys(tree.Builtins)), "pi", "inf", "and", "or", "not", "iff")

// unknown fails at a run that is no product of names, with the likeliest fix.
func (p *parser) unknown(run []token, span tree.Span) {
	key := ""
	for _, t := range run {
		key += t.text
	}
	last := *run[len(run)-1].name
	advice := refusals[key]
	if last.primes > 0 {
		advice = adviseDerivative
	} else if instance, _, pure := p.instance(last); pure {
		advice = "it stands for " + clip(instance.key()) + " here, which is not declared"
	} else if last.sub != "" && strings.Trim(last.sub, "ijk") == "" {
		advice = "declare " + clip(last.key()) + `, write one formula for each value of the index, or end a statement with its values, as in ", i = 1, 2"`
	}
	if advice != "" {
		fail(span, "cannot read %s: %s", p.quote(span), advice)
	}
	meant := p.asProduct(key)
	if meant == "" {
		meant = Suggest(key, append(p.scope.names(maxCandidates), knownWords...))
	}
	if len(run) > 1 && (meant == "" || len(key) < 3) {
		// Of letters run together, blame the first that means nothing alone.
		if i := slices.IndexFunc(run, func(t token) bool { return p.meanings(*t.name) == nil }); i >= 0 {
			fail(run[i].span, "unknown name %s in %s: declare it as a parameter or a formula", p.quote(run[i].span), p.quote(span))
		}
	}
	if meant == "" {
		failUndeclared(p.quote(span), key, span)
	}
	fail(span, "unknown name %s: did you mean %s?", p.quote(span), meant)
}

func failUndeclared(typed, name string, span tree.Span) {
	fail(span, "unknown name %s: declare %s as a parameter or a formula", typed, clip(name))
}

// asProduct returns a product of declared names that spells key, or "".
func (p *parser) asProduct(key string) string {
	if len(key) > MaxName {
		return ""
	}
	products := make([]string, len(key)+1) // products[i] spells key[:i], after a *
	for end := 1; end <= len(key); end++ {
		for start := 0; start < end && products[end] == ""; start++ {
			if e, ok := p.scope.exact(key[start:end]); ok && (start == 0 || products[start] != "") {
				products[end] = products[start] + "*" + e.name
			}
		}
	}
	return strings.TrimPrefix(products[len(key)], "*")
}
