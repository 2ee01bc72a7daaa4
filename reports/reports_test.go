package reports_test

import (
	"flag"
	"os"
	"testing"

	"github.com/erratum-go/erratum/reports"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// The golden files guard layout only: the sample's numbers are made up.
func TestLayout(t *testing.T) {
	for _, name := range []string{"sample.txt", "sample.md", "sample.json"} {
		format, _ := reports.FormatFor(name)
		got, path := render(t, sample(), format), "testdata/"+name
		if *update {
			if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		if want, err := os.ReadFile(path); err != nil || got != string(want) {
			t.Errorf("%s differs (%v); if that is meant, run go test -update. Got:\n%s", path, err, got)
		}
	}
}
