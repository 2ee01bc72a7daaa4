package reports_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"golang.org/x/net/html"

	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/internal/text"
	"github.com/erratum-go/erratum/reports"
)

// markdownPage renders r as Markdown, and that as GitHub's dialect reads it.
func markdownPage(t *testing.T, r *audit.Report) *html.Node {
	t.Helper()
	var page strings.Builder
	md := goldmark.New(goldmark.WithExtensions(extension.GFM, extension.Footnote))
	if err := md.Convert([]byte(render(t, r, reports.Markdown)), &page); err != nil {
		t.Fatal(err)
	}
	return parseHTML(t, page.String())
}

func TestMarkdownKeepsTextAsText(t *testing.T) {
	// A word that would become a link is shown as code.
	skeleton := func(page *html.Node) []string {
		return slices.DeleteFunc(outline(page), func(tag string) bool { return tag == "code" })
	}
	want := skeleton(markdownPage(t, two(hostile("tame"), hostile("tame"))))
	for _, s := range hostileTexts {
		page := markdownPage(t, two(hostile(s), hostile(s)))
		if got := skeleton(page); !slices.Equal(got, want) {
			t.Errorf("%q changes the structure:\n%q\nwant\n%q", s, got, want)
		}
		shown := text.Clean(s)
		cells, items, headings := contents(page, "td"), contents(page, "li"), contents(page, "h2")
		if cells[0] != shown || cells[1] != shown || cells[3] != shown || headings[1] != shown || !slices.Contains(items, "Note: "+shown) {
			t.Errorf("%q is shown as %q and %q", s, cells[:4], headings[1])
		}
	}
}

// goldmark knows no mathematics, so it sees GitHub's $`…`$ as code between dollars.
func TestMarkdownFormulaSurvivesATable(t *testing.T) {
	cells := contents(markdownPage(t, sample()), "td")
	i := slices.Index(cells, "pole")
	if i < 0 || !strings.HasPrefix(cells[i+2], "$") || !strings.HasSuffix(cells[i+2], "0.5$") || !strings.Contains(cells[i+2], `vert`) {
		t.Fatalf("|r/0| > 0.5 is not in one cell: %q", cells)
	}
	if out := render(t, sample(), reports.Markdown); strings.Contains(out, `\operatorname`) {
		t.Error(`GitHub refuses \operatorname`)
	}
}

func TestMarkdownIgnoresLinesAndNoise(t *testing.T) {
	moved := sample()
	for i := range moved.Papers[0].Claims {
		c := &moved.Papers[0].Claims[i]
		c.Line += 7
		if c.Value != nil {
			c.Value.Float *= 1 + 1e-15
			c.Value.Lo += "1"
		}
		for j := range c.Sides {
			c.Sides[j].Left *= 1 + 1e-15
			c.Sides[j].Margin *= 1 - 1e-15
		}
	}
	if got := render(t, moved, reports.Markdown); got != render(t, sample(), reports.Markdown) {
		t.Errorf("the report changed:\n%s", got)
	}
}
