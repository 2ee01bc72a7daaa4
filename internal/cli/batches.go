package cli

import (
	"bytes"
	"io"

	"github.com/erratum-go/erratum/conditions"
	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/papers"
)

// A batch is large enough to keep every processor busy, and small enough that a
// thousand files need little more memory than their results.
const (
	batchFiles  = 64
	batchClaims = 2000
)

// audit loads and checks the named papers, a batch at a time, and prints the
// errors and warnings of each file.
func (c *check) audit(names []string) (found *audit.Report, allLoaded bool, err error) {
	stderr := c.cmd.ErrOrStderr()
	if isTerminal(stderr) {
		// Messages wait until the progress bar is gone.
		held := &bytes.Buffer{}
		defer func(w io.Writer) { _, _ = held.WriteTo(w) }(stderr)
		stderr = held
	}
	bar := startProgress(c.cmd.ErrOrStderr(), "checking")
	defer bar.finish()

	found, allLoaded = &audit.Report{}, true
	for next := 0; next < len(names); {
		batch, taken, ok := loadBatch(stderr, names[next:])
		options := c.options
		options.Progress = func(done, total int) {
			bar.set((float64(next) + float64(taken*done)/float64(max(total, 1))) / float64(len(names)))
		}
		report, err := conditions.Check(c.cmd.Context(), &options, batch...)
		if err != nil {
			return nil, false, err
		}
		found.Papers = append(found.Papers, audit.Unseal((*audit.Sealed)(report)).Papers...)
		next, allLoaded = next+taken, allLoaded && ok
	}
	return found, allLoaded, nil
}

// loadBatch loads the first few of the names, and says how many it took and
// whether all of those were good.
func loadBatch(stderr io.Writer, names []string) (batch []*papers.Paper, taken int, ok bool) {
	ok = true
	for claims := 0; taken < min(len(names), batchFiles) && claims < batchClaims; taken++ {
		paper, err := papers.Load(names[taken])
		if err != nil {
			printError(stderr, err)
			ok = false
			continue
		}
		if n := len(unseal(paper).Claims); n > 0 {
			printWarnings(stderr, unseal(paper).Warnings)
			batch, claims = append(batch, paper), claims+n
		} else {
			say(stderr, "%s: warning: the file has no claims", names[taken])
		}
	}
	return batch, taken, ok
}
