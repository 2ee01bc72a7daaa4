package text

import (
	"encoding/json"
	"flag"
	"html"
	"math"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"pgregory.net/rapid"
)

// Property tests draw the same cases on every run, unless -rapid.seed says otherwise.
var _ = flag.Set("rapid.seed", "1")

// awkward draws strings made mostly of what some format treats specially.
var awkward = rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{
	"a", "1", "τ", "語", " ", " ", "\n", "\x1b", "\u202e", "\u0301", "\\", "`", "*", "_", "~", "[", "]", "(", ")", "<", ">", "|",
	"&", "amp;", "#", "##[", "$", "!", ":", "::", "-", ".", "@", `"`, "http://", "www.", "b.com",
}), 0, 30), func(parts []string) string { return strings.Join(parts, "") })

func TestSpellings(t *testing.T) {
	apart := func(x, y float64) string { a, b := Apart(x, y); return a + " " + b }
	for _, c := range [][2]string{
		{Clean(" a\r\n\tb\x1b[1m\u202e\xff\u009b "), `a b\x1b[1m\u202e\xff\u009b`},
		{Number(1.5e-7, 6), "1.5e-7"}, {Number(1234567, 3), "1.23e6"}, {Number(math.Copysign(0, -1), 6), "0"},
		{Number(math.Inf(-1), 6), "-inf"}, {Number(math.NaN(), 6), "undefined"}, {Number(0.1, -1), "0.1"},
		{apart(1, 1.0000001), "1 1.0000001"}, {apart(math.Pi, math.Pi+1e-15), "3.14159 3.14159"},
		{Shorten("αβγδε", 4), "αβγ…"}, {Shorten("αβγδ", 4), "αβγδ"},
		{Markdown("x_star *_a_"), `x_star \*\_a\_`},
		{LaTeX(`5% of \x_1 --`), `5\% of \textbackslash{}x\_1 -{}-`},
		{LaTeX("Erdős τ₁² 日"), `Erd\H{o}s \ensuremath{\tau}\textsubscript{1}\textsuperscript{2} \textless{}U+65E5\textgreater{}`},
		{LaTeX("＼ﬁ"), `\textbackslash{}fi`},
		{strings.Join(Wrap("one two three-fourths", 8), "|"), "one two|three-|fourths"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestMarkdownReadsBackAsTyped(t *testing.T) {
	md := goldmark.New(goldmark.WithExtensions(extension.GFM))
	rapid.Check(t, func(t *rapid.T) {
		s := awkward.Filter(func(s string) bool { return Clean(s) != "" }).Draw(t, "s")
		for _, source := range []string{"# " + Markdown(s), "| h |\n| - |\n| " + Markdown(s) + " |", "# " + MarkdownCode(s)} {
			var out strings.Builder
			if err := md.Convert([]byte(source), &out); err != nil {
				t.Fatal(err)
			}
			got := strings.NewReplacer("<code>", "", "</code>", "", "<td>", "<h1>", "</td>", "</h1>").Replace(out.String())
			_, got, _ = strings.Cut(got, "<h1>")
			got, _, _ = strings.Cut(got, "</h1>")
			if strings.Contains(got, "<") || html.UnescapeString(got) != Clean(s) {
				t.Fatalf("%s\nreads as %s", source, out.String())
			}
		}
	})
}

func TestQuoteReadsBackAsJSON(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, got := rapid.OneOf(awkward, rapid.String()).Draw(t, "s"), ""
		if err := json.Unmarshal([]byte(Quote(s)), &got); err != nil || got != s {
			t.Fatalf("%s reads as %q (%v)", Quote(s), got, err)
		}
	})
}

func TestWrapFitsAndLosesNothing(t *testing.T) {
	bare := strings.NewReplacer(" ", "", `\`, "")
	rapid.Check(t, func(t *rapid.T) {
		s, width := awkward.Draw(t, "s"), rapid.IntRange(3, 30).Draw(t, "width")
		lines := Wrap(s, width)
		for _, line := range lines {
			if Width(line) > width || Inert(line) != line {
				t.Fatalf("line %q", line)
			}
		}
		if bare.Replace(strings.Join(lines, "")) != bare.Replace(Clean(s)) {
			t.Fatalf("wrapped as %q", lines)
		}
	})
}

func TestTable(t *testing.T) {
	got, err := Table([]string{"sigma_L", "Empty", "Why"}, [][]Cell{
		Cells("語", "", strings.Repeat("word ", 19)),
		{{}, {}, {Paragraphs: []string{"a\tb", "c"}}},
	})
	want := "sigma_L  Why\n" + strings.Repeat("─", 98) + "\n語       " + strings.Repeat("word ", 17) + "word\n         word\n         a b\n         c\n"
	if err != nil || got != want {
		t.Errorf("got (%v)\n%swant\n%s", err, got, want)
	}
}
