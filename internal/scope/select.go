package scope

import (
	"path"
	"slices"
)

// Selects reports whether --only takes the claim with this id: if there are no
// patterns, or one equals the id or matches it as in path.Match.
func Selects(patterns []string, id string) bool {
	return len(patterns) == 0 || slices.ContainsFunc(patterns, func(pattern string) bool {
		matched, _ := path.Match(pattern, id) // a malformed pattern matches nothing
		return matched || pattern == id
	})
}
