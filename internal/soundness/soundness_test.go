package soundness

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/erratum-go/erratum/conditions"
	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/internal/evidence"
	"github.com/erratum-go/erratum/papers"
)

var (
	claims = flag.Int("claims", 300, "check papers until they have this many claims")
	seed   = flag.Uint64("seed", 1, "the seed of the generator and of the checks")
	first  = flag.Int("first", 0, "the number of the first paper")
	stride = flag.Int("stride", 1, "the step from one paper's number to the next")
	kinds  = flag.String("kind", "", "check only the papers with a kind of claim that contains this text")
	keep   = flag.String("keep", "", "write each paper with a claim that is not settled to this directory, and log why")
)

// leastRefuted is the share of the false claims that a run must refute.
const leastRefuted = 0.95

func TestVerdicts(t *testing.T) {
	counts := tally{}
	for number := *first; counts.claims < *claims; number += *stride {
		if number > *first+1000**stride && counts.claims == 0 {
			t.Fatalf("no kind of claim contains %q", *kinds)
		}
		p := Generate(*seed, number)
		if !slices.ContainsFunc(p.Claims, func(c Claim) bool { return strings.Contains(c.Kind, *kinds) }) {
			continue
		}
		name := fmt.Sprintf("%d-%d.toml", *seed, number)
		start := time.Now()
		results, unsettled := check(t, name, p, *seed), false
		if took := time.Since(start); *keep != "" && took > time.Second {
			t.Logf("%s took %v", name, took.Round(time.Millisecond))
			unsettled = true
		}
		for i, r := range results {
			c := p.Claims[i]
			counts.add(c, r.Verdict)
			report := fmt.Sprintf("%s, claim %d (%s): %v, and %s: %s", name, i, c.Kind, c.Truth, r.Verdict, r.Explanation)
			if wrong(c.Truth, r) {
				t.Errorf("wrong: %s", report)
			} else if *keep != "" && r.Verdict != settled[c.Truth] {
				t.Log(report)
			}
			unsettled = unsettled || r.Verdict != settled[c.Truth]
		}
		replayed, ok := replay(t, name, p, results)
		counts.replayed += replayed
		if *keep != "" && (unsettled || !ok) {
			if err := os.WriteFile(filepath.Join(*keep, name), []byte(p.TOML()), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
	t.Log("\n" + counts.String())
	// A short run is allowed the luck of the draw.
	refuted, all := counts.all[False][evidence.Refuted], counts.all[False].sum()
	if float64(refuted+5) < leastRefuted*float64(all) {
		t.Errorf("only %d of %d false claims were refuted", refuted, all)
	}
}

// settled is the best verdict for each truth.
var settled = [...]evidence.Verdict{True: evidence.Confirmed, Rounded: evidence.Rounding, False: evidence.Refuted, Void: evidence.Undecided}

// wrong reports whether a result contradicts the truth, or comes from a panic or
// the clock.
func wrong(truth Truth, r audit.Claim) bool {
	if r.Verdict == evidence.Undecided {
		return strings.Contains(r.Explanation, "which is a bug") || strings.Contains(r.Explanation, "--timeout")
	}
	return r.Verdict != evidence.Supported && r.Verdict != settled[truth]
}

func check(t *testing.T, name string, p *Paper, seed uint64) []audit.Claim {
	t.Helper()
	paper, err := papers.Parse(name, []byte(p.TOML()))
	if err != nil {
		t.Fatalf("%v\n%s", err, p.TOML())
	}
	report, err := conditions.Check(t.Context(), &conditions.Options{Seed: seed, Jobs: 1}, paper)
	if err != nil {
		t.Fatal(err)
	}
	return audit.Unseal((*audit.Sealed)(report)).Papers[0].Claims
}

// replay puts each witness in its claim's with, and requires the claim to be
// refuted again under another seed.
func replay(t *testing.T, name string, p *Paper, results []audit.Claim) (count int, ok bool) {
	t.Helper()
	entries := func(bindings []audit.Binding) (entries Table) {
		for _, b := range bindings {
			entries = append(entries, Entry{b.Name, b.Value})
		}
		return entries
	}
	ok = true
	for i, r := range results {
		if w := r.Witness; w != nil {
			again, c := *p, p.Claims[i]
			c.With = Setting{entries(w.Values), entries(w.History), entries(w.Start), entries(w.Near)}
			again.Claims, count = []Claim{c}, count+1
			if second := check(t, name, &again, *seed+1)[0]; second.Verdict != evidence.Refuted {
				t.Errorf("no replay: %s, claim %d, with %v is %s: %s", name, i, c.With.lines(), second.Verdict, second.Explanation)
				ok = false
			}
		}
	}
	return count, ok
}
