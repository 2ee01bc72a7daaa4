package text

import (
	"regexp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// linkable matches a word that GitHub would turn into a link, a mention or an
// emoji. It does that after reading backslashes, so only a code span stops it.
var linkable = sync.OnceValue(func() *regexp.Regexp {
	const part = `[\w.+/:@%?=&#~$-]*`
	return regexp.MustCompile(part + `(?:://|(?i:www)\.|@[\w.-]|:[\w+-]+:)` + part)
})

// Markdown cleans s and escapes it, so that GitHub's Markdown shows it as typed
// in a heading or a table cell, or in a line that something else begins.
func Markdown(s string) string {
	s = Clean(s)
	var b strings.Builder
	done := 0
	for _, word := range linkable().FindAllStringIndex(s, -1) {
		escapeMarkdown(&b, s[done:word[0]])
		b.WriteString("`" + s[word[0]:word[1]] + "`")
		done = word[1]
	}
	escapeMarkdown(&b, s[done:])
	return b.String()
}

func escapeMarkdown(b *strings.Builder, s string) {
	inWord := func(r rune, _ int) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	for i, r := range s {
		emphasis := r == '_' && (!inWord(utf8.DecodeLastRuneInString(s[:i])) || !inWord(utf8.DecodeRuneInString(s[i+1:])))
		if emphasis || strings.ContainsRune("\\`*[]<>|~$&#", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
}

// MarkdownCode cleans s and returns it as a code span, for use outside tables.
func MarkdownCode(s string) string {
	s = Clean(s)
	fence := "`"
	for strings.Contains(s, fence) {
		fence += "`"
	}
	if len(fence) > 1 {
		s = " " + s + " "
	}
	return fence + s + fence
}
