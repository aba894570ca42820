// Package bustest runs a real NATS server for a test.
package bustest

import (
	"log/slog"
	"testing"

	"go.uber.org/goleak"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/live"
)

// Main runs a package's tests, and fails them if a goroutine is left.
func Main(m *testing.M) {
	// A NATS server that stops just as a stream connects to its source leaves this one, which ends after 30 s.
	goleak.VerifyTestMain(m, goleak.IgnoreTopFunction("github.com/nats-io/nats-server/v2/server.(*stream).trySetupSourceConsumer.func3"))
}

// Start returns a bus on a new server, which listens on loopback at its URL until the test ends.
// Its files are temporary, and its writes are not synced.
func Start(tb testing.TB) *bus.Bus {
	tb.Helper()
	return Open(tb, bus.Config{Listen: "127.0.0.1:0"})
}

// Join returns a second connection to the server of b, as another process would have.
func Join(tb testing.TB, b *bus.Bus) *bus.Bus {
	tb.Helper()
	return Open(tb, bus.Config{URL: b.URL()})
}

// Open returns a bus that is ready, with Hirka's streams, and closes it when the test ends.
func Open(tb testing.TB, c bus.Config) *bus.Bus {
	tb.Helper()
	c.Streams = live.Streams()
	c.Requests = []bus.Topic{live.Messages}
	b, err := bus.Open(tb.Context(), c, Log(tb))
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(b.Close)
	if err := b.Await(tb.Context()); err != nil {
		tb.Fatal(err)
	}
	return b
}

// Log returns a logger that puts errors in the test's output.
func Log(tb testing.TB) *slog.Logger {
	tb.Helper()
	return slog.New(slog.NewTextHandler(tb.Output(), &slog.HandlerOptions{Level: slog.LevelError}))
}
