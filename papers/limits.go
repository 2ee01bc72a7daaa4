package papers

import (
	"fmt"

	"github.com/erratum-go/erratum/internal/document"
)

// format is the latest version of the file format.
const format = 1

// Limits on one file, far above any real paper. docs/format.md states them.
const (
	maxFileSize    = 8 << 20
	maxExpressions = 2 << 20 // bytes in all expressions together
	maxStates      = 500     // in one model
	maxModels      = 100
	maxParameters  = 5000
	maxKernels     = 100 // and as many members in each
	maxFormulas    = 20_000
	maxExamples    = 20_000
	maxClaims      = 20_000
)

func tooLarge(name string) error {
	return fileError(name, fmt.Sprintf("the file is too large: the limit is %d MiB", maxFileSize>>20))
}

// limit reports a count beyond its limit, after which nothing more is parsed.
func (r *reader) limit(v *document.Value, what string, count, most int) {
	if count > most && !r.overLimit {
		r.overLimit = true
		r.doc.Errorf(v.Pos, "too many %s: the limit is %d", what, most)
	}
}

// stopped reports whether reading on would be wasted.
func (r *reader) stopped() bool { return r.overLimit || r.doc.Full() }
