package text

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// latexText holds the characters that are commands to TeX, that the default
// font encoding prints as something else, or that have a command of their own.
var latexText = map[rune]string{
	'\\': `\textbackslash{}`, '{': `\{`, '}': `\}`, '$': `\$`, '&': `\&`, '#': `\#`, '%': `\%`, '_': `\_`,
	'^': `\textasciicircum{}`, '~': `\textasciitilde{}`, '<': `\textless{}`, '>': `\textgreater{}`, '|': `\textbar{}`,
	'"': `\texttt{\symbol{34}}`, '`': `\textasciigrave{}`,
	'–': `\textendash{}`, '—': `\textemdash{}`, '‘': "{`}", '’': "{'}", '“': "{``}", '”': "{''}", '…': `\dots{}`, '§': `\S{}`,
	'ß': `\ss{}`, 'æ': `\ae{}`, 'Æ': `\AE{}`, 'œ': `\oe{}`, 'Œ': `\OE{}`, 'ø': `\o{}`, 'Ø': `\O{}`, 'ł': `\l{}`, 'Ł': `\L{}`, 'ı': `\i{}`,
}

var latexMath = map[rune]string{
	'α': `\alpha`, 'β': `\beta`, 'γ': `\gamma`, 'δ': `\delta`, 'ε': `\varepsilon`, 'ζ': `\zeta`, 'η': `\eta`, 'θ': `\theta`,
	'ι': `\iota`, 'κ': `\kappa`, 'λ': `\lambda`, 'μ': `\mu`, 'ν': `\nu`, 'ξ': `\xi`, 'ο': `o`, 'π': `\pi`, 'ρ': `\rho`, 'σ': `\sigma`,
	'ς': `\varsigma`, 'τ': `\tau`, 'υ': `\upsilon`, 'φ': `\varphi`, 'χ': `\chi`, 'ψ': `\psi`, 'ω': `\omega`,
	'Γ': `\Gamma`, 'Δ': `\Delta`, 'Θ': `\Theta`, 'Λ': `\Lambda`, 'Ξ': `\Xi`, 'Π': `\Pi`, 'Σ': `\Sigma`, 'Φ': `\Phi`, 'Ψ': `\Psi`, 'Ω': `\Omega`,
	'≤': `\le`, '≥': `\ge`, '≠': `\ne`, '≈': `\approx`, '≡': `\equiv`, '±': `\pm`, '∓': `\mp`, '×': `\times`, '·': `\cdot`, '⋅': `\cdot`,
	'−': `-`, '∗': `*`, '∞': `\infty`, '→': `\to`, '←': `\gets`, '⇒': `\Rightarrow`, '⇔': `\Leftrightarrow`, '∈': `\in`, '∉': `\notin`,
	'∂': `\partial`, '∫': `\int`, '∑': `\sum`, '∏': `\prod`, '√': `\surd`, '′': `'`, '°': `^\circ`, '⁄': `/`,
}

// latexAccents maps a combining mark to the command that sets it over a letter.
var latexAccents = map[rune]string{
	0x300: "`", 0x301: `'`, 0x302: `^`, 0x303: `~`, 0x304: `=`, 0x306: `u`, 0x307: `.`, 0x308: `"`,
	0x30a: `r`, 0x30b: `H`, 0x30c: `v`, 0x323: `d`, 0x327: `c`,
}

// LaTeX cleans s and escapes it as running text, in ASCII that compiles without
// any package. A character that LaTeX has no command for is spelled as <U+65E5>.
func LaTeX(s string) string {
	var pieces []string
	var last rune
	for _, r := range norm.NFC.String(Clean(s)) {
		if r == last && strings.ContainsRune("-',", r) {
			pieces = append(pieces, "{}") // not a ligature
		}
		pieces, last = appendLaTeX(pieces, r), r
	}
	return strings.Join(pieces, "")
}

// appendLaTeX adds r as a piece of its own, or as an accent on the last piece.
func appendLaTeX(pieces []string, r rune) []string {
	if command, ok := latexText[r]; ok {
		return append(pieces, command)
	}
	if command, ok := latexMath[r]; ok {
		return append(pieces, `\ensuremath{`+command+`}`)
	}
	if r <= unicode.MaxASCII {
		return append(pieces, string(r))
	}
	if accent, ok := latexAccents[r]; ok && len(pieces) > 0 {
		pieces[len(pieces)-1] = `\` + accent + `{` + pieces[len(pieces)-1] + `}`
		return pieces
	}
	parts := norm.NFKD.String(string(r))
	if parts == string(r) {
		return append(pieces, fmt.Sprintf(`\textless{}U+%04X\textgreater{}`, r))
	}
	var inner []string
	for _, part := range parts {
		inner = appendLaTeX(inner, part)
	}
	piece := strings.Join(inner, "")
	switch {
	case '₀' <= r && r <= 'ₜ' || 'ᵢ' <= r && r <= 'ᵪ' || r == 'ⱼ':
		piece = `\textsubscript{` + piece + `}`
	case '⁰' <= r && r <= 'ⁿ' || strings.ContainsRune("¹²³", r):
		piece = `\textsuperscript{` + piece + `}`
	}
	return append(pieces, piece)
}
