package yardqueue

import (
	"cmp"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/queue"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

const (
	defaultDays         = 365
	defaultWarmUpDays   = 14
	defaultReplications = 20
)

// newRun fills in the defaults of the fields that every request for a simulation has.
func (y *yard) newRun(days int32, warmUpDays *int32, replications int32, seed *uint32) queue.Run {
	wire.Default(&warmUpDays, defaultWarmUpDays)
	run := queue.Run{Days: cmp.Or(int(days), defaultDays), WarmUpDays: int(*warmUpDays), Seed: chance.Seed(seed)}
	if y.Flow.Replay() != nil {
		counted := y.Counted(run)
		run.Days, run.WarmUpDays = int((counted.To-counted.From)/week.Day), 0
	}
	run.Replications = cmp.Or(int(replications), defaultReplications)
	if replications == 0 && !y.Random() {
		run.Replications = 1
	}
	return run
}

// checkWork refuses a run that would move too many trains.
func (s *server) checkWork(y *yard, trains float64) error {
	field := "days"
	if y.Flow.Replay() != nil {
		field = "replications"
	}
	return s.limits.SimulatedTrains.Check(field, trains)
}

// runWarnings are about how far the estimates of a run can be trusted.
func (y *yard) runWarnings(run queue.Run, load float64) (warnings []*typev1.Warning) {
	if run.Replications == 1 && y.Random() {
		warnings = append(warnings, rpc.Warning(reason.OneReplication.With()))
	}
	if y.Flow.Replay() != nil {
		return warnings
	}
	if trains := float64(run.Days) * y.Flow.TrainsPerDay(); trains < 200 && y.Random() {
		warnings = append(warnings, rpc.Warning(reason.ShortRun.With(trains)))
	}
	if load >= 0.95 {
		warnings = append(warnings, rpc.Warning(reason.NearOverload.With(load)))
	}
	return warnings
}

func replayOverloaded(overload error) *typev1.Warning {
	return rpc.Warning(reason.ReplayOverloaded.With(overload))
}
