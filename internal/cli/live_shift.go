package cli

import (
	"context"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/present/liveyard"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func newShiftCommand(l *limits.Set) *cobra.Command {
	cmd := &cobra.Command{
		Use: "shift", Short: "Report a shift: the trains humped, the advice followed, dwell and the saving",
		Example: "  hirka yard shift --yard demo --from 2026-03-01T08:00:00+02:00 --to 2026-03-01T20:00:00+02:00", Args: cobra.NoArgs,
	}
	c := newLiveCommand(cmd, l, true)
	formats := []string{time.RFC3339}
	from := cmd.Flags().Time("from", time.Time{}, formats, "the shift's start, as a `TIME` with its zone (default 12 hours before its end)")
	to := cmd.Flags().Time("to", time.Time{}, formats, "the shift's end, as a `TIME` with its zone (default now, by the yard's clock)")
	baseline := cmd.Flags().String("baseline", "", "measure the saving against this `REGIME` (default the yard's baseline_regime)")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		req := &pb.GetShiftReportRequest{Yard: c.yard, BaselineRegime: *baseline}
		if !from.IsZero() {
			req.StartTime = timestamppb.New(*from)
		}
		if !to.IsZero() {
			req.EndTime = timestamppb.New(*to)
		}
		return ask(c, cmd, liveyard.Shift, func(ctx context.Context, conn grpc.ClientConnInterface) (*pb.ShiftReport, error) {
			return pb.NewLiveYardServiceClient(conn).GetShiftReport(ctx, req)
		})
	}
	return cmd
}
