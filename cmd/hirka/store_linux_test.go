package main

import (
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
)

// A limit on the size of the server's files fails its writes as a full disk does, and needs no privilege.
func TestStoreThatCannotBeWrittenEndsTheServerAndLosesNothing(t *testing.T) {
	t.Parallel()
	flags := []string{"--data", t.TempDir()}
	server := clitest.Serve(t, nil, flags...)
	createYard(t, server, "north")
	const fileBytes, maxTrains = 32 << 10, 200
	noError(t, unix.Prlimit(server.PID(), unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: fileBytes, Max: fileBytes}, nil))
	send := sender(t, server, "call")
	acknowledged := 0
	for acknowledged < maxTrains && send(arrival(acknowledged)) == nil {
		acknowledged++
	}
	if acknowledged == 0 || acknowledged == maxTrains || isReady(t, server) {
		t.Fatalf("%d events were acknowledged, and the server is ready: %t", acknowledged, isReady(t, server))
	}
	if log, err := server.Wait(); err == nil || !strings.Contains(log, "the store has failed") {
		t.Errorf("the server ended with %v: %s", err, log)
	}

	server = clitest.Serve(t, nil, flags...)
	awaitState(t, server, "north", acknowledged, "")
	noError(t, sender(t, server, "call")(arrival(acknowledged)))
	awaitState(t, server, "north", acknowledged+1, "")
}
