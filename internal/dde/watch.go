package dde

import (
	"math"
	"slices"

	"github.com/erratum-go/erratum/internal/eval"
	"github.com/erratum-go/erratum/internal/interval"
	"github.com/erratum-go/erratum/internal/tree"
)

// A watchList holds the parts of some expressions that depend on time alone and
// could hide between the stages of a step: inequalities, and then functions.
type watchList struct {
	code         *eval.Program
	inequalities int
}

func newWatchList(n *tree.Node, fixed, moving []string) (*watchList, error) {
	timed, moves := dependence([]string{tree.Time}), dependence(moving)
	var inequalities, functions []*tree.Node
	tree.Walk(tree.Rewrite(n, unfold), func(m *tree.Node) bool {
		switch {
		case !timed(m) || moves(m):
		case isInequality(m):
			inequalities = append(inequalities, m)
		case m.Kind == tree.Call, (m.Kind == tree.Div || m.Kind == tree.Pow) && timed(m.Args[1]),
			m.Kind == tree.Pow && !m.Args[1].IsInt(2):
			functions = append(functions, m)
		}
		return timed(m)
	})
	inputs := append(slices.Clone(fixed), tree.Time)
	code, err := eval.Compile(inputs, append(inequalities, functions...)...)
	return &watchList{code, len(inequalities)}, err
}

func unfold(n *tree.Node, again func(*tree.Node) *tree.Node) *tree.Node {
	if b := branched(n); b != n {
		return again(b)
	}
	return nil
}

// A watcher finds switches and pulses by interval bisection, however short.
type watcher struct {
	*watchList
	tape        *eval.Tape
	enclosure   *eval.Machine[interval.Interval]
	in, boxes   []interval.Interval
	left, right []float64 // the outputs at the ends of the span
	values      []float64
	splits      [64]int // at each depth, in one search
}

// maxSplits bounds the bisections at one depth that only the enclosure asks for.
const maxSplits = 48

func (l *watchList) watcher(fixed []float64) *watcher {
	n := len(l.code.Outputs)
	if n == 0 {
		return nil
	}
	w := &watcher{
		watchList: l, tape: l.code.StagedTape(len(fixed)), enclosure: l.code.Intervals(),
		in: make([]interval.Interval, len(fixed)+1), boxes: make([]interval.Interval, n),
		left: make([]float64, n), right: make([]float64, n), values: make([]float64, n),
	}
	w.tape.Load(fixed)
	for i, x := range fixed {
		if finite(x) {
			w.in[i] = interval.Point(x)
		}
	}
	return w
}

// cut returns the end, at most b, of a span from a that holds no switch and no
// hump of a function. It reports whether a switch is at that end.
func (w *watcher) cut(a, b float64) (end float64, jump bool) {
	from := a + blur(a)
	if from == 0 {
		from = epsilon * epsilon * b
	}
	if from >= b {
		return b, false
	}
	w.tape.Eval([]float64{from}, w.left)
	if w.inequalities > 0 {
		clear(w.splits[:])
		if t, ok := w.search(from, b+blur(b)/4, 0, w.switched); ok {
			b, jump = min(b, t), true
		}
	}
	for range 64 {
		if len(w.left) == w.inequalities {
			break
		}
		w.tape.Eval([]float64{b}, w.right)
		clear(w.splits[:])
		t, ok := w.hump(from, b)
		if !ok {
			break
		}
		b, jump = t, false
	}
	return b, jump
}

// switched reports whether some inequality may differ from what it is at the
// left end, given ranges of the outputs.
func (w *watcher) switched(lo, hi func(int) float64) bool {
	for k := range w.inequalities {
		if truth := w.left[k]; truth == 1 && lo(k) == 0 || truth == 0 && hi(k) == 1 {
			return true
		}
	}
	return false
}

// humped reports whether some function may stray far from its values at the
// ends. One that does not is seen well enough by the error control.
func (w *watcher) humped(lo, hi func(int) float64) bool {
	for k := w.inequalities; k < len(w.left); k++ {
		a, b := min(w.left[k], w.right[k]), max(w.left[k], w.right[k])
		if pad := max(b-a, 0.25*max(-a, b), tiniest); lo(k) < a-pad || hi(k) > b+pad {
			return true
		}
	}
	return false
}

// A suspicion tests ranges of the outputs.
type suspicion func(lo, hi func(int) float64) bool

func (w *watcher) holdsAt(t float64, test suspicion) bool {
	w.tape.Eval([]float64{t}, w.values)
	value := func(k int) float64 { return w.values[k] }
	return test(value, value)
}

// mayHold reports whether the enclosures over [a, b] leave room for test, and
// there is budget left to look closer.
func (w *watcher) mayHold(a, b float64, depth int, test suspicion) bool {
	if depth >= len(w.splits) || w.splits[depth] >= maxSplits {
		return false
	}
	w.in[len(w.in)-1] = interval.New(a, b)
	w.enclosure.Eval(w.in, w.boxes)
	if !test(func(k int) float64 { return w.boxes[k].Lo }, func(k int) float64 { return w.boxes[k].Hi }) {
		return false
	}
	w.splits[depth]++
	return true
}

// search returns the first time in (a, b] at which test holds.
func (w *watcher) search(a, b float64, depth int, test suspicion) (float64, bool) {
	found := w.holdsAt(b, test)
	if b-a <= epsilon*math.Abs(b) || depth > 120 {
		return b, found
	}
	if !found && !w.mayHold(a, b, depth, test) {
		return b, false
	}
	mid := a + (b-a)/2
	if t, ok := w.search(a, mid, depth+1, test); ok {
		return t, true
	}
	return w.search(mid, b, depth+1, test)
}

// hump returns a time well inside (a, b) at which a function strays.
func (w *watcher) hump(a, b float64) (float64, bool) {
	var look func(a, b float64, depth int) (float64, bool)
	look = func(a, b float64, depth int) (float64, bool) {
		if b-a <= 64*blur(b) || !w.mayHold(a, b, depth, w.humped) {
			return 0, false
		}
		mid := a + (b-a)/2
		if w.holdsAt(mid, w.humped) {
			return mid, true
		}
		if t, ok := look(a, mid, depth+1); ok {
			return t, true
		}
		return look(mid, b, depth+1)
	}
	return look(a, b, 0)
}
