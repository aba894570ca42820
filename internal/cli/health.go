package cli

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/spf13/cobra"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/telemetry"
)

// healthTime bounds the wait for an answer.
const healthTime = 5 * time.Second

func newHealthCommand() *cobra.Command {
	var c client
	cmd := &cobra.Command{
		Use:   "health",
		Short: "Ask a server whether it can work",
		Long: "Ask a server whether the services that run in it can work, and exit with 0 only if they can.\n" +
			"Its peers are left out. This is the health check of the container image.",
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if c.server == "" {
				return fault.Invalid("", "--server: write HOST:PORT")
			}
			ctx, cancel := context.WithTimeout(cmd.Context(), healthTime)
			defer cancel()
			// Not through client.with, which would send a trace for every check.
			conn, disconnect, err := c.connect(ctx, telemetry.NewLogger(cmd.ErrOrStderr(), slog.LevelWarn))
			if err != nil {
				return err
			}
			defer disconnect()
			answer, err := healthpb.NewHealthClient(conn).Check(ctx, &healthpb.HealthCheckRequest{})
			if err != nil {
				return fmt.Errorf("%s does not answer: %s", c.server, status.Convert(err).Message())
			}
			if answer.GetStatus() != healthpb.HealthCheckResponse_SERVING {
				return fmt.Errorf("%s is not ready; its log has the cause", c.server)
			}
			_, err = fmt.Fprintln(cmd.OutOrStdout(), "ready")
			return err
		},
	}
	cmd.Flags().StringVar(&c.server, "server", liveServer, "ask the server at `HOST:PORT`")
	addCredentialFlags(cmd.Flags(), &c.credentials)
	return cmd
}
