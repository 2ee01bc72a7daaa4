package eval

import (
	"math"
)

// Tape runs a Program in float64 without allocating. It proves nothing: it is
// for searching and integrating. It belongs to one goroutine.
type Tape struct {
	// Values holds the result of every instruction, inputs first.
	Values []float64

	p           *Program
	once, again []cell
	fixed       int
}

// cell is an Instr packed for the inner loop.
type cell struct {
	op           Op
	dst, a, b, c int32 // b is the exponent of PowInt
	fn           func(float64) float64
}

// Tape returns a new tape.
func (p *Program) Tape() *Tape { return p.StagedTape(0) }

// StagedTape returns a tape whose first inputs, fixed of them, are given once
// to Load, and the rest to each Eval. What depends only on the former is
// computed only in Load.
func (p *Program) StagedTape(fixed int) *Tape {
	t := &Tape{Values: make([]float64, len(p.Code)), p: p, fixed: fixed}
	varies := p.DependsOn(func(i int) bool { return i >= fixed })
	for i := p.Inputs; i < len(p.Code); i++ {
		in := &p.Code[i]
		c := cell{op: in.Op, dst: int32(i), a: int32(in.A), b: int32(in.B), c: int32(in.C)}
		switch in.Op {
		case Const:
			t.Values[i], _ = in.Val.Float64()
			continue
		case Pi:
			t.Values[i] = math.Pi
			continue
		case Inf:
			t.Values[i] = math.Inf(1)
			continue
		case Func:
			c.fn = in.Fn.Float
		case PowInt:
			if c.b = int32(in.N); in.N == 2 {
				c.op, c.b = Mul, c.a
			}
		}
		if varies[i] {
			t.again = append(t.again, c)
		} else {
			t.once = append(t.once, c)
		}
	}
	run(t.once, t.Values)
	return t
}

// Load sets the fixed inputs of a staged tape.
func (t *Tape) Load(fixed []float64) {
	copy(t.Values[:t.fixed], fixed)
	run(t.once, t.Values)
}

// Eval sets out to the program's outputs, given the inputs that are not fixed.
func (t *Tape) Eval(in, out []float64) {
	copy(t.Values[t.fixed:t.p.Inputs], in)
	run(t.again, t.Values)
	for k, i := range t.p.Outputs {
		out[k] = t.Values[i]
	}
}

// Inputs returns the inputs that are not fixed, to be written in place for Run.
func (t *Tape) Inputs() []float64 { return t.Values[t.fixed:t.p.Inputs] }

// Run is Eval without the copying: it leaves the outputs in Values.
func (t *Tape) Run() { run(t.again, t.Values) }

func run(code []cell, v []float64) {
	for i := range code {
		c := &code[i]
		switch c.op {
		case Add:
			v[c.dst] = v[c.a] + v[c.b]
		case Sub:
			v[c.dst] = v[c.a] - v[c.b]
		case Mul:
			v[c.dst] = v[c.a] * v[c.b]
		case Div:
			v[c.dst] = v[c.a] / v[c.b]
		case Neg:
			v[c.dst] = -v[c.a]
		case Func:
			v[c.dst] = c.fn(v[c.a])
		case PowInt:
			v[c.dst] = powInt(v[c.a], int(c.b))
		default:
			v[c.dst] = rare(c.op, v[c.a], v[c.b], v[c.c])
		}
	}
}

// rare computes the operations that are not worth a place in the inner loop.
func rare(op Op, a, b, c float64) float64 {
	switch {
	case op == Not:
		return 1 - a
	case op == And && (a == 0 || b == 0):
		return 0
	case op == Or && (a == 1 || b == 1):
		return 1
	case op == Select && a == 1:
		return b
	case op == Select && a == 0:
		return c
	case math.IsNaN(a) || math.IsNaN(b):
		return math.NaN()
	case op == Pow:
		return math.Pow(a, b)
	case op == Min || op == And:
		return min(a, b)
	case op == Max || op == Or:
		return max(a, b)
	case op == Lt && a < b, op == Le && a <= b, op == Eq && a == b:
		return 1
	}
	return 0
}

// powInt raises x to the power n by repeated squaring.
func powInt[T float64 | complex128](x T, n int) T {
	if n < 0 {
		return 1 / powInt(x, -n)
	}
	r := T(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			r *= x
		}
		x *= x
	}
	return r
}
