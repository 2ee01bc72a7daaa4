package reports

import (
	"fmt"
	"math"
	"strings"

	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/record"
	"github.com/erratum-go/erratum/internal/text"
	"github.com/erratum-go/erratum/internal/tree"
)

// A notation is how one format writes the pieces of a fact. What is said about
// a claim is decided once, in this file, and is the same in every format.
type notation struct {
	text    func(string) string     // cleans and escapes
	code    func(string) string     // a line to be pasted
	formula func(*tree.Node) string // typesets
	mark    func(string) string     // stresses digits that differ, already escaped
}

// plain is the notation without markup.
var plain = notation{
	text:    text.Clean,
	code:    text.Clean,
	formula: func(n *tree.Node) string { return text.Clean(n.String()) },
	mark:    func(s string) string { return s },
}

// A fact is one labelled line about a claim. Its value is in a notation.
type fact struct{ label, value string }

// witnessLabel labels the one fact that must stay on a single line.
const witnessLabel = "witness"

type factList []fact

func (l *factList) add(label, value string) {
	if value != "" {
		*l = append(*l, fact{label, value})
	}
}

// facts says all that is known of a claim: what it is, what was found, and why.
func (n notation) facts(e entry) factList {
	var l factList
	printed, computed := n.digits(e)
	l.add("printed", printed)
	l.add("computed", computed)
	l = append(l, n.claimed(e)...)
	for _, s := range e.Sides {
		l.add(sidesLabel(s), n.comparison(s))
	}
	l.add("evidence", n.text(evidenceWords(e)))
	l.add("why", n.text(e.Explanation))
	if e.Survives != nil {
		l.add("effect", map[bool]string{
			true:  "The conclusion that the number serves survives.",
			false: "The conclusion that the number serves does not survive.",
		}[*e.Survives])
	}
	if e.Witness != nil {
		l.add(witnessLabel, n.code((*record.Witness)(e.Witness).TOML()))
	}
	l = append(l, n.remarks(e)...)
	l.add("note", n.text(e.Note))
	return l
}

// claimed says what the claim is.
func (n notation) claimed(e entry) factList {
	var l factList
	if e.Statement != nil && e.Printed != "" {
		l.add("quantity", n.formula(e.Statement))
	} else if e.Statement != nil {
		l.add("claim", n.formula(e.Statement))
	}
	for _, a := range e.Assume {
		l.add("assuming", n.formula(a))
	}
	for _, d := range e.Uses {
		name := &tree.Node{Kind: tree.Ref, Name: d.Name}
		l.add("where", n.formula(name)+map[bool]string{true: ": ", false: " = "}[d.Tree.IsStatement()]+n.formula(d.Tree))
	}
	l.add("for", n.text(strings.Join(e.Ranges, ", ")))
	l.add("example", n.text(e.Example))
	return l
}

// remarks are the facts worth showing even when nothing is wrong.
func (n notation) remarks(e entry) factList {
	var l factList
	for _, s := range e.Slack {
		l.add("slack", n.text(slackWords(s)))
	}
	for _, w := range e.Warnings {
		l.add("warning", n.text(w))
	}
	return l
}

// digits returns the printed and the computed number, marked where they differ.
func (n notation) digits(e entry) (printed, computed string) {
	printed, computed = text.Clean(e.Printed), text.Clean(e.computed())
	from, to := len(printed), len(computed)
	if printed != "" && computed != "" && (e.Verdict == evidence.Refuted || e.Verdict == evidence.Rounding) {
		from = agreeing(printed, computed)
		to = from
	}
	marked := func(s string, from int) string {
		if from == len(s) {
			return n.text(s)
		}
		return n.text(s[:from]) + n.mark(n.text(s[from:]))
	}
	return marked(printed, from), marked(computed, to) + aside(n.text(e.exact()))
}

// agreeing counts the leading bytes in which two decimals agree, place for
// place. It is zero unless they have the same exponent and point.
func agreeing(a, b string) int {
	shape := func(s string) (point int, exponent string) {
		rest := strings.TrimLeft(s, "+-0123456789")
		return len(s) - len(rest), strings.TrimLeft(rest, ".0123456789")
	}
	pointA, exponentA := shape(a)
	pointB, exponentB := shape(b)
	if pointA != pointB || exponentA != exponentB {
		return 0
	}
	i := 0
	for i < min(len(a), len(b))-len(exponentA) && a[i] == b[i] {
		i++
	}
	return i
}

func sidesLabel(s audit.Sides) string {
	if s.Assumed {
		return "hypothesis"
	}
	return "sides"
}

// comparison gives a comparison, then its two sides and its margin.
func (n notation) comparison(s audit.Sides) string {
	return text.Join(": ", n.text(s.Name), n.formula(s.Comparison)) + " gives " + n.text(sidesWords(s))
}

var relations = map[tree.Kind]string{
	tree.Lt: "<", tree.Le: "≤", tree.Gt: ">", tree.Ge: "≥", tree.Eq: "=", tree.Ne: "≠",
}

// sidesWords evaluates a comparison: "0.9 < 1.5708, true by 0.6708". It shows no
// digit that rounding error could change.
func sidesWords(s audit.Sides) string {
	kind := s.Comparison.Kind
	left, right := text.Apart(s.Left, s.Right)
	if kind == tree.Eq && s.Truth == evidence.True || kind == tree.Ne && s.Truth == evidence.False {
		// The sides are equal, and a true zero is better than the noise about it.
		if math.Abs(s.Left) < math.Abs(s.Right) {
			right = left
		} else if !math.IsNaN(s.Right) {
			left = right
		}
	}
	words := fmt.Sprintf("%s %s %s, %s", left, relations[kind], right,
		[...]string{evidence.Unknown: "undecided", evidence.True: "true", evidence.False: "false"}[s.Truth])
	if kind == tree.Eq || kind == tree.Ne || s.Truth == evidence.Unknown || math.IsNaN(s.Margin) {
		return words
	}
	if left == right {
		return words + ", margin 0 to 12 digits"
	}
	return words + ", margin " + text.Number(s.Margin, 4)
}

// evidenceWords says what the verdict rests on, for a reader who has not read the manual.
func evidenceWords(e entry) string {
	switch e.Evidence {
	case evidence.Exact.String():
		return "exact arithmetic, which is a proof"
	case evidence.Interval.String():
		return "interval arithmetic with every rounding error bounded, which is a proof"
	case evidence.Numeric.String():
		return "numeric computation, clear of its estimated error; not a proof"
	case evidence.Sampled.String():
		if e.Trials > 0 && e.Verdict == evidence.Supported {
			return "sampled, with no counterexample in " + text.Count(e.Trials, "trial") + "; not a proof"
		}
		return "sampled; not a proof"
	}
	return e.Evidence
}

// slackWords compares what a theorem allows with what is true.
func slackWords(s audit.Slack) string {
	delays := strings.Join(s.Delays, " = ")
	allowed, actual := text.Number(s.Allowed, 4), text.Number(s.Actual, 4)
	words := "The hypotheses"
	if s.Example != "" {
		words = "In example " + s.Example + " the hypotheses"
	}
	if s.Theorem != "" {
		words += " of " + s.Theorem
	}
	if math.IsInf(s.Allowed, 1) {
		words += " hold for every " + delays
	} else {
		words += " hold up to " + delays + " = " + allowed
	}
	switch {
	case math.IsNaN(s.Actual):
		return words + "."
	case math.IsInf(s.Actual, 1):
		return words + "; no loss of stability was found."
	case allowed == actual:
		return words + ", which is where stability ends."
	case s.Actual < s.Allowed:
		return words + ", but stability ends at " + actual + "."
	case s.Allowed > 0:
		return words + "; stability lasts to " + actual + ", " + text.Number(s.Actual/s.Allowed, 3) + " times as far."
	}
	return words + "; stability lasts to " + actual + "."
}

// brief lists what a table has room to say of a statement, a line for each comparison.
func brief(e entry) []string {
	var lines []string
	for _, s := range e.Sides {
		lines = append(lines, text.Join(": ", s.Name, sidesWords(s)))
	}
	if e.Trials > 0 {
		lines = append(lines, text.Count(e.Trials, "trial"))
	}
	return lines
}

// message tells a claim's facts in plain lines, for the formats that programs relay.
func message(e entry) string {
	lines := []string{e.heading() + ": " + e.status()}
	for _, f := range plain.facts(e) {
		lines = append(lines, f.label+": "+f.value)
	}
	return strings.Join(lines, "\n")
}
