package cli

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"slices"
	"time"

	"github.com/spf13/pflag"

	"github.com/hirka-rail/hirka/gateway"
	"github.com/hirka-rail/hirka/internal/app"
	"github.com/hirka-rail/hirka/internal/limits"
)

const defaultHTTP = "127.0.0.1:7480"

// httpServer is the HTTP side of `hirka serve`.
type httpServer struct {
	flags   *pflag.FlagSet
	doors   *doors
	address string
	hosts   []string
	server  *http.Server // nil if no port is open
}

func (h *httpServer) addFlags(flags *pflag.FlagSet, d *doors) {
	h.flags, h.doors = flags, d
	flags.StringSliceVar(&h.hosts, "http-host", nil, "with no authentication, answer HTTP requests for these `NAMES` as well as localhost")
	flags.StringVar(&h.address, "http", "", "serve HTTP at `ADDR`: the gateway (default "+defaultHTTP+"), or without it health and metrics")
}

// start opens the port, if one is wanted, and returns its address. A later failure is sent to failed.
func (h *httpServer) start(services *app.Suite, names []string, l limits.Set, log *slog.Logger, failed chan<- error) (string, error) {
	stopping := make(chan struct{})
	config := gateway.Config{Guard: h.doors.guard, Hosts: h.hosts, Stopping: stopping, Limits: l, Log: log, Version: version()}
	if h.doors.unauthenticated && len(h.hosts) == 0 {
		config.Hosts = []string{"*"}
	}
	config.Ready = func(ctx context.Context, withPeers bool) map[string]error {
		if withPeers {
			return services.Ready(ctx, services.Conn)
		}
		return services.Ready(ctx, nil)
	}
	if len(names) == 0 || slices.Contains(names, app.Gateway) {
		config.Conn = services.Conn
	} else if h.address == "" {
		return "", nil
	}
	handler, err := gateway.New(config)
	if err != nil {
		return "", err
	}
	listener, err := h.doors.listen("http", cmp.Or(h.address, defaultHTTP))
	if _, taken := errors.AsType[*net.OpError](err); taken && h.address == "" && h.flags.Changed("grpc") {
		log.Warn("serving no HTTP, since its usual port is taken; give --http", "error", err)
		return "", nil
	} else if err != nil {
		return "", err
	}
	h.server = &http.Server{
		Handler: handler, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 64 << 10,
		ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn), TLSConfig: h.doors.guard.TLS(),
		// A body that waits for memory must leave room for the other requests on its connection.
		HTTP2: &http.HTTP2Config{MaxConcurrentStreams: 250, MaxReceiveBufferPerStream: 256 << 10, MaxReceiveBufferPerConnection: 4<<20 - 1},
	}
	h.server.RegisterOnShutdown(func() { close(stopping) })
	go func() {
		if h.server.TLSConfig != nil {
			failed <- h.server.ServeTLS(listener, "", "")
		} else {
			failed <- h.server.Serve(listener)
		}
	}()
	return listener.Addr().String(), nil
}

// stop lets running requests finish until ctx ends.
func (h *httpServer) stop(ctx context.Context) {
	if h.server != nil && h.server.Shutdown(ctx) != nil {
		h.server.Close()
	}
}
