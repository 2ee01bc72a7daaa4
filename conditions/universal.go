package conditions

import (
	"fmt"

	"github.com/erratum-go/erratum/internal/algebra"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/search"
	"github.com/erratum-go/erratum/internal/text"
	"github.com/erratum-go/erratum/internal/tree"
)

// universal decides a problem whose goal has free variables: a short search, then
// an attempt at a proof, then the full search.
func (t *task) universal(p problem) outcome {
	grade, failed := t.fixedHypotheses(p)
	if failed != nil {
		return *failed
	}
	s := t.newSearch(p.Problem)
	if failed := t.satisfy(p, s); failed != nil {
		return *failed
	}
	var attempt proof
	if s.Counter == nil {
		attempt = t.prove(p, s)
	}
	if s.Counter == nil && attempt.complete() {
		return outcome{at: t.site, sample: s.Example, Finding: evidence.Finding{
			Truth: evidence.True, Grade: max(attempt.grade, grade), Why: attempt.how(), Warnings: attempt.warnings,
		}}
	}
	if s.Counter == nil && !attempt.holds {
		t.tryCandidates(p, s)
	}
	s.Run()
	return t.afterSearch(p, s, attempt)
}

// satisfy finds a point that meets the hypotheses, or else returns the outcome.
func (t *task) satisfy(p problem, s *search.Search) *outcome {
	if s.Scout(); s.Example != nil {
		return nil
	}
	// A region too thin for sampling shows up as the counterexample to False.
	nothing := problem{Problem: p.With(tree.New(tree.False))}
	attempt := t.prove(nothing, s)
	if s.Example == nil && !attempt.holds {
		t.tryCandidates(nothing, s)
	}
	if s.Example != nil {
		return nil
	}
	o := &outcome{vacuous: true, at: t.site}
	what := "the hypotheses"
	if p.Rest {
		what = "the hypotheses and give exactly one equilibrium to speak of"
	}
	if o.Why = "no values meet " + what + ": they are contradictory"; !attempt.complete() {
		o.Grade = evidence.Sampled
		o.Why = fmt.Sprintf("no values were found that meet %s, in %s: the hypotheses may be contradictory", what, text.Count(s.Drawn, "attempt"))
	}
	return o
}

// tryCandidates tests the exact points at which algebra sees the goal change.
func (t *task) tryCandidates(p problem, s *search.Search) {
	if len(p.Free) > 2 || tree.Any(p.Goal, func(n *tree.Node) bool { return n.Is(tree.Dynamic) }) {
		return
	}
	posed, _ := t.site.Algebra(p.Goal, p.Assume...)
	for _, values := range algebra.Candidates(t.ctx, posed) {
		s.TryExact(values)
	}
}

func (t *task) afterSearch(p problem, s *search.Search, attempt proof) outcome {
	o := outcome{at: t.site, sample: s.Example}
	switch {
	case s.Counter != nil:
		o = outcome{Finding: s.Counter.Finding, at: s.Counter.Site, sample: s.Counter.Site, witness: p.Free}
		o.Trials, o.Why = 0, text.Join(": ", "it fails at "+describe(o.at, p.Free), o.Why)
		return o
	case s.Undefined != nil && !attempt.holds:
		o.Why = fmt.Sprintf("at %s, which meets the hypotheses, %s", describe(s.Undefined.Site, p.Free), s.Undefined.Why)
		o.remarks = []string{"No counterexample was found where the statement is defined; narrow the range, or add an assumption."}
		return o
	case s.Marginal != nil:
		o.Why = fmt.Sprintf("at %s, on the edge of the hypotheses, %s", describe(s.Marginal.Site, p.Free), s.Marginal.Why)
		o.remarks = []string{"No counterexample was found inside them; the claim may need a strict inequality, or an open end."}
		return o
	case s.Suspicious():
		o.Why = text.Join(": ", fmt.Sprintf("it seems to fail at %s, but that could not be verified", describe(s.Doubt.Site, p.Free)), s.Doubt.Why)
		return o
	case s.Trials < min(s.Wanted, fewestTrials):
		o.Why = fmt.Sprintf("only %s met the hypotheses and gave an answer", text.Count(s.Trials, "trial"))
		if s.Example != nil && s.Trials == 0 {
			f := s.Example.Holds(p.Goal)
			o.Why, o.Warnings = text.Join("; at "+describe(s.Example, p.Free)+", ", o.Why, f.Why), f.Warnings
		}
		return o
	}
	o.Finding = evidence.Finding{Truth: evidence.True, Grade: evidence.Sampled, Trials: s.Trials, Why: "no counterexample was found"}
	if s.Trials < s.Wanted {
		o.remarks = append(o.remarks, "The budget ran out before all the trials were made; raise it with --samples.")
	}
	if s.Skipped > s.Trials/10 {
		o.remarks = append(o.remarks, "Many other samples met the hypotheses but gave no answer, and are not counted.")
	}
	if s.Ambiguous() {
		o.Warnings = []string{"Values with several positive equilibria were left out; to test one of those, choose it with near."}
	}
	o.remarks = append(o.remarks, text.Sentence(attempt.shortfall()))
	return o
}

// fewestTrials is the least that can support a claim.
const fewestTrials = 10
