package parse

import (
	"regexp"
	"slices"
)

// What a display carries besides its formula: (H1) \quad before, \quad (3.1) after.
var (
	leadingLabel  = regexp.MustCompile(`^\s*(\([A-Z]?_?\{?[0-9][0-9.a-z]*\}?\))\s*\\q?quad`)
	trailingLabel = regexp.MustCompile(`^(\([A-Z]?\.?[0-9][0-9.a-z]*\))\s*(\$|\\end)`)
)

func (s *scanner) skipLabel(label *regexp.Regexp) {
	const longest = 32
	ahead := runes(s.chars[s.pos:min(s.pos+longest, len(s.chars))])
	if m := label.FindStringSubmatchIndex(ahead); m != nil {
		s.pos += m[3]
	}
}

// skipLayout skips white space, alignment, and the commands that print nothing.
func (s *scanner) skipLayout() {
	for {
		s.skipSpace()
		if s.apart && s.at(0) == '(' {
			s.skipLabel(trailingLabel)
			s.skipSpace()
		}
		start := s.pos
		if !s.take("&") && !s.take("~") && !s.take("{}") && (!s.take(`\`) || !s.layoutCommand(start)) {
			s.pos = start
			return
		}
		s.spaced = true
	}
}

func (s *scanner) layoutCommand(start int) bool {
	switch name := s.commandName(); {
	case gaps[name]:
		s.apart = true
		if name == `\` && s.at(0) == '[' { // \\[2pt], or else a bracket
			at := s.pos
			if s.pos++; s.takeWhile(isDigit) == "" || !slices.ContainsFunc([]string{"pt]", "mm]", "ex]", "em]"}, s.take) {
				s.pos = at
			}
		}
	case layout[name]:
		s.take("*")
		argument := s.takeWhile(func(r rune) bool { return r != '}' && r != '$' }) + "}"
		if !s.take("}") || (name == "begin" || name == "end") && !arrays[argument] {
			fail(s.from(start), "cannot read %s: write one formula at a time, and cases as if(condition, a, b)", quote(s.text, s.from(start)))
		}
	case openers[name] || closers[name]:
		s.takeWhile(isSpace)
		return s.take(".")
	default:
		return spacing[name] || sizes[name] || name != "" && isSpace(rune(name[0]))
	}
	return true
}
