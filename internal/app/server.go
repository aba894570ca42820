package app

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net"
	"strings"
	"time"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/telemetry"
)

const (
	// drainTime is how long running calls may go on after a stop signal. Kubernetes allows 30 s.
	drainTime = 20 * time.Second
	// flushTime bounds the wait for a collector at exit.
	flushTime = 3 * time.Second
	// natsWait is how long an outside NATS server that is not up holds up the start.
	natsWait = 3 * time.Second
)

// Server is a process that listens on the network, as `hirka serve` describes it.
type Server struct {
	// Services and Peers are those of a [Config].
	Services []string
	Peers    map[string]string
	// PeerCredentials are what the server shows its peers.
	PeerCredentials access.Client

	// GRPC is the address of the gRPC port, and HTTP that of the HTTP port if it is not the usual one.
	GRPC, HTTP string
	// HTTPOptional goes on without HTTP if the usual port is taken, as it is for a machine's second server.
	HTTPOptional bool
	// HTTPHosts are the names, besides localhost, to which a server with no authentication answers.
	HTTPHosts []string
	Access    access.Config
	// AllowUnauthenticated lets a server that asks no caller who it is listen beyond loopback.
	AllowUnauthenticated bool

	NATS bus.Config
	// Demo creates the yard "demo" if it is absent.
	Demo bool

	Limits  limits.Set
	Log     *slog.Logger
	Version string

	guard *access.Guard
}

// Run serves until ctx ends, or a port or its own store fails. It stops the parts in the reverse order of their start.
func (s *Server) Run(ctx context.Context) (err error) {
	if s.guard, err = access.NewGuard(s.Access, s.Log); err != nil {
		return err
	}
	dial, err := s.PeerCredentials.DialOptions(s.Log)
	if err != nil {
		return err
	}
	name := strings.Join(append([]string{"hirka"}, s.Services...), "-")
	stopTelemetry, err := StartTelemetry(ctx, name, s.Version, s.Log)
	if err != nil {
		return err
	}
	defer stopTelemetry()

	nats, err := s.openNATS(ctx)
	if err != nil {
		return err
	}
	defer nats.Close()
	process, err := Start(Config{Services: s.Services, Peers: s.Peers, Dial: dial, Limits: s.Limits, Log: s.Log, Bus: nats})
	if err != nil {
		return err
	}
	return s.serve(ctx, process)
}

// serve opens the ports of a process, and stops the process when it returns.
func (s *Server) serve(ctx context.Context, process *Process) error {
	var web httpPort
	defer func() {
		drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTime)
		defer cancel()
		process.StopWork()
		web.stop(drain)
		process.Stop(drain)
	}()
	listener, err := s.listen("grpc", s.GRPC)
	if err != nil {
		return err
	}
	defer listener.Close()
	if s.Demo {
		if err := awaitDemo(ctx, process.Conn, s.Log); err != nil {
			return err
		}
	}
	failed := make(chan error, 2)
	if web, err = s.startHTTP(process, failed); err != nil {
		return err
	}
	s.Log.Info("serving", "grpc", listener.Addr().String(), "http", web.address, "nats", process.Bus.URL(), "version", s.Version)
	go func() { failed <- process.ServeGuarded(listener, s.guard) }()
	select {
	case err := <-failed:
		return err
	case err := <-process.Bus.Failed():
		return err
	case <-ctx.Done():
		s.Log.Info("stopping")
		return nil
	}
}

// openNATS returns the process's NATS. Services that are run by name have none unless it is asked for.
func (s *Server) openNATS(ctx context.Context) (*bus.Bus, error) {
	c := s.NATS
	c.Guard = s.guard
	c.Streams = live.Streams()
	c.Requests = []bus.Topic{live.Messages}
	if err := s.checkExposure("nats-listen", c.Listen); err != nil {
		return nil, err
	}
	temporary := c.URL == "" && c.Dir == ""
	if temporary && c.Listen == "" && len(s.Services) > 0 {
		return nil, nil
	}
	if temporary {
		s.Log.Warn("live yards will be lost when the server stops; give --data DIR to keep them")
	}
	b, err := bus.Open(ctx, c, s.Log)
	if err != nil {
		return nil, err
	}
	soon, cancel := context.WithTimeout(ctx, natsWait)
	defer cancel()
	_ = b.Await(soon) // the bus keeps trying, and the server is not ready meanwhile
	return b, nil
}

// checkExposure refuses an address that would open the server to a network by oversight.
func (s *Server) checkExposure(flag, address string) error {
	host, _, _ := net.SplitHostPort(address) // a malformed address has no host, and listening reports it
	if host == "" || access.IsLoopback(host) {
		return nil
	}
	switch {
	case !s.guard.Authenticates() && !s.AllowUnauthenticated:
		return fault.Invalid("", "--%s %s is beyond loopback, and this server asks no caller who it is: "+
			"give --callers, --oidc-issuer or --tls-client-ca, or else --allow-unauthenticated", flag, address)
	case !s.guard.Authenticates():
		s.Log.Warn("anyone who reaches this port may do anything", "flag", flag, "address", address)
	case s.guard.TLS() == nil:
		s.Log.Warn("tokens reach this port unencrypted; give --tls-cert, unless the network is protected otherwise",
			"flag", flag, "address", address)
	}
	return nil
}

// listen opens the address of a flag. One with no host means loopback, not every interface.
func (s *Server) listen(flag, address string) (net.Listener, error) {
	if err := s.checkExposure(flag, address); err != nil {
		return nil, err
	}
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, fault.Invalid("", "--%s %s: write HOST:PORT", flag, address)
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port))
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	return listener, nil
}

// StartTelemetry returns a function that flushes what is left, even after an interrupt.
func StartTelemetry(ctx context.Context, serviceName, version string, log *slog.Logger) (stop func(), err error) {
	shutdown, err := telemetry.Start(ctx, serviceName, version, log)
	if err != nil {
		return nil, fault.Invalid("", "%v", err)
	}
	return func() {
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), flushTime)
		defer cancel()
		if err := shutdown(ctx); err != nil {
			log.Warn("telemetry was not exported", "error", err)
		}
	}, nil
}
