package reports_test

import (
	"bytes"
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/erratum-go/erratum/internal/audit"
	"github.com/erratum-go/erratum/reports"
)

// browser starts headless Chromium, or skips the test if there is none.
func browser(t *testing.T) context.Context {
	t.Helper()
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if found, err := exec.LookPath(name); err == nil && path == "" {
			path = found
		}
	}
	if path == "" || testing.Short() {
		t.Skip("not tested in a browser: this needs chromium on PATH, and no -short")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // as root it will not start otherwise
		chromedp.WSURLReadTimeout(2*time.Minute))
	ctx, cancel := context.WithTimeout(context.Background(), 4*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

// pageState is what a reader of the page meets.
type pageState struct {
	Overflow, Fetched, Scripts, Figures int
	Stacked                             bool // a fraction has its numerator above its denominator
	First                               string
}

const readPage = `(() => {
	const root = document.documentElement, box = e => e.getBoundingClientRect();
	const [above, below] = document.querySelector("mfrac").children;
	return {
		Overflow: root.scrollWidth - root.clientWidth,
		Fetched: performance.getEntriesByType("resource").length,
		Scripts: document.scripts.length,
		Figures: [...document.querySelectorAll("figure svg")].filter(e => box(e).width > 250 && box(e).height > 150).length,
		Stacked: box(above).bottom <= box(below).top,
		First: document.querySelector("article .verdict").textContent,
	};
})()`

func TestHTMLInABrowser(t *testing.T) {
	ctx := browser(t)
	want := pageState{Figures: 2, Stacked: true, First: "refuted"}
	for name, r := range map[string]*audit.Report{"sample": sample(), "hostile": hostile(strings.Join(hostileTexts, " "))} {
		path := filepath.Join(t.TempDir(), name+".html")
		if err := os.WriteFile(path, []byte(render(t, r, reports.HTML)), 0o644); err != nil {
			t.Fatal(err)
		}
		address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
		if err := chromedp.Do(ctx, chromedp.Navigate(address.String())); err != nil {
			t.Fatal(err)
		}
		for _, width := range []int64{1280, 700, 360} {
			if err := chromedp.Do(ctx, chromedp.EmulateViewport(width, 800)); err != nil {
				t.Fatal(err)
			}
			if got, err := chromedp.Run(ctx, chromedp.Evaluate[pageState](readPage)); err != nil || got != want {
				t.Errorf("%s at %d pixels: %+v (%v), want %+v", name, width, got, err, want)
			}
		}
	}
	if pdf, err := chromedp.Run(ctx, chromedp.PrintToPDF()); err != nil || !bytes.HasPrefix(pdf, []byte("%PDF")) {
		t.Errorf("the page does not print: %v", err)
	}
}
