package reports_test

import (
	"encoding/xml"
	"fmt"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/internal/text"
	"github.com/erratum-go/erratum/reports"
)

func TestJUnit(t *testing.T) {
	for _, s := range hostileTexts {
		var doc struct {
			XMLName  xml.Name `xml:"testsuites"`
			Tests    int      `xml:"tests,attr"`
			Failures int      `xml:"failures,attr"`
			Suites   []struct {
				Name     string `xml:"name,attr"`
				Failures int    `xml:"failures,attr"`
				Cases    []struct {
					Name    string   `xml:"name,attr"`
					Line    int      `xml:"line,attr"`
					Failure []string `xml:"failure"`
				} `xml:"testcase"`
			} `xml:"testsuite"`
		}
		if err := xml.Unmarshal([]byte(render(t, two(hostile(s), sample()), reports.JUnit)), &doc); err != nil {
			t.Fatal(err)
		}
		suite, shown := doc.Suites[0], text.Clean(s)
		if doc.Tests != 16 || doc.Failures != 4 || suite.Failures != 2 || suite.Name != shown {
			t.Errorf("%q: %d tests, %d failures, suite %q", s, doc.Tests, doc.Failures, suite.Name)
		}
		var failed []int
		for _, c := range suite.Cases {
			if len(c.Failure) == 1 && strings.HasSuffix(c.Failure[0], "\nnote: "+shown) {
				failed = append(failed, c.Line)
			}
		}
		if !slices.Equal(failed, []int{41, 59}) || suite.Cases[0].Name != shown || suite.Cases[1].Name != shown+" (2)" {
			t.Errorf("%q: failures at lines %v, cases %q and %q", s, failed, suite.Cases[0].Name, suite.Cases[1].Name)
		}
	}
}

type sarifLog struct {
	Version string
	Runs    []struct {
		Tool struct {
			Driver struct{ Rules []struct{ ID string } }
		}
		Results []struct {
			RuleID, Level string
			RuleIndex     int
			Message       struct{ Text string }
			Locations     []struct {
				PhysicalLocation struct {
					ArtifactLocation struct{ URI string }
					Region           struct{ StartLine int }
				}
			}
		}
	}
}

func TestSARIFPointsAtEachAlert(t *testing.T) {
	log := decode[sarifLog](t, sample(), reports.SARIF)
	var got []string
	for _, r := range log.Runs[0].Results {
		at := r.Locations[0].PhysicalLocation
		got = append(got, fmt.Sprintln(r.Level, r.RuleID, at.Region.StartLine))
		if log.Runs[0].Tool.Driver.Rules[r.RuleIndex].ID != r.RuleID || at.ArtifactLocation.URI != "papers/hutchinson.toml" {
			t.Errorf("wrong rule or file in %+v", r)
		}
	}
	want := []string{"error refuted 41\n", "warning refuted 33\n", "error undecided 59\n", "note rounding 27\n", "warning supported 53\n"}
	if log.Version != "2.1.0" || !slices.Equal(got, want) {
		t.Errorf("version %s, results %q", log.Version, got)
	}
	// An absent list of results would mean that the tool did not run (§3.14.23).
	if decode[sarifLog](t, &audit.Report{}, reports.SARIF).Runs[0].Results == nil {
		t.Error("a clean run has no list of results")
	}
}

func TestSARIFKeepsTextAsText(t *testing.T) {
	for _, s := range hostileTexts {
		r := decode[sarifLog](t, hostile(s), reports.SARIF).Runs[0].Results[0]
		uri := r.Locations[0].PhysicalLocation.ArtifactLocation.URI
		if u, err := url.Parse(uri); err != nil || u.Scheme != "" || path.Clean(u.Path) != path.Clean(s) || strings.ContainsAny(uri, ` "<>\{}|`) {
			t.Errorf("%q is not the URI of %q (%v)", uri, s, err)
		}
		if rest := strings.NewReplacer("{{", "", "}}", "").Replace(r.Message.Text); strings.ContainsAny(rest, "{}") || strings.Contains(rest, "](") {
			t.Errorf("a placeholder or a link in %q", r.Message.Text)
		}
	}
}

func TestGitHubAnnotations(t *testing.T) {
	// The runner ends the properties at the first "::" and splits them at commas.
	command := regexp.MustCompile(`^::(error|warning|notice) file=([^:,]*),line=(\d+),title=([^:,]*)::(.*)$`)
	unescape := strings.NewReplacer("%0D", "\r", "%0A", "\n", "%25", "%")
	property := func(s string) string { return unescape.Replace(strings.NewReplacer("%3A", ":", "%2C", ",").Replace(s)) }
	for _, s := range hostileTexts {
		lines := strings.Split(render(t, hostile(s), reports.GitHub), "\n")
		if len(lines) != 10 || !strings.HasPrefix(lines[8], "8 claims") {
			t.Fatalf("%q: want 8 annotations and a summary, got %q", s, lines)
		}
		m, shown := command.FindStringSubmatch(lines[0]), text.Clean(s)
		if m == nil || m[1] != "error" || property(m[2]) != text.Visible(path.Clean(s)) || m[3] != "41" ||
			property(m[4]) != shown+": refuted (fails)" || !strings.HasSuffix(unescape.Replace(m[5]), "\nnote: "+shown) {
			t.Errorf("%q gives %s", s, lines[0])
		}
	}
}
