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
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/present/liveyard"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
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
			return c.follow(ctx, conn, cmd.OutOrStdout(), cmd.ErrOrStderr())
		})
	}
	return cmd
}

// follow watches until it is interrupted. Once it has reached the server, it outlasts the server's absences.
func (c *watchCommand) follow(ctx context.Context, conn grpc.ClientConnInterface, stdout, stderr io.Writer) error {
	connected := false
	policy := retry.Policy{
		Retryable: func(err error) bool { return connected && isRetryable(err) },
		First:     time.Second / 4, Max: time.Second,
	}
	err := policy.Do(ctx, func() error {
		c.last = ""
		err := c.watch(ctx, conn, stdout)
		if c.last != "" {
			connected = true
			if isRetryable(err) {
				fmt.Fprintln(stderr, "hirka: the advice above is stale; trying again:", report.Printable(status.Convert(err).Message()))
			}
		}
		return err
	})
	if ctx.Err() != nil {
		return nil //nolint:nilerr // an interrupt is how a watch ends
	}
	return err
}

func (c *watchCommand) watch(ctx context.Context, conn grpc.ClientConnInterface, out io.Writer) error {
	stream, err := pb.NewLiveYardServiceClient(conn).WatchYardState(ctx, &pb.WatchYardStateRequest{Yard: c.yard})
	for err == nil {
		var res *pb.WatchYardStateResponse
		res, err = stream.Recv()
		if res.GetState() != nil {
			err = c.print(out, res.GetState())
		}
	}
	return err
}

func (c *watchCommand) print(out io.Writer, state *pb.YardState) (err error) {
	line := report.Printable(liveyard.Line(c.language, state))
	if c.json {
		line, err = jsonLine(state)
	}
	if err != nil || line == c.last {
		return err
	}
	c.last = line
	_, err = fmt.Fprintln(out, line)
	return err
}

func jsonLine(m proto.Message) (string, error) {
	data, err := rpc.JSON(m)
	if err != nil {
		return "", err
	}
	var compact bytes.Buffer
	err = json.Compact(&compact, data)
	return compact.String(), err
}
