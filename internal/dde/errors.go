package dde

import "fmt"

// Cause says why a run stopped.
type Cause uint8

// The causes.
const (
	Budget    Cause = iota // the work allowed is spent
	BlowUp                 // a state grows beyond every bound in a finite time
	Overflow               // a state passes 1e300
	Undefined              // a right-hand side has no value
	Vanishes               // a state reaches zero, where its growth rate is infinite
	Singular               // no step is short enough, for another reason
	Slides                 // the right-hand side pushes the solution onto a switch from both sides
)

// Error is the reason why a solution cannot be continued. Its text is a clause.
type Error struct {
	Cause Cause
	Time  float64
	State string // for Slides, the comparison
}

func (e *Error) Error() string {
	at := fmt.Sprintf("t = %.7g", e.Time)
	switch e.Cause {
	case Budget:
		return "the step budget ran out at " + at
	case BlowUp:
		return fmt.Sprintf("%s blows up near %s", e.State, at)
	case Overflow:
		return fmt.Sprintf("%s blows up: it passes %g at %s", e.State, largest, at)
	case Undefined:
		return fmt.Sprintf("the right-hand side of %s is undefined at %s", e.State, at)
	case Vanishes:
		return fmt.Sprintf("%s reaches 0 at %s, where its growth rate is infinite", e.State, at)
	case Slides:
		return fmt.Sprintf("at %s the solution is pushed onto the switch %s from both sides, and has no classical continuation", at, e.State)
	}
	return fmt.Sprintf("the right-hand side of %s is singular at %s: no step is short enough", e.State, at)
}

// NoHistory is the error of New for the state of that name, whose past is needed.
type NoHistory string

func (state NoHistory) Error() string {
	return fmt.Sprintf("%s has no history; give one, as in history = { %[1]s = 1 }", string(state))
}
