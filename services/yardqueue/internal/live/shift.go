package live

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/ledger"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/shift"
)

const (
	usualShift = 12 * time.Hour
	// maxPeriod covers all that the archive keeps.
	maxPeriod = 31 * 24 * time.Hour
	// maxHumping is how long before its finish a train's advice is looked for.
	maxHumping = 12 * time.Hour
)

func (s *service) GetShiftReport(ctx context.Context, req *pb.GetShiftReportRequest) (*pb.ShiftReport, error) {
	yard := req.GetYard()
	record, m, err := s.store.Record(ctx, yard)
	if err != nil {
		return nil, err
	}
	l, err := readLedger(record, m.Time)
	if err != nil {
		return nil, err
	}
	l.Tick(time.Now())
	start, end, err := period(req, cmp.Or(l.Clock, time.Now()))
	if err != nil {
		return nil, err
	}
	settings, err := s.store.Settings(ctx, yard, record.GetEtag())
	if err != nil {
		return nil, err
	}
	baseline, err := baselineOf(req, settings)
	if err != nil {
		return nil, err
	}
	var since time.Time // a replay's trains may have been stored at any time
	if l.RealTime {
		since = start.Add(-maxHumping)
	}
	if err := s.recallSince(ctx, yard, l, since); err != nil {
		return nil, err
	}
	advised, err := s.advisedSince(ctx, yard, since)
	if err != nil {
		return nil, err
	}
	outside := func(t ledger.Train) bool { return !t.Finished.After(start) || t.Finished.After(end) }
	trains := slices.DeleteFunc(l.All(rules(settings)), outside)
	slices.SortFunc(trains, func(a, b ledger.Train) int { return cmp.Or(a.Finished.Compare(b.Finished), cmp.Compare(a.ID, b.ID)) })
	report := &pb.ShiftReport{Yard: yard, StartTime: stamp(start), EndTime: stamp(end)}
	listTrains(report, trains, advised)
	estimateSaving(report, trains, settings, baseline)
	return report, nil
}

func period(req *pb.GetShiftReportRequest, now time.Time) (start, end time.Time, err error) {
	if err := cmp.Or(checkTime("start_time", req.GetStartTime()), checkTime("end_time", req.GetEndTime())); err != nil {
		return start, end, err
	}
	end = cmp.Or(wire.Time(req.GetEndTime()), now)
	start = cmp.Or(wire.Time(req.GetStartTime()), end.Add(-usualShift))
	if !start.Before(end) || end.Sub(start) > maxPeriod {
		err = fault.Invalid("start_time", "must be before the end, %s, by no more than 31 days", end.UTC().Format(time.RFC3339))
	}
	return start, end, err
}

// pricedRegimes returns the regimes whose times and costs the yard knows.
func pricedRegimes(settings *pb.LiveYard) []*pb.Regime {
	regimes := settings.GetModel().GetRegimes()
	if baseline := settings.GetBaselineRegime(); baseline != nil {
		return append(slices.Clip(regimes), baseline)
	}
	return regimes
}

// baselineOf returns nil if there is none.
func baselineOf(req *pb.GetShiftReportRequest, settings *pb.LiveYard) (*pb.Regime, error) {
	if req.GetBaselineRegime() == "" {
		return settings.GetBaselineRegime(), nil
	}
	regimes := pricedRegimes(settings)
	i, err := wire.RegimeIndex(regimes, "baseline_regime", req.GetBaselineRegime())
	if err != nil {
		return nil, err
	}
	return regimes[i], nil
}

// recallSince puts back in a ledger the trains that have been archived since a time on the real clock.
func (s *service) recallSince(ctx context.Context, yard string, l *ledger.Ledger, since time.Time) error {
	var ids []string
	err := s.bus.Scan(ctx, live.Trains, archivePrefix(yard)+"*", since, func(m bus.Message) error {
		train := &pb.TrainRecord{}
		if err := m.Decode(train); err != nil {
			return err
		}
		reports, err := readReports(train, m.Time)
		id := train.GetTrainId()
		l.Trains[id], _ = reports.Union(l.Trains[id])
		ids = append(ids, id)
		return err
	})
	if err != nil {
		return err
	}
	return s.recall(ctx, yard, l, ids...)
}

// advisedSince returns, by train id, the regime in the advice that stood when its humping started.
func (s *service) advisedSince(ctx context.Context, yard string, since time.Time) (map[string]string, error) {
	advised := map[string]string{}
	return advised, s.bus.Scan(ctx, live.Advice, yard, since, func(m bus.Message) error {
		advice := &pb.Advice{}
		err := m.Decode(advice)
		advised[advice.GetFrozen().GetTrainId()] = advice.GetFrozen().GetRegime()
		return err
	})
}

func listTrains(report *pb.ShiftReport, trains []ledger.Train, advised map[string]string) {
	var dwellMin, timed float64
	for _, t := range trains {
		row := &pb.ShiftTrain{
			TrainId: t.ID, TrainNumber: t.Number, Cars: int32(t.Cars), HumpingFinishTime: stamp(t.Finished),
			AdvisedRegime: advised[t.ID], UsedRegime: t.UsedRegime, Overridden: t.Regime != "",
		}
		for _, id := range t.MergedIDs {
			row.AdvisedRegime = cmp.Or(row.GetAdvisedRegime(), advised[id])
		}
		if t.ArrivalReported && !t.Arrival.After(t.Finished) {
			row.DwellMin = new(t.Finished.Sub(t.Arrival).Minutes())
			dwellMin += row.GetDwellMin()
			timed++
		}
		switch {
		case row.GetOverridden():
			report.DepartedTrains++
		case row.GetAdvisedRegime() == "" || t.UsedRegime == "":
		case row.GetAdvisedRegime() == t.UsedRegime:
			report.FollowedTrains++
		default:
			report.DepartedTrains++
		}
		report.Trains = append(report.Trains, row)
	}
	if timed > 0 {
		report.MeanDwellMin = new(dwellMin / timed)
	}
}

// estimateSaving takes the trains in the order of the report's.
func estimateSaving(report *pb.ShiftReport, trains []ledger.Train, settings *pb.LiveYard, baseline *pb.Regime) {
	if baseline == nil {
		report.Warnings = append(report.Warnings, rpc.Warning(reason.NoBaseline.With()))
		return
	}
	regimes := wire.Each(pricedRegimes(settings), wire.Regime)
	priced := make([]shift.Train, len(trains))
	var assumed, unknown int
	for i, t := range trains {
		ready := cmp.Or(t.Ready, t.Started, t.Finished)
		priced[i] = shift.Train{ReadyMin: ready.Sub(trains[0].Finished).Minutes(), Cars: t.Cars, Regime: wire.Regime(baseline)}
		used := regime.Index(regimes, cmp.Or(t.UsedRegime, t.Regime, report.GetTrains()[i].GetAdvisedRegime()))
		if used < 0 {
			unknown++
			continue
		}
		priced[i].Regime = regimes[used]
		if t.UsedRegime == "" {
			assumed++
		}
	}
	yard := shift.Yard{UsualCars: settings.GetModel().GetCarsPerTrain(), CarHourCost: settings.GetModel().GetCarHourCost()}
	report.BaselineRegime = baseline.GetName()
	report.EstimatedSaving = new(yard.Saving(priced, wire.Regime(baseline)))
	report.Warnings = append(report.Warnings, rpc.Warning(reason.SavingEstimated.With(assumed, unknown)))
}
