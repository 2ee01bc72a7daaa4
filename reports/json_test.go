package reports_test

import (
	"encoding/json"
	"math"
	"reflect"
	"testing"

	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/reports"
)

type object = map[string]any

type jsonReport struct {
	Format  int
	Summary map[string]int
	Papers  []struct {
		File, Title string
		Claims      []object
	}
}

func decode[T any](t *testing.T, r *audit.Report, format reports.Format) (doc T) {
	t.Helper()
	if err := json.Unmarshal([]byte(render(t, r, format)), &doc); err != nil {
		t.Fatal(err)
	}
	return doc
}

func TestJSONKeepsItsContract(t *testing.T) {
	doc := decode[jsonReport](t, sample(), reports.JSON)
	summary := map[string]int{"confirmed": 3, "rounding": 1, "supported": 1, "refuted": 2, "undecided": 1, "failed": 2}
	if doc.Format != 1 || !reflect.DeepEqual(doc.Summary, summary) {
		t.Errorf("format %d, summary %v", doc.Format, doc.Summary)
	}
	// A nil means that the key is left out.
	for i, want := range map[int]object{
		2: {"passed": true, "verdict": "refuted", "note": "Stability ends at 0.8727.", "printed": nil, "computed": nil, "trials": nil,
			"witness": object{"tau": "9/10", "τ₁": "0", "history": object{"x": "50 + sin(t)"}, "start": object{"x": "60"}}},
		3: {"id": "critical-delay", "at": "Example 1, p. 4", "line": 41.0, "verdict": "refuted", "evidence": "interval", "passed": false,
			"printed": "0.8772", "computed": math.Pi / 3.6, "enclosure": []any{"0.87266462599716", "0.87266462599717"}, "witness": nil},
		4: {"id": nil, "statement": "H1", "uses": object{"H1": "r*tau < pi/2"}},
		5: {"trials": 2000.0, "uses": object{"H1": "r*tau < pi/2"}},
		6: {"evidence": nil, "uses": nil, "sides": []any{object{"comparison": "r/0 > inf", "right": "inf"}}},
		7: {"computed": nil, "digits": "inf", "enclosure": []any{"inf", "inf"}},
	} {
		for key, value := range want {
			if got, present := doc.Papers[0].Claims[i][key]; !reflect.DeepEqual(got, value) || present != (value != nil) {
				t.Errorf("claim %d: %s is %v, want %v", i, key, got, value)
			}
		}
	}
}

func TestJSONKeepsAZero(t *testing.T) {
	r := sample()
	r.Papers[0].Claims[0].Value.Float = 0
	r.Papers[0].Claims[4].Sides[0].Margin = 0
	claims := decode[jsonReport](t, r, reports.JSON).Papers[0].Claims
	if claims[0]["computed"] != 0.0 || claims[4]["sides"].([]any)[0].(object)["margin"] != 0.0 {
		t.Errorf("a zero was left out of %v or %v", claims[0], claims[4])
	}
}

func TestJSONKeepsTextExactly(t *testing.T) {
	for _, s := range hostileTexts {
		p := decode[jsonReport](t, hostile(s), reports.JSON).Papers[0]
		if c := p.Claims[2]; p.Title != s || p.File != s || c["id"] != s || c["note"] != s || !reflect.DeepEqual(c["witness"], object{s: s}) {
			t.Errorf("%q came back as %q and %q", s, p.Title, c)
		}
	}
}
