package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/liveyard"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/rpc"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// liveServer is where `hirka serve` listens by default. Live yards are kept by a server, so their
// commands go there instead of running the services in their own process.
const liveServer = "127.0.0.1:7400"

// liveCommand is what the commands on live yards and jobs share.
type liveCommand struct {
	client   client
	yard     string
	json     bool
	language lang.Printer
}

func newLiveCommand(cmd *cobra.Command, l *limits.Set, aboutOneYard bool) *liveCommand {
	c := &liveCommand{client: client{limits: l}}
	flags := cmd.Flags()
	c.client.addFlags(flags)
	server := flags.Lookup("server")
	c.client.server, server.DefValue, server.Usage = liveServer, liveServer, "call the server at `HOST:PORT`"
	flags.Var(&c.language, "lang", "the language of the summary")
	flags.BoolVar(&c.json, "json", false, "print the response as JSON, and nothing else")
	if aboutOneYard {
		flags.StringVar(&c.yard, "yard", "", "the yard's `ID`")
		_ = cmd.MarkFlagRequired("yard") // it fails only for a flag that does not exist
	}
	return c
}

// with runs calls, and tells the user's mistakes from the server's failures.
func (c *liveCommand) with(cmd *cobra.Command, calls func(context.Context, grpc.ClientConnInterface) error) error {
	if cmd.Flags().Changed("yard") && rpc.Validate(&pb.GetYardRequest{Yard: c.yard}) != nil {
		return fault.Invalid("", `--yard %q: an id is 1 to 63 lower-case letters, digits, "-" and "_", and starts with a letter or digit`, c.yard)
	}
	err := c.language.Reword(rpc.AsFault(c.client.with(cmd, calls)))
	switch message := status.Convert(err).Message(); status.Code(err) {
	case codes.NotFound, codes.Aborted:
		return fault.Invalid("", "%s", message)
	case codes.AlreadyExists:
		return fault.Invalid("", "%s; give --replace to change it", message)
	case codes.Unavailable:
		return fmt.Errorf("%s\nLive yards and jobs are kept by `hirka serve`: check that one is running at %s, or give --server", message, c.client.server)
	}
	return err
}

func (c *liveCommand) print(cmd *cobra.Command, d report.Document) error {
	d.Language = c.language
	return d.WriteText(cmd.OutOrStdout())
}

// ask prints the answer of one call.
func ask[R proto.Message](c *liveCommand, cmd *cobra.Command, present func(lang.Printer, R) report.Document, call func(context.Context, grpc.ClientConnInterface) (R, error)) error {
	var result R
	err := c.with(cmd, func(ctx context.Context, conn grpc.ClientConnInterface) (err error) {
		result, err = call(ctx, conn)
		return err
	})
	if err != nil {
		return err
	}
	if !c.json {
		return c.print(cmd, present(c.language, result))
	}
	data, err := rpc.JSON(result)
	if err == nil {
		_, err = cmd.OutOrStdout().Write(data)
	}
	return err
}

func newLiveCommands(l *limits.Set) []*cobra.Command {
	return []*cobra.Command{
		newCreateCommand(l), newListCommand(l), newShowCommand(l), newWatchCommand(l), newHistoryCommand(l),
		newShiftCommand(l), newRejectedCommand(l), newReplayCommand(l), newDeleteCommand(l),
	}
}

func newListCommand(l *limits.Set) *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: "List a server's live yards", Args: cobra.NoArgs}
	c := newLiveCommand(cmd, l, false)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return ask(c, cmd, liveyard.Yards, func(ctx context.Context, conn grpc.ClientConnInterface) (*pb.ListYardsResponse, error) {
			all := &pb.ListYardsResponse{}
			for req := (&pb.ListYardsRequest{}); ; {
				page, err := pb.NewLiveYardServiceClient(conn).ListYards(ctx, req)
				all.Yards = append(all.Yards, page.GetYards()...)
				if req.PageToken = page.GetNextPageToken(); req.GetPageToken() == "" {
					return all, err
				}
			}
		})
	}
	return cmd
}

func newShowCommand(l *limits.Set) *cobra.Command {
	cmd := &cobra.Command{Use: "show", Short: "Show a live yard's advice and trains", Example: "  hirka yard show --yard demo", Args: cobra.NoArgs}
	c := newLiveCommand(cmd, l, true)
	settings := cmd.Flags().Bool("settings", false, "show its settings instead; with --json, in the form that 'hirka yard create' takes")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *settings {
			return ask(c, cmd, liveyard.Settings, func(ctx context.Context, conn grpc.ClientConnInterface) (*pb.LiveYard, error) {
				return pb.NewLiveYardServiceClient(conn).GetYard(ctx, &pb.GetYardRequest{Yard: c.yard})
			})
		}
		return ask(c, cmd, liveyard.State, func(ctx context.Context, conn grpc.ClientConnInterface) (*pb.YardState, error) {
			return pb.NewLiveYardServiceClient(conn).GetYardState(ctx, &pb.GetYardStateRequest{Yard: c.yard})
		})
	}
	return cmd
}

func newHistoryCommand(l *limits.Set) *cobra.Command {
	cmd := &cobra.Command{Use: "history", Short: "List a live yard's latest advice", Example: "  hirka yard history --yard demo", Args: cobra.NoArgs}
	c := newLiveCommand(cmd, l, true)
	last := cmd.Flags().Int32("last", 20, "list the last `N`, up to 500")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return ask(c, cmd, liveyard.History, func(ctx context.Context, conn grpc.ClientConnInterface) (*optimizerv1.ListAdviceResponse, error) {
			return optimizerv1.NewAdviceServiceClient(conn).ListAdvice(ctx, &optimizerv1.ListAdviceRequest{Yard: c.yard, PageSize: *last})
		})
	}
	return cmd
}

func newRejectedCommand(l *limits.Set) *cobra.Command {
	cmd := &cobra.Command{Use: "rejected", Short: "List the events that a live yard has set aside", Example: "  hirka yard rejected --yard demo", Args: cobra.NoArgs}
	c := newLiveCommand(cmd, l, true)
	last := cmd.Flags().Int32("last", 20, "list the last `N`, up to 500")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return ask(c, cmd, liveyard.Rejected, func(ctx context.Context, conn grpc.ClientConnInterface) (*pb.ListRejectedEventsResponse, error) {
			return pb.NewLiveYardServiceClient(conn).ListRejectedEvents(ctx, &pb.ListRejectedEventsRequest{Yard: c.yard, PageSize: *last})
		})
	}
	return cmd
}

func newDeleteCommand(l *limits.Set) *cobra.Command {
	cmd := &cobra.Command{
		Use: "delete", Short: "Delete a live yard for good, with its trains and advice",
		Example: "  hirka yard delete --yard demo", Args: cobra.NoArgs,
	}
	c := newLiveCommand(cmd, l, true)
	present := func(p lang.Printer, _ *pb.DeleteYardResponse) report.Document { return liveyard.Deleted(p, c.yard) }
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return ask(c, cmd, present, func(ctx context.Context, conn grpc.ClientConnInterface) (*pb.DeleteYardResponse, error) {
			return pb.NewLiveYardServiceClient(conn).DeleteYard(ctx, &pb.DeleteYardRequest{Yard: c.yard})
		})
	}
	return cmd
}
