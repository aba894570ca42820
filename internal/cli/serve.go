package cli

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/hirka-rail/hirka/internal/app"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/telemetry"
)

// drainTime is how long running calls may go on after a stop signal. Kubernetes allows 30 s.
const drainTime = 20 * time.Second

type serveCommand struct {
	limits   *limits.Set
	grpc     string
	http     httpServer
	doors    doors
	live     liveFlags
	peers    []string
	logLevel slog.Level
}

func newServeCommand(l *limits.Set) *cobra.Command {
	c := &serveCommand{limits: l}
	cmd := &cobra.Command{
		Use:       "serve [SERVICE...]",
		Short:     "Run the services: all of them, or those named",
		Long:      "Run the services: all of them, or those named from " + strings.Join(app.Names(), ", ") + ".",
		Example:   "  hirka serve\n  hirka serve humpsim --grpc 127.0.0.1:7401\n  hirka serve --peer humpsim=127.0.0.1:7401",
		ValidArgs: app.Names(),
		RunE:      c.run,
	}
	flags := cmd.Flags()
	flags.StringVar(&c.grpc, "grpc", "127.0.0.1:7400", "serve gRPC at `ADDR`; with no host, on loopback")
	c.http.addFlags(flags, &c.doors)
	c.doors.addFlags(flags)
	c.live.addFlags(flags)
	flags.StringArrayVar(&c.peers, "peer", nil, "where another service runs, as `SERVICE=HOST:PORT`, replicas joined by commas; may be repeated")
	flags.TextVar(&c.logLevel, "log-level", slog.LevelInfo, "log from this `LEVEL` up: debug, info, warn or error")
	return cmd
}

func (c *serveCommand) run(cmd *cobra.Command, names []string) error {
	ctx := cmd.Context()
	log := telemetry.NewLogger(cmd.ErrOrStderr(), c.logLevel)
	peers, err := parsePeers(c.peers)
	if err != nil {
		return err
	}
	dial, err := c.doors.prepare(log)
	if err != nil {
		return err
	}
	stopTelemetry, err := startTelemetry(ctx, strings.Join(append([]string{"hirka"}, names...), "-"), log)
	if err != nil {
		return err
	}
	defer stopTelemetry()

	nats, err := c.live.open(ctx, names, &c.doors, log)
	if err != nil {
		return err
	}
	defer nats.Close()
	services, err := app.Start(app.Config{Services: names, Peers: peers, Dial: dial, Limits: *c.limits, Log: log, Bus: nats})
	if err != nil {
		return err
	}
	defer func() {
		drain, cancel := context.WithTimeout(context.WithoutCancel(ctx), drainTime)
		defer cancel()
		services.StopWork()
		c.http.stop(drain)
		services.Stop(drain)
	}()
	listener, err := c.doors.listen("grpc", c.grpc)
	if err != nil {
		return err
	}
	defer listener.Close()
	if err := c.live.createDemo(ctx, services.Conn, log); err != nil {
		return err
	}
	failed := make(chan error, 2)
	httpAddress, err := c.http.start(services, names, *c.limits, log, failed)
	if err != nil {
		return err
	}
	log.Info("serving", "grpc", listener.Addr().String(), "http", httpAddress, "nats", nats.URL(), "version", version())
	go func() { failed <- services.ServeGuarded(listener, c.doors.guard) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
		log.Info("stopping")
		return nil
	}
}

func parsePeers(assignments []string) (map[string]string, error) {
	peers := map[string]string{}
	for _, assignment := range assignments {
		name, target, _ := strings.Cut(assignment, "=")
		if target == "" {
			return nil, fault.Invalid("", "--peer %s: write SERVICE=HOST:PORT", assignment)
		}
		if peers[name] != "" {
			target = peers[name] + "," + target
		}
		peers[name] = target
	}
	return peers, nil
}

// listen opens the address of a flag. One with no host means loopback, not every interface.
func listen(flag, address string) (net.Listener, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, fault.Invalid("", "--%s %s: write HOST:PORT", flag, address)
	}
	if host == "" {
		host = "127.0.0.1"
	}
	listener, err := net.Listen("tcp", net.JoinHostPort(host, port))
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	return listener, nil
}
