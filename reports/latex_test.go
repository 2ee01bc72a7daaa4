package reports_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/reports"
)

func TestLaTeXCompiles(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil || testing.Short() {
		t.Skip("not compiled: this needs pdflatex on PATH, and no -short")
	}
	r := two(sample(), &audit.Report{Papers: []audit.Paper{{Title: "No claims"}}})
	for _, s := range hostileTexts {
		r = two(r, hostile(s))
	}
	dir := t.TempDir()
	document := `\documentclass{article}\usepackage{amsmath}\begin{document}` + "\n" + render(t, r, reports.LaTeX) + `\end{document}`
	if err := os.WriteFile(filepath.Join(dir, "report.tex"), []byte(document), 0o644); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "-draftmode", "report.tex")
	cmd.Dir = dir
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out[max(0, len(out)-1500):])
	}
	if log, err := os.ReadFile(filepath.Join(dir, "report.log")); err != nil || strings.Contains(string(log), "Missing character") {
		t.Errorf("a character was dropped (%v)", err)
	}
}
