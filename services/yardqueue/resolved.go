package yardqueue

import (
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
)

// runFields points to those of a request's fields that make a yard's run.
type runFields struct {
	yard               **pb.Yard
	days, replications *int32
	warmUpDays         **int32
	seed               **uint32
}

// fillIn writes a run's defaults into its request. A replay lasts as long as its log, so it has no days to fill in.
func (y *yard) fillIn(run queue.Run, req runFields) {
	*req.yard = wire.CompleteYard(*req.yard, y.resolved)
	*req.replications = int32(run.Replications)
	*req.seed = new(run.Seed)
	if y.Flow.Replay() == nil {
		*req.days = int32(run.Days)
		*req.warmUpDays = new(int32(run.WarmUpDays))
	}
}
