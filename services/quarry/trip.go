package quarry

import (
	"context"
	"math"
	"strconv"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/trip"
)

func (s *server) TimeTrip(_ context.Context, req *pb.TimeTripRequest) (*pb.TimeTripResponse, error) {
	running := wire.Message(&req.Running)
	rules, warnings, err := rulesOf(running)
	if err != nil {
		return nil, err
	}
	var assumed assumptions
	if rules.Consist, err = s.consistOf(req.GetConsist(), running, &assumed); err != nil {
		return nil, fault.Within("consist", err)
	}
	warnings = append(warnings, assumed.warnings()...)
	if rules.Consist.Traction == nil && hasGrades(req.GetStretches()) {
		warnings = append(warnings, rpc.Warning(reason.GradesIgnored.With()))
	}
	paper := rules.Consist.PaperEnds()
	wire.Default(&req.LoadingM, paper.WorkedBeforeM)
	wire.Default(&req.LeavingM, paper.LeavingM)
	wire.Default(&req.PlacingM, paper.PlacingM)
	route := make([]trip.Stretch, len(req.GetStretches()))
	for i, s := range req.GetStretches() {
		wire.Default(&s.SpeedKmH, limitOn(s.GetMovable(), running))
		route[i] = trip.Stretch{
			LengthM: s.GetLengthM(), LimitKmH: s.GetSpeedKmH(), Reversal: s.GetReversal(),
			RisePermille: s.GetRisePermille(), Name: strconv.Itoa(i + 1),
		}
	}
	t, err := rules.Time(route, trip.Ends{
		WorkedBeforeM: req.GetLoadingM(), WorkedAfterM: req.GetUnloadingM(), LeavingM: req.GetLeavingM(), PlacingM: req.GetPlacingM(),
	})
	if err != nil {
		return nil, err
	}
	return &pb.TimeTripResponse{Trip: tripMessage(t), Resolved: req, Warnings: warnings}, nil
}

func limitOn(movable bool, running *pb.Running) float64 {
	if movable {
		return running.GetMovableSpeedKmH()
	}
	return running.GetPermanentSpeedKmH()
}

// rulesOf returns rules that have no consist yet.
func rulesOf(running *pb.Running) (trip.Rules, []*typev1.Warning, error) {
	wire.Default(&running.PermanentSpeedKmH, 30)
	wire.Default(&running.MovableSpeedKmH, 15)
	wire.Default(&running.FrontSpeedKmH, 5)
	delays, warnings, err := delaysOf(wire.Message(&running.Delays))
	return trip.Rules{FrontKmH: running.GetFrontSpeedKmH(), ReversalMin: running.GetReversalMin(), Delays: delays}, warnings, err
}

func delaysOf(d *pb.Delays) (delays trip.Delays, warnings []*typev1.Warning, err error) {
	if d.BaseMin == nil && d.MinPerKm == nil && d.LeastMin == nil && d.MostMin == nil {
		wire.Default(&d.LeastMin, 5.84)
		warnings = append(warnings, rpc.Warning(reason.DelaysUnverified.With()))
	}
	wire.Default(&d.BaseMin, 4.13)
	wire.Default(&d.MinPerKm, 0.067)
	wire.Default(&d.LeastMin, 0)
	delays = trip.Delays{BaseMin: d.GetBaseMin(), MinPerKm: d.GetMinPerKm(), LeastMin: d.GetLeastMin(), MostMin: math.Inf(1)}
	if d.MostMin != nil {
		delays.MostMin = d.GetMostMin()
	}
	if delays.MostMin < delays.LeastMin {
		err = fault.Invalid("running.delays.most_min", "must be at least least_min, %g", delays.LeastMin)
	}
	return delays, warnings, err
}

func tripMessage(t trip.Trip) *pb.Trip {
	m := &pb.Trip{
		TotalMin:        t.Min(),
		PaperTotalMin:   t.PaperMin(),
		LeavingMin:      t.LeavingMin,
		RunningMin:      t.RunningMin,
		PaperRunningMin: t.PaperRunningMin,
		ReversingMin:    t.ReversingMin,
		PlacingMin:      t.PlacingMin,
		DelaysMin:       t.DelaysMin,
		RouteM:          t.RouteM,
		RunningM:        t.RunningM,
		Reversals:       int32(t.Reversals),
	}
	if t.Forces != nil {
		w := t.Forces.Work
		m.Work = &pb.Work{TractionKwh: w.TractionKWh, LiftKwh: w.LiftKWh, ResistanceKwh: w.ResistanceKWh, BrakingKwh: w.BrakingKWh}
		m.RulingGrade = rulingMessage(&t.Forces.Ruling)
	}
	return m
}

func rulingMessage(r *trip.Ruling) *pb.RulingGrade {
	if r == nil {
		return nil
	}
	return &pb.RulingGrade{RisePermille: r.Permille, Section: r.Stretch, MassT: r.MassT, HeaviestT: r.HeaviestT, MaxCars: int32(r.MaxCars)}
}
