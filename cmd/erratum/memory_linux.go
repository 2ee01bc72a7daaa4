package main

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"syscall"
)

// init tells the garbage collector of a cap on the address space (ulimit -v).
// The runtime reserves some 700 MB of it at start, and would otherwise let the
// heap double past what is left.
func init() {
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur > math.MaxInt64 || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	statm, _ := os.ReadFile("/proc/self/statm") // if it is missing, the scan fails
	var pages int64
	if _, err := fmt.Sscan(string(statm), &pages); err != nil {
		return
	}
	const arena = 64 << 20 // the heap grows in these, and has one already
	left := int64(limit.Cur) - pages*int64(os.Getpagesize())
	debug.SetMemoryLimit((max(left, 0)/arena + 1) * arena / 2)
}
