package yardqueue

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// tolerableMiss is the share of the real dwell by which the model may differ without a warning.
const tolerableMiss = 0.1

// backTest replays the arrivals of a request's worked trains, and adds the comparison to its result.
func (s *server) backTest(ctx context.Context, req *pb.SimulateYardRequest, policy regime.Policy, result *pb.SimulateYardResult) error {
	worked := req.GetWorkedTrains()
	given := proto.CloneOf(result.GetResolved().GetYard())
	given.Arrivals = &pb.Arrivals{
		LogUse: pb.LogUse_LOG_USE_REPLAY, TimeZone: given.GetArrivals().GetTimeZone(),
		Log: wire.Each(worked, func(t *pb.WorkedTrain) *pb.Arrival {
			return &pb.Arrival{Time: t.GetArrivalTime(), TrainNumber: t.GetTrainNumber(), Cars: t.GetCars()}
		}),
	}
	actual, err := workedMinutes(worked)
	if err != nil {
		return err
	}
	y, err := s.newYard(ctx, given)
	if err != nil {
		return aboutWorkedTrains(err)
	}
	run := y.newRun(0, nil, 0, req.Seed)
	if err := s.limits.SimulatedTrains.Check("worked_trains", y.ExpectedTrains(run)); err != nil {
		return err
	}
	model, err := y.Simulate(ctx, run, policy, 0, nil)
	if err != nil {
		return err
	}
	tested := func(actualMin float64, modelMin stats.Estimate) *pb.TestedTime {
		return &pb.TestedTime{ActualMin: actualMin, ModelMin: wire.Estimate(modelMin)}
	}
	dwellMin := actual[0] + actual[1] + actual[2]
	result.BackTest = &pb.BackTest{
		Trains: int32(len(worked)), Policy: result.GetPolicy(), Dwell: tested(dwellMin, model.DwellMin),
		Preparation: tested(actual[0], model.PreparationMin), HumpWait: tested(actual[1], model.HumpWaitMin),
		Humping: tested(actual[2], model.HumpingMin),
	}
	if math.Abs(model.DwellMin.Mean-dwellMin) > tolerableMiss*dwellMin {
		result.Warnings = append(result.Warnings, rpc.Warning(reason.BackTestDiffers.With(model.DwellMin.Mean, dwellMin)))
	}
	return nil
}

// workedMinutes returns the mean time from each of a train's four moments to the next.
func workedMinutes(worked []*pb.WorkedTrain) (means [3]float64, err error) {
	names := [...]string{"arrival_time", "ready_time", "start_time", "end_time"}
	for i, t := range worked {
		times := [...]*timestamppb.Timestamp{t.GetArrivalTime(), t.GetReadyTime(), t.GetStartTime(), t.GetEndTime()}
		for k, at := range times {
			switch {
			case !at.IsValid():
				return means, fault.Invalid(fmt.Sprintf("worked_trains[%d].%s", i, names[k]), "must lie in the years 1 to 9999")
			case k == 0:
			case at.AsTime().Before(times[k-1].AsTime()):
				return means, fault.Invalid(fmt.Sprintf("worked_trains[%d].%s", i, names[k]),
					"is earlier than its %s; check the date", names[k-1])
			default:
				means[k-1] += at.AsTime().Sub(times[k-1].AsTime()).Minutes() / float64(len(worked))
			}
		}
	}
	return means, nil
}

// aboutWorkedTrains moves the faults of the replayed log to the field that it was made from.
func aboutWorkedTrains(err error) error {
	if invalid, ok := errors.AsType[*fault.InvalidError](err); ok {
		for i, v := range invalid.Violations {
			invalid.Violations[i].Field = strings.Replace(v.Field, "arrivals.log", "worked_trains", 1)
		}
	}
	return err
}
