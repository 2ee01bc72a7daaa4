package parse

import (
	"strings"

	"github.com/erratum-go/erratum/internal/tree"
)

type kind uint8

const (
	tEnd     kind = iota
	tNumber       // text is its ASCII spelling
	tName         // a whole name, or a letter that may join its neighbours to make one
	tBuiltin      // \exp, √, ∞: a built-in that no declared name hides
	tOpen         // text is the bracket
	tClose        // text is the bracket that it closes
	tBar          // a | that may open or close
	tComma
	tStop // a full stop or semicolon
	tPlus
	tMinus
	tTimes
	tOver
	tCaret
	tCompare // text is a key of comparisons
	tAnd
	tOr
	tNot
	tIff
	tFrac         // two groups follow
	tRoot         // an optional [index] and a group follow
	tIntegral     // two limits follow as groups, the upper first if text is ^
	tSum          // the same
	tDifferential // the d of ds
)

// Brackets other than ( [ { and |.
const (
	invisible = "{}" // LaTeX's braces, which are not printed
	dollar    = "$"
)

type token struct {
	kind   kind
	latex  bool
	spaced bool // white space comes before it
	apart  bool // a new line or a \quad comes before it
	letter bool // a tName that may be part of a longer name
	link   int  // of a tOpen its first comma, of a tIntegral its differential; else 0
	text   string
	name   *spelling // of a tName
	span   tree.Span
}

// spelling is a name taken apart, as LaTeX writes it. All parts are canonical.
type spelling struct {
	base, sub string
	marks     string // such as _bar or _star
	primes    int
	upright   bool // \mathrm{d}
}

// key returns the canonical name that s spells most directly.
func (s spelling) key() string {
	key := s.base
	if s.sub != "" && !isDigit(rune(s.sub[0])) {
		key += "_"
	}
	return key + s.sub + s.marks + strings.Repeat("′", s.primes)
}

// arrangements returns the other ways to type s, up to underscores.
func (s spelling) arrangements() []string {
	// x_i is not xi, and no name has a prime.
	if s.sub == "" && s.marks == "" || s.primes > 0 || s.sub != "" && Greek(s.base+s.sub) != 0 {
		return nil
	}
	return []string{s.base + s.sub + s.marks, s.base + s.marks + s.sub, s.marks + s.base + s.sub}
}

var keywords = map[string]kind{"and": tAnd, "or": tOr, "not": tNot, "iff": tIff}

var comparisons = map[string]tree.Kind{
	"<": tree.Lt, "<=": tree.Le, ">": tree.Gt, ">=": tree.Ge, "==": tree.Eq, "!=": tree.Ne,
}

// symbol is what a fixed piece of text is scanned as.
type symbol struct {
	kind kind
	text string
}

var operators = map[string]symbol{
	"+": {tPlus, ""}, "-": {tMinus, ""}, "/": {tOver, ""}, "^": {tCaret, ""}, "**": {tCaret, ""},
	"*": {tTimes, ""}, "·": {tTimes, "×"}, "×": {tTimes, "×"}, "∗": {tTimes, "∗"},
	"(": {tOpen, "("}, "[": {tOpen, "["}, "{": {tOpen, "{"},
	")": {tClose, "("}, "]": {tClose, "["}, "}": {tClose, "{"},
	"|": {tBar, ""}, ",": {tComma, ""}, ".": {tStop, ""}, ";": {tStop, ""},
	"<": {tCompare, "<"}, "<=": {tCompare, "<="}, "≤": {tCompare, "<="},
	">": {tCompare, ">"}, ">=": {tCompare, ">="}, "≥": {tCompare, ">="},
	"=": {tCompare, "=="}, "==": {tCompare, "=="},
	"!=": {tCompare, "!="}, "<>": {tCompare, "!="}, "≠": {tCompare, "!="},
	"&&": {tAnd, ""}, "∧": {tAnd, ""}, "∨": {tOr, ""}, "!": {tNot, ""}, "¬": {tNot, ""},
	"<=>": {tIff, ""}, "<->": {tIff, ""}, "⇔": {tIff, ""},
	"√": {tBuiltin, "sqrt"}, "∞": {tBuiltin, "inf"},
}

const (
	adviseImplies    = "put the hypothesis in assume, or write (not A) or B"
	adviseDefinition = "write only the right-hand side of a definition"
	adviseApprox     = "give the number as printed, or bound the difference, as in abs(a - b) < 0.01"
	adviseLogarithm  = "log is the natural logarithm; for the base b, write log(x)/log(b)"
	adviseSigns      = "write one expression for each sign"
	adviseDerivative = "derivatives cannot be written, and neutral delays, as in x'(t - tau), are not supported; along solutions, use rate(…)"
)

// refusals says what to write instead of a symbol or command that is not read.
var refusals = map[string]string{
	"=>": "write >= to compare; for an implication, " + adviseImplies, "=<": "write <=",
	"->": adviseImplies, "⇒": adviseImplies, "→": adviseImplies, `\Rightarrow`: adviseImplies, `\implies`: adviseImplies,
	":=": adviseDefinition, "=:": adviseDefinition, "≡": adviseDefinition, `\equiv`: adviseDefinition,
	"≈": adviseApprox, "~": adviseApprox, `\approx`: adviseApprox, `\simeq`: adviseApprox, `\sim`: adviseApprox,
	"±": adviseSigns, "∓": adviseSigns, "+/-": adviseSigns, `\pm`: adviseSigns, `\mp`: adviseSigns,
	"'": adviseDerivative, "\u0307": adviseDerivative, `\dot`: adviseDerivative, `\ddot`: adviseDerivative, `\partial`: adviseDerivative,
	"implies": adviseImplies, "log10": adviseLogarithm, "log2": adviseLogarithm, "lg": adviseLogarithm,
	"<<": "write < with a definite bound", ">>": "write > with a definite bound",
	"&": "write and", "%": "write a percentage as a fraction of one, as in 0.05",
	`\`: "LaTeX goes between dollar signs, as in '$\\tau$'", "_": "a subscript goes directly after a name; a function takes none",
	"∫": "write integral(body, u, from, to)", `\over`: `write \frac{a}{b}`,
	"∑": `write the terms out, or use LaTeX, as in $\sum_{i=1}^2 x_i$`, `\prod`: "write the factors out",
	`\in`: "write the range as a chain, as in 0 < a < 1", "∈": "write the range as a chain, as in 0 < a < 1",
	`\|`: "write an absolute value as |x|; norms are not supported",
}
