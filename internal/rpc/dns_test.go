package rpc

import (
	"context"
	"errors"
	"net"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/health"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/test/bufconn"

	"github.com/hirka-rail/hirka/internal/rpc/retry"
)

// movingPeer is a network, in memory, with one server that comes and goes under the name "peer".
type movingPeer struct{ now atomic.Pointer[placedPeer] }

type placedPeer struct {
	ip       string
	listener *bufconn.Listener
}

func (p *movingPeer) start(ip string) (stop func()) {
	listener := bufconn.Listen(1 << 16)
	server := grpc.NewServer()
	healthpb.RegisterHealthServer(server, health.NewServer())
	go server.Serve(listener) //nolint:errcheck // it ends by being stopped
	p.now.Store(&placedPeer{ip, listener})
	return func() {
		p.now.Store(nil)
		server.Stop()
	}
}

func (p *movingPeer) lookUp(_ context.Context, _, host string) ([]string, error) {
	if placed := p.now.Load(); placed != nil && host == "peer" {
		return []string{placed.ip}, nil
	}
	return nil, &net.DNSError{Err: "no such host", Name: host, IsNotFound: true}
}

func (p *movingPeer) dial(ctx context.Context, address string) (net.Conn, error) {
	if placed := p.now.Load(); placed != nil && address == placed.ip+":7400" {
		return placed.listener.DialContext(ctx)
	}
	return nil, errors.New("nobody is there")
}

// The test's clock is not the real one, so its hours take no time.
func TestAPeerWhoseNameHadNoAddressIsReachedSoonAfterItsReturn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var peer movingPeer
		conn, err := dial("peer:7400", peer.lookUp, grpc.WithContextDialer(peer.dial))
		if err != nil {
			t.Fatal(err)
		}
		defer conn.Close()
		call := func() error {
			_, err := healthpb.NewHealthClient(conn).Check(t.Context(), &healthpb.HealthCheckRequest{})
			return err
		}
		for _, absence := range []struct {
			lasts  time.Duration
			backAt string
		}{
			{200 * time.Second, "127.0.0.2"}, // before the first call
			{10 * time.Minute, "127.0.0.3"},
			{201 * time.Second, "127.0.0.3"},
			{0, "127.0.0.4"},
		} {
			if call() == nil {
				t.Fatal("an absent peer answered")
			}
			retry.Pause(t.Context(), absence.lasts)
			stop := peer.start(absence.backAt)
			soon := retry.Policy{Retryable: retry.Always, First: time.Second / 10, Max: time.Second / 10, Timeout: 10 * time.Second}
			if err := soon.Do(t.Context(), call); err != nil {
				t.Errorf("10 s after an absence of %v: %v", absence.lasts, err)
			}
			stop()
		}
	})
}

func TestAnAddressIsReadAsGRPCReadsIt(t *testing.T) {
	for address, want := range map[string]string{
		"peer:7400": "peer:7400", "peer": "peer:443", ":7400": "localhost:7400",
		"[::1]:7400": "[::1]:7400", "[::1]": "[::1]:443", "::1": "[::1]:443",
	} {
		if got := net.JoinHostPort(splitAddress(address, "443")); got != want {
			t.Errorf("%s is read as %s, want %s", address, got, want)
		}
	}
}
