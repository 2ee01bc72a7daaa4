package conditions

import (
	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/internal/dynamics"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/tree"
)

// plottedRoots is the number of roots in the upper half-plane that a figure shows.
const plottedRoots = 6

// figures returns the plots that bear on a claim at the outcome's point: none, if
// the claim leaves free what they would need.
func figures(c *model.Claim, o outcome) []audit.Figure {
	statement := c.That
	if statement == nil {
		statement = c.Value
	}
	at := o.at
	n, err := at.Binding.Expand(statement.Tree)
	if err != nil || at.Lacks(n) != nil {
		return nil
	}
	var all []audit.Figure
	if tree.Any(n, func(m *tree.Node) bool { return m.Is(tree.Spectral) || m.IsCall("globally_stable") }) {
		if f, ok := rootsFigure(o); ok {
			all = append(all, f)
		}
	}
	if o.goal != nil && at.Lacks(o.goal) == nil {
		if along := pathFigures(at, o.goal); along != nil {
			return append(all, along...)
		}
	}
	if tree.Any(n, func(m *tree.Node) bool { return m.Is(tree.Dynamic) }) {
		if f, err := dynamics.Figure(at.Context(), at.Binding, at.Point, o.Finding); err == nil {
			all = append(all, f)
		}
	}
	return all
}

func rootsFigure(o outcome) (audit.Figure, bool) {
	spectrum, err := o.at.Spectrum()
	if err != nil {
		return audit.Figure{}, false
	}
	roots, _ := spectrum.Rightmost(plottedRoots) // fewer will do
	series := audit.Series{Name: "roots"}
	for _, z := range roots {
		if series.X, series.Y = append(series.X, real(z)), append(series.Y, imag(z)); imag(z) != 0 {
			series.X, series.Y = append(series.X, real(z)), append(series.Y, -imag(z))
		}
	}
	return audit.Figure{
		Kind: audit.Roots, Title: "The rightmost characteristic roots", XLabel: "Re λ", YLabel: "Im λ", Series: []audit.Series{series},
	}, len(roots) > 0
}
