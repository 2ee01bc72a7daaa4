//go:build linux && cgo

package main

import (
	"os"
	"syscall"
)

// Where a C compiler is installed, Go links the C library for package net, which
// the flag parser imports. Its malloc then reserves 64 MiB of address space for
// each thread, and under ulimit -v that leaves none for the heap. The setting
// that stops it is read only at start-up, so under such a limit the program
// starts itself again.
func init() {
	const setting, unlimited = "MALLOC_ARENA_MAX", ^uint64(0)
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur == unlimited {
		return
	}
	if _, set := os.LookupEnv(setting); set {
		return
	}
	if self, err := os.Executable(); err == nil {
		_ = syscall.Exec(self, os.Args, append(os.Environ(), setting+"=1")) // if it fails, carry on as we are
	}
}
