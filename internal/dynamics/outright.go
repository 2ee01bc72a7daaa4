package dynamics

import (
	"slices"

	"github.com/erratum-go/erratum/internal/equilibrium"
	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/internal/stability"
)

func refutation(grade evidence.Grade, why string) (evidence.Finding, bool) {
	return evidence.Finding{Truth: evidence.False, Grade: grade, Why: why}, true
}

// equilibria returns positive equilibria, and the evidence that they exist.
func (s *scene) equilibria() ([]*rest, evidence.Grade) {
	if s.quick || s.probe == nil {
		return s.positive, evidence.Numeric
	}
	var proved []*rest
	for _, e := range equilibrium.For(s.sys).Positive(s.ctx, s.pt).Found {
		proved = append(proved, s.restAt(e.Floats()))
	}
	return proved, evidence.Interval
}

// severalEquilibria refutes global stability, whichever is meant, if there are two
// positive equilibria.
func (s *scene) severalEquilibria() (evidence.Finding, bool) {
	found, grade := s.equilibria()
	if len(found) < 2 {
		return evidence.Finding{}, false
	}
	return refutation(grade, "both "+s.spell(found[0].x)+" and "+s.spell(found[1].x)+" are equilibria, so neither attracts every positive history")
}

// outright refutes a statement about every positive history without simulating.
// A positive equilibrium is itself such a history, however unstable.
func (s *scene) outright(g goal) (evidence.Finding, bool) {
	var f evidence.Finding
	switch g.(type) {
	case persistence:
		return s.attractingBoundary()
	case convergence:
		if f = s.repels(); f.Truth == evidence.True {
			return refutation(f.Grade, "the equilibrium "+s.spell(s.target.x)+" is not even locally stable: "+f.Why)
		}
	}
	violates := func(e *rest) bool { return g.atRest(e, nil).truth == evidence.False }
	_, isMargin := g.(*margin)
	if isMargin && !slices.ContainsFunc(s.positive, violates) {
		return evidence.Finding{}, false
	}
	found, grade := s.equilibria()
	i := slices.IndexFunc(found, violates)
	switch {
	case i < 0:
		return evidence.Finding{}, false
	case isMargin:
		return refutation(evidence.Numeric, "the constant solution "+s.spell(found[i].x)+" never satisfies the statement")
	}
	return refutation(grade, "the positive solution "+s.spell(found[i].x)+" is constant")
}

// repels decides whether the target is unstable.
func (s *scene) repels() evidence.Finding {
	if s.isStable(s.target) == evidence.True {
		return evidence.Finding{Truth: evidence.False}
	}
	if s.proved == nil {
		return evidence.Finding{Truth: s.target.stable.Not(), Grade: evidence.Numeric, Why: "a root has a positive real part"}
	}
	f := stability.At(s.ctx, s.sys, s.pt, s.proved).Unstable()
	f.Grade = max(f.Grade, s.proved.Choice)
	return f
}

// attractingBoundary refutes persistence by a stable equilibrium on the boundary of
// the orthant, which attracts the positive histories near it. A quick test leaves
// that to the histories near the boundary.
func (s *scene) attractingBoundary() (evidence.Finding, bool) {
	if s.quick || s.probe == nil {
		return evidence.Finding{}, false
	}
	zero := func(x eval.Real) bool { return x.Box.Lo == 0 && x.Box.Hi == 0 || x.Rat != nil && x.Rat.Sign() == 0 }
	outside := func(x eval.Real) bool { return !zero(x) && !(x.Box.Lo > 0) }
	for _, e := range equilibrium.For(s.sys).All(s.ctx, s.pt).Found {
		if !slices.ContainsFunc(e.X, zero) || slices.ContainsFunc(e.X, outside) || s.isStable(s.restAt(e.Floats())) == evidence.False {
			continue
		}
		if f := stability.At(s.ctx, s.sys, s.pt, e).Stable(); f.Truth == evidence.True {
			return refutation(max(f.Grade, evidence.Interval), "the boundary equilibrium "+s.spell(e.Floats())+" is stable, and attracts the positive histories near it")
		}
	}
	return evidence.Finding{}, false
}
