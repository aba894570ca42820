package app

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/hirka-rail/hirka/gateway"
)

// DefaultHTTP is the usual address of the HTTP port.
const DefaultHTTP = "127.0.0.1:7480"

// httpPort is a server's HTTP side. The zero httpPort is not open.
type httpPort struct {
	server  *http.Server
	address string
}

// startHTTP opens the port, if one is wanted. A later failure is sent to failed.
func (s *Server) startHTTP(process *Process, failed chan<- error) (httpPort, error) {
	hasGateway := len(s.Services) == 0 || slices.Contains(s.Services, Gateway)
	if !hasGateway && s.HTTP == "" {
		return httpPort{}, nil
	}
	stopping := make(chan struct{})
	handler, err := gateway.New(s.gatewayConfig(process, hasGateway, stopping))
	if err != nil {
		return httpPort{}, err
	}
	listener, err := s.listen("http", cmp.Or(s.HTTP, DefaultHTTP))
	if _, taken := errors.AsType[*net.OpError](err); taken && s.HTTP == "" && s.HTTPOptional {
		s.Log.Warn("serving no HTTP, since its usual port is taken; give --http", "error", err)
		return httpPort{}, nil
	}
	if err != nil {
		return httpPort{}, err
	}
	server := &http.Server{
		Handler:           handler,
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    64 << 10,
		ErrorLog:          slog.NewLogLogger(s.Log.Handler(), slog.LevelWarn),
		TLSConfig:         s.guard.TLS(),
		// A body that waits for memory must leave room for the other requests on its connection.
		HTTP2: &http.HTTP2Config{MaxConcurrentStreams: 250, MaxReceiveBufferPerStream: 256 << 10, MaxReceiveBufferPerConnection: 4<<20 - 1},
	}
	server.RegisterOnShutdown(func() { close(stopping) })
	go func() {
		if server.TLSConfig != nil {
			failed <- server.ServeTLS(listener, "", "")
		} else {
			failed <- server.Serve(listener)
		}
	}()
	return httpPort{server: server, address: listener.Addr().String()}, nil
}

// gatewayConfig serves only health and metrics in a process that has no gateway.
func (s *Server) gatewayConfig(process *Process, hasGateway bool, stopping <-chan struct{}) gateway.Config {
	config := gateway.Config{Guard: s.guard, Hosts: s.HTTPHosts, Stopping: stopping, Limits: s.Limits, Log: s.Log, Version: s.Version}
	if s.AllowUnauthenticated && len(s.HTTPHosts) == 0 {
		config.Hosts = []string{"*"}
	}
	if hasGateway {
		config.Conn = process.Conn
	}
	config.Ready = func(ctx context.Context, withPeers bool) map[string]error {
		if withPeers {
			return process.Ready(ctx, process.Conn)
		}
		return process.Ready(ctx, nil)
	}
	return config
}

// stop lets running requests finish until ctx ends.
func (p httpPort) stop(ctx context.Context) {
	if p.server != nil && p.server.Shutdown(ctx) != nil {
		p.server.Close()
	}
}
