package yardqueue

import (
	"cmp"
	"context"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
)

// traffic is a request's arrivals, understood.
type traffic struct {
	flow arrival.Flow
	// echo is the request's message with its defaults, and without the log or what the log overrides.
	echo     *pb.Arrivals
	log      *arrival.Log            // nil if there is none
	fit      *pb.FitArrivalsResponse // nil unless the log is long enough
	warnings []*typev1.Warning
}

func (s *server) readArrivals(ctx context.Context, a *pb.Arrivals) (*traffic, error) {
	zone, err := wire.Zone(a.GetTimeZone())
	if err != nil {
		return nil, err
	}
	var t *traffic
	if len(a.GetLog()) > 0 {
		t, err = s.trafficOfLog(ctx, a, zone)
	} else {
		t, err = trafficOfLaw(a)
	}
	if err != nil {
		return nil, err
	}
	t.echo.TimeZone = zone.String()
	t.echo.TrafficFactor = new(wire.TrafficFactor(a))
	return t, nil
}

func trafficOfLaw(a *pb.Arrivals) (*traffic, error) {
	law, err := wire.Law(a)
	if err != nil {
		return nil, err
	}
	if a.GetLogUse() != pb.LogUse_LOG_USE_UNSPECIFIED {
		return nil, fault.Invalid("log_use", "needs a log")
	}
	if err := checkProfile("hourly_profile", a.GetHourlyProfile(), 24); err != nil {
		return nil, err
	}
	if err := checkProfile("weekday_profile", a.GetWeekdayProfile(), 7); err != nil {
		return nil, err
	}
	t := &traffic{flow: arrival.Flow{Law: law}, echo: proto.CloneOf(a)}
	if a.Variation == nil {
		t.echo.ErlangK = int32(law.Shape)
	}
	return t, nil
}

func checkProfile(field string, rates []float64, periods int) error {
	switch {
	case len(rates) == 0:
		return nil
	case len(rates) != periods:
		return fault.Invalid(field, "needs %d numbers, and has %d", periods, len(rates))
	case slices.Max(rates) == 0:
		return fault.Invalid(field, "needs a rate above 0")
	}
	return nil
}

func (s *server) trafficOfLog(ctx context.Context, a *pb.Arrivals, zone *time.Location) (*traffic, error) {
	use, fewest := a.GetLogUse(), arrival.FewestToFit
	if use == pb.LogUse_LOG_USE_REPLAY {
		fewest = 2
	}
	log, err := s.readLog(ctx, a.GetLog(), zone, fewest)
	if err != nil {
		return nil, err
	}
	t := &traffic{log: log, warnings: logWarnings(log, zone)}
	fit := &arrival.Fit{}
	if len(log.Rows) >= arrival.FewestToFit {
		if fit, err = log.Fit(ctx); err != nil {
			return nil, err
		}
		use = cmp.Or(use, logUses.Proto(fit.BestUse()))
		t.fit = fitMessage(log, fit, zone)
		t.warnings = append(t.warnings, lawWarnings(log, fit, use)...)
	}
	t.echo = &pb.Arrivals{LogUse: use}
	switch logUses.Model(use) {
	case arrival.UseReplay:
		t.flow = log.Replayed(fit.Variation)
	case arrival.UseResample:
		t.flow = log.Resampled(fit.Variation)
	case arrival.UseProfile:
		if log.SpanMin() < arrival.ShortestForHours {
			return nil, fault.Invalid("log_use", "a profile needs a log of at least %.0f hours, and this one spans %.1f; use gamma, resample or replay",
				arrival.ShortestForHours/60, log.SpanMin()/60)
		}
		t.flow = fit.Profiled()
	case arrival.UseGamma:
		t.flow = fit.Fitted()
	}
	t.flow = t.flow.Scaled(wire.TrafficFactor(a))
	return t, nil
}

func (t *traffic) flowMessage() *pb.ArrivalFlow {
	f := t.flow
	_, erlang := arrival.Laws(f.MeanMin, f.Variation)
	return &pb.ArrivalFlow{
		MeanIntervalMin: f.MeanMin,
		Variation:       f.Variation,
		ErlangK:         int32(erlang.Shape),
		Erlang:          f.IsErlang(),
		TrainsPerDay:    f.TrainsPerDay(),
		HourlyProfile:   f.Hourly,
		WeekdayProfile:  f.Weekday,
		LogUse:          t.echo.GetLogUse(),
		Histogram:       wire.Each(arrival.Histogram(f.MeanMin, f.Variation), binMessage),
	}
}
