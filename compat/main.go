// Compat holds Hirka to its releases. The command records a release, and the package's tests check the
// present code against every release that is recorded:
//
//	go run ./compat COMMIT
//
// Everything is recorded by building that commit and using its binary as a user would. The folder
// testdata/COMMIT then holds:
//
//	surface.txt     the commands, flags, limits, routes, subjects, streams and exported Go
//	examples/       the release's examples
//	fields.txt      each example's command, and the fields of its answer
//	data.zip        a data folder that the release wrote by following scripts/write.yaml
//	answers.json    what the release answered about that folder
//	carry-on.yaml   further work on that folder, which the release was seen to do
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage, in the repository's root: go run ./compat COMMIT")
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := record(ctx, os.Args[1])
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "compat:", err)
		os.Exit(1)
	}
}
