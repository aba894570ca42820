// Package poll waits for what gives no event to wait for, such as the state of another process.
package poll

import (
	"testing"
	"time"
)

const (
	every = 10 * time.Millisecond
	// timeout is generous, since only a test that fails waits for it.
	timeout = 2 * time.Minute
)

// Until asks again and again until something holds. what completes "gave up waiting until".
func Until(tb testing.TB, what string, holds func() bool) {
	tb.Helper()
	deadline := time.Now().Add(timeout)
	for tick := time.Tick(every); !holds(); <-tick {
		if time.Now().After(deadline) {
			tb.Fatalf("gave up waiting until %s", what)
		}
	}
}
