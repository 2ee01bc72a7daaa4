// Erratum recomputes the claims of papers on delay differential equations.
// Run erratum help for its commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime"
	"syscall"

	"github.com/erratum-go/erratum/internal/cli"
)

func main() {
	// An audit keeps a few MB and discards gigabytes, so the collector would hardly rest.
	// It counts this block as live, and waits that much longer. Unlike a higher GOGC, that
	// costs a large heap no more than a small one.
	ballast := make([]byte, 16<<20)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := cli.Run(ctx, os.Stdout, os.Stderr, os.Args[1:])
	stop()
	runtime.KeepAlive(ballast)
	os.Exit(status)
}
