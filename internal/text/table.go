package text

import (
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// Columns is the width of a terminal page.
const Columns = 100

const gap = "  "

// Style is a colour or weight on a terminal. The zero Style is plain.
type Style string

// The styles, as parameters of the terminal's SGR sequence.
const (
	Bold   Style = "1"
	Red    Style = "1;31"
	Green  Style = "32"
	Yellow Style = "33"
	Cyan   Style = "36"
)

// Paint returns s in the style.
func (style Style) Paint(s string) string {
	if style == "" || s == "" {
		return s
	}
	return "\x1b[" + string(style) + "m" + s + "\x1b[0m"
}

// Cell is one cell of a table. Each of its paragraphs starts a new line.
type Cell struct {
	Paragraphs []string
	Style      Style
}

// Cells returns a row of plain cells, one paragraph in each.
func Cells(texts ...string) []Cell {
	row := make([]Cell, len(texts))
	for i, s := range texts {
		row[i].Paragraphs = []string{s}
	}
	return row
}

// Table lays out rows, each as long as the header, within Columns. It cleans
// and wraps every cell, and leaves out a column that is empty in every row. The
// result does not depend on the locale.
func Table(header []string, rows [][]Cell) (string, error) {
	shown, widths := measure(header, rows)
	if len(shown) == 0 {
		return "", nil
	}
	var out strings.Builder
	table := tablewriter.NewTable(&out,
		tablewriter.WithEastAsian(tw.Off),
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{
			Borders: tw.BorderNone,
			Symbols: tw.NewSymbols(tw.StyleLight),
			Settings: tw.Settings{
				Separators: tw.Separators{BetweenColumns: tw.Off, BetweenRows: tw.Off},
				Lines:      tw.Lines{ShowHeaderLine: tw.On},
			},
		})),
		tablewriter.WithHeaderAutoFormat(tw.Off),
		tablewriter.WithHeaderAutoWrap(tw.WrapNone),
		tablewriter.WithRowAutoWrap(tw.WrapNone),
		tablewriter.WithHeaderAlignment(tw.AlignLeft),
		tablewriter.WithRowAlignment(tw.AlignLeft),
		tablewriter.WithPadding(tw.Padding{Right: gap, Overwrite: true}),
	)
	lay := func(row []Cell) []string {
		cells := make([]string, len(shown))
		for i, column := range shown {
			cells[i] = row[column].wrap(widths[i])
		}
		return cells
	}
	table.Header(lay(Cells(header...)))
	for _, row := range rows {
		if err := table.Append(lay(row)); err != nil {
			return "", err
		}
	}
	if err := table.Render(); err != nil {
		return "", err
	}
	var trimmed strings.Builder
	for line := range strings.Lines(out.String()) {
		line = strings.TrimRight(line, " \n")
		if strings.Trim(line, "─") == "" {
			line = strings.TrimSuffix(line, strings.Repeat("─", len(gap)))
		}
		trimmed.WriteString(line + "\n")
	}
	return trimmed.String(), nil
}

func (c Cell) wrap(width int) string {
	var lines []string
	for _, p := range c.Paragraphs {
		for _, line := range Wrap(p, width) {
			lines = append(lines, c.Style.Paint(line))
		}
	}
	return strings.Join(lines, "\n")
}

// measure returns the columns that hold any text, and a width for each. The
// widest give way first, and a word is broken only when nothing else will do.
func measure(header []string, rows [][]Cell) (shown, widths []int) {
	var words []int
	for column, name := range header {
		line, word := 0, Width(name)
		for _, row := range rows {
			for _, p := range row[column].Paragraphs {
				p = Inert(Clean(p))
				line = max(line, Width(p))
				for w := range strings.FieldsSeq(p) {
					word = max(word, Width(w))
				}
			}
		}
		if line > 0 {
			shown = append(shown, column)
			widths = append(widths, min(max(line, Width(name)), Columns))
			words = append(words, min(word, Columns/3))
		}
	}
	excess := len(gap)*(len(widths)-1) - Columns
	for _, w := range widths {
		excess += w
	}
	for ; excess > 0; excess-- {
		widest := -1
		for i, w := range widths {
			if w > words[i] && (widest < 0 || w > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			widest = slices.Index(widths, slices.Max(widths))
		}
		widths[widest]--
	}
	return shown, widths
}
