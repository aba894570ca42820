// Package rpctest runs services for tests, on the same path as in production.
package rpctest

import (
	"context"
	"log/slog"
	"net"
	"testing"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
)

// Listen serves services on a loopback port until the test ends, and returns its address.
func Listen(tb testing.TB, services ...rpc.Service) string {
	tb.Helper()
	log := slog.New(slog.NewTextHandler(tb.Output(), &slog.HandlerOptions{Level: slog.LevelError}))
	host, err := rpc.NewHost(limits.Default(), log, services...)
	if err != nil {
		tb.Fatal(err)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		tb.Fatal(err)
	}
	served := make(chan error, 1)
	go func() { served <- host.Serve(listener) }()
	tb.Cleanup(func() {
		now, cancel := context.WithCancel(context.Background())
		cancel()
		host.Stop(now)
		if err := <-served; err != nil {
			tb.Error(err)
		}
	})
	return listener.Addr().String()
}

// Dial returns a connection to target that closes when the test ends.
func Dial(tb testing.TB, target string) *grpc.ClientConn {
	tb.Helper()
	conn, err := rpc.Dial(target)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() { conn.Close() })
	return conn
}

// Serve is [Listen] and [Dial] together.
func Serve(tb testing.TB, services ...rpc.Service) *grpc.ClientConn {
	tb.Helper()
	return Dial(tb, Listen(tb, services...))
}
