package reports_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"

	"github.com/erratum-go/erratum/internal/text"
	"github.com/erratum-go/erratum/linearize"
	"github.com/erratum-go/erratum/papers"
	"github.com/erratum-go/erratum/reports"
)

// analyzed returns, in each format, the analysis of a paper that has name as its
// title, and as the name of its example and of its theorem. It is stable for every delay.
func analyzed(t *testing.T, name string) map[reports.Format]string {
	t.Helper()
	paper, err := papers.Parse("p.toml", []byte(strings.ReplaceAll(`title = NAME
[parameters]
nonnegative = ["tau"]
[model]
x = "3 - 2*x - x(t - tau)"
[conditions]
H = "abs(tau) < inf"
[examples.NAME]
tau = 1
[[claim]]
at = NAME
assume = ["H", "tau >= 0"]
that = "stable"`, "NAME", text.Quote(name))))
	if err != nil {
		t.Fatal(err)
	}
	analysis, err := linearize.Analyze(t.Context(), paper, "")
	if err != nil {
		t.Fatal(err)
	}
	all := map[reports.Format]string{}
	for _, format := range reports.Formats() {
		var out strings.Builder
		if err := reports.WriteAnalysis(&out, analysis, format, nil); err == nil || out.Len() > 0 {
			all[format] = out.String()
		}
	}
	return all
}

func TestAnalysisKeepsTextAsText(t *testing.T) {
	skeleton := func(markdown string) []string {
		var page strings.Builder
		if err := goldmark.New(goldmark.WithExtensions(extension.GFM)).Convert([]byte(markdown), &page); err != nil {
			t.Fatal(err)
		}
		return slices.DeleteFunc(outline(parseHTML(t, page.String())), func(tag string) bool { return tag == "code" })
	}
	want := skeleton(analyzed(t, "plain")[reports.Markdown])
	for _, name := range hostileTexts {
		name = text.Shorten(name, 330) // the key of an example has a limit
		all := analyzed(t, name)
		if len(all) != 3 || !slices.Equal(skeleton(all[reports.Markdown]), want) {
			t.Errorf("%q changes the Markdown, or there are %d formats:\n%s", name, len(all), all[reports.Markdown])
		}
		for line := range strings.SplitSeq(all[reports.Table], "\n") {
			if text.Width(line) > text.Columns || strings.ContainsFunc(line, text.Hidden) || strings.HasPrefix(strings.TrimSpace(line), "::") {
				t.Errorf("the table has the line %q", line)
			}
		}
		var doc struct {
			Format int
			Title  string
			Slack  []struct{ Allowed, Actual string }
		}
		err := json.Unmarshal([]byte(all[reports.JSON]), &doc)
		if err != nil || doc.Format != 1 || doc.Title != name || len(doc.Slack) != 1 || doc.Slack[0].Allowed != "inf" || doc.Slack[0].Actual != "inf" {
			t.Errorf("the JSON for %q is read as %+v, %v", name, doc, err)
		}
	}
}

func TestNoAnalysis(t *testing.T) {
	for _, a := range []*linearize.Analysis{nil, {}} {
		if reports.WriteAnalysis(&strings.Builder{}, a, reports.Table, nil) == nil {
			t.Error("an analysis that was never made is written")
		}
	}
}
