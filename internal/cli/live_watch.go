package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/grpc"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/present/liveyard"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

type watchCommand struct {
	*liveCommand
	// last is the line that was printed last, or "" if there is none since the last break.
	last string
}

func newWatchCommand(l *limits.Set) *cobra.Command {
	cmd := &cobra.Command{Use: "watch", Short: "Print a live yard's advice as it changes, until interrupted", Example: "  hirka yard watch --yard demo", Args: cobra.NoArgs}
	c := &watchCommand{liveCommand: newLiveCommand(cmd, l, true)}
	cmd.Flags().Lookup("json").Usage = "print each state as one line of JSON"
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return c.with(cmd, func(ctx context.Context, conn grpc.ClientConnInterface) error {
			for connected := false; ; c.last = "" {
				err := c.watch(ctx, conn, cmd.OutOrStdout())
				if connected = connected || c.last != ""; ctx.Err() == nil && (!connected || !isPassing(err)) {
					return err
				}
				if c.last != "" && ctx.Err() == nil {
					fmt.Fprintln(cmd.ErrOrStderr(), "hirka: the advice above is stale; trying again:", report.Printable(status.Convert(err).Message()))
				}
				if !bus.Pause(ctx, time.Second) {
					return nil
				}
			}
		})
	}
	return cmd
}

func (c *watchCommand) watch(ctx context.Context, conn grpc.ClientConnInterface, out io.Writer) error {
	stream, err := pb.NewLiveYardServiceClient(conn).WatchYardState(ctx, &pb.WatchYardStateRequest{Yard: c.yard})
	for err == nil {
		var res *pb.WatchYardStateResponse
		if res, err = stream.Recv(); res.GetState() != nil {
			err = c.print(out, res.GetState())
		}
	}
	return err
}

func (c *watchCommand) print(out io.Writer, state *pb.YardState) error {
	line := report.Printable(liveyard.Line(c.language, state))
	if c.json {
		var compact bytes.Buffer
		data, err := wire.JSON(state)
		if err != nil {
			return err
		}
		if err := json.Compact(&compact, data); err != nil {
			return err
		}
		line = compact.String()
	}
	if line == c.last {
		return nil
	}
	c.last = line
	_, err := fmt.Fprintln(out, line)
	return err
}
