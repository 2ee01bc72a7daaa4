package functional

import (
	"math"
	"sync"

	"github.com/erratum-go/erratum/internal/functional/calculus"
	"github.com/erratum-go/erratum/internal/functional/meter"
	"github.com/erratum-go/erratum/internal/model"
	"github.com/erratum-go/erratum/internal/tree"
)

// A statement is the argument of always or eventually, compiled. It is immutable.
type statement struct {
	*calculus.Written
	logic       *clause
	guard       *clause // the A of "not A or G"; nil if there is none
	comparisons int
	// sides gives, for each comparison, its two sides and the size of their terms.
	// values gives the Functionals, and rates their Rates.
	sides, values, rates *meter.Program

	hasRate, usesStars, hasEquality bool
	// recalls says that the statement may rest on the equation at all past times.
	recalls bool
	timed   bool // t stands outside the states
	err     error
}

// A clause is logic over comparisons.
type clause struct {
	kind       tree.Kind
	args       []*clause
	comparison int
}

// statements keeps what was compiled for one System, for the many points of a search.
type statements struct {
	sync.Mutex
	known map[statementKey]*statement
}

// A statementKey has either the tree itself, which is quicker, or its text.
type statementKey struct {
	b    *model.Binding
	tree *tree.Node
	text string
}

const maxStatements = 64

func compiled(b *model.Binding, n *tree.Node) *statement {
	cache := model.Memo(b.System, func(*model.System) *statements { return &statements{known: map[statementKey]*statement{}} })
	find := func(key statementKey, build func() *statement) *statement {
		cache.Lock()
		s := cache.known[key]
		cache.Unlock()
		if s == nil {
			s = build()
			cache.Lock()
			defer cache.Unlock()
			if len(cache.known) >= maxStatements {
				clear(cache.known)
			}
			cache.known[key] = s
		}
		return s
	}
	return find(statementKey{b: b, tree: n}, func() *statement {
		return find(statementKey{b: b, text: tree.Key(n)}, func() *statement { return compile(b, n) })
	})
}

func compile(b *model.Binding, n *tree.Node) *statement {
	s := &statement{hasRate: calculus.HasRate(n), usesStars: b.Linearized || tree.Any(n, b.IsStar)}
	if s.Written, s.err = calculus.Write(b, n); s.err != nil {
		return s
	}
	s.recalls = s.Endless || calculus.Nests(s.Tree)
	tree.Walk(s.Tree, func(m *tree.Node) bool {
		s.timed = s.timed || m.IsSym(tree.Time)
		return !calculus.IsState(m)
	})
	var outputs []*tree.Node
	var read func(n *tree.Node) *clause
	read = func(n *tree.Node) *clause {
		c := &clause{kind: n.Kind, comparison: s.comparisons}
		switch {
		case s.comparisons > maxComparisons:
			s.err = errTooLong
		case n.Kind.IsComparison():
			s.comparisons, s.hasEquality = s.comparisons+1, s.hasEquality || n.Kind == tree.Eq
			outputs = append(outputs, n.Args[0], n.Args[1], magnitude(tree.New(tree.Add, n.Args...)))
		case n.Kind == tree.Call:
			s.err = errNested
		default:
			for _, a := range n.Args {
				c.args = append(c.args, read(a))
			}
		}
		return c
	}
	if s.logic = read(s.Tree); s.logic.kind == tree.Or && s.logic.args[0].kind == tree.Not {
		s.guard = s.logic.args[0].args[0]
	}
	program := func(outputs []*tree.Node) (p *meter.Program) {
		if s.err == nil {
			p, s.err = meter.Compile(b, outputs...)
		}
		return p
	}
	s.sides, s.values, s.rates = program(outputs), program(s.Functionals), program(s.Rates)
	return s
}

const maxComparisons = 1000

// magnitude returns what n would be if none of its terms cancelled.
func magnitude(n *tree.Node) *tree.Node {
	return tree.Rewrite(n, func(m *tree.Node, again func(*tree.Node) *tree.Node) *tree.Node {
		switch m.Kind {
		case tree.Neg:
			return again(m.Args[0])
		case tree.Add, tree.Sub:
			return tree.New(tree.Add, again(m.Args[0]), again(m.Args[1]))
		case tree.Mul:
			return nil
		case tree.Div:
			return m.With(again(m.Args[0]), tree.Apply("abs", m.Args[1]))
		}
		return tree.Apply("abs", m)
	})
}

// A reading is a statement at one time, by the comparison that decides it there.
type reading struct {
	t           float64
	left, right float64
	margin, err float64 // the margin is positive where the statement holds
	size        float64 // of the terms of both sides
	comparison  int
	excused     bool // it fails, but by no more than the history still contributes
	strict      bool // a margin of 0 is not enough
}

// clearance is how many times its error a margin must be to count.
const clearance = 30

// score is the margin in units of its error.
func (r reading) score() float64 {
	if r.margin == 0 {
		return 0
	}
	return r.margin / r.err
}

// relative is the margin as a share of the sides.
func (r reading) relative() float64 {
	return r.margin / (math.Abs(r.left) + math.Abs(r.right) + r.err + math.SmallestNonzeroFloat64)
}

func (r reading) undefined() bool { return math.IsNaN(r.margin) }
func (r reading) fails() bool     { return r.score() < -clearance }
func (r reading) resolved() bool  { return math.Abs(r.score()) > clearance }

// holds reports whether the statement is true beyond the error, or within an error
// that is small.
func (r reading) holds() bool {
	return r.score() > 1 || !r.strict && !r.excused && r.score() >= -clearance && r.err <= 1e-4*r.size
}

// read decides a clause from the outputs of statement.sides.
func (c *clause) read(out []meter.Value) reading {
	arg := func(i int) reading { return c.args[i].read(out) }
	switch c.kind {
	case tree.True:
		return reading{margin: math.Inf(1)}
	case tree.False:
		return reading{margin: math.Inf(-1)}
	case tree.Not:
		return arg(0).not()
	case tree.And:
		return both(arg(0), arg(1))
	case tree.Or:
		return either(arg(0), arg(1))
	case tree.Iff:
		a, b := arg(0), arg(1)
		return either(both(a, b), both(a.not(), b.not()))
	case tree.If:
		condition := arg(0)
		return either(both(condition, arg(1)), both(condition.not(), arg(2)))
	}
	left, right := out[3*c.comparison], out[3*c.comparison+1]
	r := reading{
		left: left.X, right: right.X, margin: right.X - left.X, err: left.Err + right.Err,
		size: out[3*c.comparison+2].X, comparison: c.comparison, strict: !c.kind.Accepts(0),
	}
	switch c.kind {
	case tree.Gt, tree.Ge:
		r.margin = -r.margin
	case tree.Eq:
		r.margin = -math.Abs(r.margin)
	case tree.Ne:
		r.margin = math.Abs(r.margin)
	}
	if math.IsInf(r.margin, 0) {
		r.margin = math.NaN()
	} else if math.IsNaN(r.err) {
		r.err = math.Inf(1)
	}
	return r
}

func (r reading) not() reading {
	r.margin, r.strict = -r.margin, !r.strict
	return r
}

// both is Kleene's conjunction: what is false decides it even beside what is undefined.
func both(a, b reading) reading {
	if b.undefined() {
		a, b = b, a
	}
	if a.undefined() && b.fails() || b.score() < a.score() {
		return b
	}
	return a
}

func either(a, b reading) reading {
	if r := both(a.not(), b.not()).not(); r.undefined() || r.resolved() || !b.holds() {
		return r
	}
	return b // an equality that holds has a score near 0, like a guard at its edge
}
