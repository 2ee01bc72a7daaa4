// Package evidence is the vocabulary in which the stages report what they
// found, and how surely.
package evidence

// Verdict is what a report says of a claim.
type Verdict string

// The verdicts, as paper files and reports spell them.
const (
	Confirmed Verdict = "confirmed"
	Rounding  Verdict = "rounding"
	Supported Verdict = "supported"
	Refuted   Verdict = "refuted"
	Undecided Verdict = "undecided"
)

// Verdicts lists every verdict.
var Verdicts = []Verdict{Confirmed, Rounding, Supported, Refuted, Undecided}

// Grade is a kind of evidence. Grades grow weaker as they grow, so what rests
// on two findings has the max of their grades. Only the first two are proofs.
type Grade uint8

// The grades.
const (
	Exact    Grade = iota // rational or algebraic
	Interval              // an outward-rounded enclosure
	Numeric               // floating point, with an error estimate that the finding clears
	Sampled               // no counterexample in some trials
)

func (g Grade) String() string {
	return [...]string{"exact", "interval", "numeric", "sampled"}[g]
}

// Truth is the answer to a question that may be beyond reach.
type Truth uint8

// The three answers.
const (
	Unknown Truth = iota
	True
	False
)

// Of converts a Boolean.
func Of(b bool) Truth {
	if b {
		return True
	}
	return False
}

// Not exchanges True and False.
func (t Truth) Not() Truth { return [...]Truth{Unknown, False, True}[t] }

// Finding is the answer to one statement at one point, or over one region.
type Finding struct {
	Truth Truth
	Grade Grade
	// Why is a clause in lower case, without a full stop, that a referee can
	// read: the reason for Unknown, or the fact that decides the statement.
	Why string
	// Undefined says that Truth is Unknown because an operation is certainly
	// outside its domain.
	Undefined bool
	// Tied says that Truth is Unknown only because two sides that may be equal agree
	// to hundreds of digits.
	Tied bool
	// Trials counts the histories tried, when Grade is Sampled.
	Trials int
	// History and Start replay a solution that decides the statement. They map
	// a state to an expression in the plain grammar.
	History, Start map[string]string
	// Warnings are sentences about the input, each saying what to do.
	Warnings []string
}

// Undecidable returns an Unknown finding with its reason.
func Undecidable(why string) Finding { return Finding{Why: why} }

// Estimate is a number known to lie in [Lo, Hi]: provably for the grades Exact
// and Interval, by an error estimate for Numeric.
type Estimate struct {
	Lo, Hi float64
	Grade  Grade
}

// Mid returns the centre of the estimate.
func (e Estimate) Mid() float64 {
	if e.Lo == e.Hi {
		return e.Lo
	}
	return e.Lo/2 + e.Hi/2
}
