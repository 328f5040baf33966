// Utplan plans live tests of a cloud system, and transforms any EMF model by rules. Run "utplan help" for its commands.
package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/utplan/utplan/cmd/utplan/internal/command"
)

// grace is the time that a command gets, after an interrupt, to clear away what it was writing.
const grace = time.Second

func main() {
	tuneCollector(os.Args[1:])
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// Reading a model does not look out for interrupts, and has nothing to clear away.
	context.AfterFunc(ctx, func() {
		stop()
		time.Sleep(grace)
		os.Exit(command.Interrupted(os.Stderr))
	})
	os.Exit(command.Main(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
