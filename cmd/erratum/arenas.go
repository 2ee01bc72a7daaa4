//go:build linux && cgo

package main

import (
	"os"
	"syscall"
)

// Where a C compiler is installed, Go links the C library for package net, which
// pflag and progressbar import. Only whoever builds can prevent that, with
// CGO_ENABLED=0: a module cannot. The library's malloc then reserves 64 MiB of
// address space for each thread, and under ulimit -v that leaves none for the
// heap. Without C code, the setting that stops it can be made only before
// start-up, so under such a limit the program starts itself again.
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
