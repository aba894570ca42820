package yardqueue

import (
	"context"
	"fmt"
	"math"
	"time"
	_ "time/tzdata" // a log's zone must be known on a machine with no zone files

	"gonum.org/v1/gonum/stat"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
)

func (s *server) FitArrivals(ctx context.Context, req *pb.FitArrivalsRequest) (*pb.FitArrivalsResponse, error) {
	zone, err := wire.Zone(req.GetTimeZone())
	if err != nil {
		return nil, err
	}
	log, err := s.readLog(ctx, req.GetLog(), zone, arrival.FewestToFit)
	if err != nil {
		return nil, err
	}
	fit, err := log.Fit(ctx)
	if err != nil {
		return nil, err
	}
	return fitMessage(log, fit, zone), nil
}

func (s *server) readLog(ctx context.Context, given []*pb.Arrival, zone *time.Location, fewest int) (*arrival.Log, error) {
	if len(given) < fewest {
		return nil, fault.Invalid("log", "needs at least %d trains, and has %d", fewest, len(given))
	}
	if err := s.limits.TableRows.Check("log", float64(len(given))); err != nil {
		return nil, err
	}
	rows := make([]arrival.Row, len(given))
	for i, a := range given {
		if !a.GetTime().IsValid() {
			return nil, fault.Invalid(fmt.Sprintf("log[%d].time", i), "must lie in the years 1 to 9999")
		}
		if err := s.limits.TrainCars.Check("cars", float64(a.GetCars())); err != nil {
			return nil, fault.Within(fmt.Sprintf("log[%d]", i), err)
		}
		rows[i] = arrival.Row{Time: a.GetTime().AsTime(), Number: a.GetTrainNumber(), Cars: int(a.GetCars())}
	}
	return arrival.NewLog(ctx, rows, zone)
}

func fitMessage(log *arrival.Log, fit *arrival.Fit, zone *time.Location) *pb.FitArrivalsResponse {
	res := &pb.FitArrivalsResponse{
		Trains:            int32(len(log.Rows)),
		MeanIntervalMin:   fit.MeanMin,
		Variation:         fit.Variation,
		ErlangK:           int32(fit.Erlang.Shape),
		VarianceMin2:      fit.Variance,
		TrainsPerDay:      fit.Fitted().TrainsPerDay(),
		Gamma:             lawMessage(fit.Gamma),
		Erlang:            lawMessage(fit.Erlang),
		Histogram:         wire.Each(fit.Histogram, binMessage),
		Hourly:            profileMessage(fit.Pattern.Hourly),
		Weekday:           profileMessage(fit.Pattern.Weekday),
		SerialCorrelation: fit.SerialCorrelation,
		FirstTime:         timestamppb.New(log.Rows[0].Time),
		LastTime:          timestamppb.New(log.Rows[len(log.Rows)-1].Time),
		TimeZone:          zone.String(),
		DefaultLogUse:     logUses.Proto(fit.BestUse()),
		Warnings:          append(logWarnings(log, zone), lawWarnings(log, fit, logUses.Proto(fit.BestUse()))...),
	}
	if lengths := log.Lengths(); len(lengths) > 0 {
		res.MeanCars = stat.Mean(lengths, nil)
	}
	return res
}

// logWarnings are about the rows themselves, and hold for any use of the log.
func logWarnings(log *arrival.Log, zone *time.Location) (warnings []*typev1.Warning) {
	if n := log.Repeats(); n > 0 {
		warnings = append(warnings, rpc.Warning(reason.RepeatedRows.With(n)))
	}
	if gap, after, suspect := log.LongestGap(); suspect {
		warnings = append(warnings, rpc.Warning(reason.GapInLog.With(gap/60, after.In(zone).Format("2006-01-02 15:04"))))
	}
	return warnings
}

// lawWarnings are about drawing other trains from what the log shows.
func lawWarnings(log *arrival.Log, fit *arrival.Fit, use pb.LogUse) (warnings []*typev1.Warning) {
	if use == pb.LogUse_LOG_USE_REPLAY {
		return nil
	}
	if margin := fit.MeanMargin; margin > 0.1 {
		warnings = append(warnings, rpc.Warning(reason.ShortLog.With(len(log.Rows), math.Round(100*margin))))
	}
	if use == pb.LogUse_LOG_USE_PROFILE {
		return warnings
	}
	if fit.Pattern.Uneven() {
		warnings = append(warnings, rpc.Warning(reason.ProfileIgnored.With()))
	}
	if use == pb.LogUse_LOG_USE_GAMMA && fit.Gamma.Test.Rejects() {
		warnings = append(warnings, rpc.Warning(reason.PoorFit.With()))
	}
	if fit.Correlated {
		warnings = append(warnings, rpc.Warning(reason.CorrelatedIntervals.With(fit.SerialCorrelation)))
	}
	return warnings
}

func lawMessage(f arrival.Fitted) *pb.IntervalLaw {
	return &pb.IntervalLaw{Shape: f.Shape, ScaleMin: f.ScaleMin, Distance: f.Distance, Test: testMessage(f.Test)}
}

func testMessage(t *arrival.Test) *pb.ChiSquareTest {
	if t == nil {
		return nil
	}
	return &pb.ChiSquareTest{ChiSquare: t.ChiSquare, DegreesOfFreedom: int32(t.Freedom), PValue: t.P}
}

func binMessage(b arrival.Bin) *pb.IntervalBin {
	return &pb.IntervalBin{FromMin: b.FromMin, ToMin: b.ToMin, ObservedShare: b.Observed, GammaShare: b.Gamma, ErlangShare: b.Erlang}
}

func profileMessage(p arrival.Profile) *pb.ArrivalProfile {
	return &pb.ArrivalProfile{Trains: wire.Int32s(p.Trains), RelativeRates: p.Rates, Test: testMessage(p.Test), Uneven: p.Test.Rejects()}
}
