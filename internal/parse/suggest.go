package parse

import "strings"

// Suggest returns the candidate that name is most likely a misspelling of, or
// "" if none is close. Of equally close candidates it takes the first.
func Suggest(name string, candidates []string) string {
	if len(name) > 4*MaxName {
		return ""
	}
	typed := []rune(strings.ToLower(Canonical(name)))
	// One slip is allowed from two letters on, and two from six.
	best, least := "", 1+min(len(typed)-1, max(1, len(typed)/3), 2)
	for _, c := range candidates {
		meant := []rune(strings.ToLower(Canonical(c)))
		if max(len(meant)-len(typed), len(typed)-len(meant)) >= least {
			continue
		}
		if d := slips(typed, meant); d < least {
			best, least = c, d
		}
	}
	return best
}

// slips is the optimal string alignment distance: the number of insertions,
// deletions, replacements and swaps of neighbours that turn a into b.
func slips(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			replace := old[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
