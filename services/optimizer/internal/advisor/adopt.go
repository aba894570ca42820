package advisor

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/fieldmaskpb"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/live"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func (a *advisor) AdoptPolicy(ctx context.Context, req *optimizerv1.AdoptPolicyRequest) (*optimizerv1.AdoptPolicyResponse, error) {
	wanted, err := settingsOf(req)
	if err != nil {
		return nil, err
	}
	settings, err := a.yardqueue.CreateYard(ctx, &yardqueuev1.CreateYardRequest{Yard: req.GetYard(), Settings: wanted})
	if status.Code(err) == codes.AlreadyExists && req.GetReplace() {
		settings, err = a.yardqueue.UpdateYard(ctx, &yardqueuev1.UpdateYardRequest{
			Yard: req.GetYard(), Settings: wanted,
			UpdateMask: &fieldmaskpb.FieldMask{Paths: []string{"model", "policy", "hump_assumptions", "baseline_regime"}},
		})
	}
	return &optimizerv1.AdoptPolicyResponse{Settings: settings}, err
}

func settingsOf(req *optimizerv1.AdoptPolicyRequest) (*yardqueuev1.LiveYard, error) {
	study, optimized := req.GetStudy(), req.GetOptimized()
	resolved := cmp.Or(study.GetSimulation().GetResolved(), optimized.GetResolved())
	appraisal := cmp.Or(study.GetAppraisal(), optimized.GetAppraisal())
	policy := appraisal.GetRecommended().GetPolicy()
	if resolved.GetYard() == nil || len(policy) == 0 {
		return nil, fault.Invalid("", "the result lacks its resolved yard or its recommended policy; give it whole, as it was returned")
	}
	model, flow := proto.CloneOf(resolved.GetYard()), resolved.GetArrivals()
	zone := model.GetArrivals().GetTimeZone()
	// The flow that was simulated has the log and the traffic factor in it.
	model.Arrivals = &yardqueuev1.Arrivals{
		MeanIntervalMin: flow.GetMeanIntervalMin(), Variation: new(min(flow.GetVariation(), 5)),
		HourlyProfile: flow.GetHourlyProfile(), WeekdayProfile: flow.GetWeekdayProfile(), TimeZone: zone,
	}
	var baseline *yardqueuev1.Regime
	if current := appraisal.GetCurrent().GetPolicy(); len(current) > 0 {
		baseline = named(model.GetRegimes(), current[0])
	}
	// A study keeps today's regime for comparison even if it is unsafe.
	model.Regimes = slices.DeleteFunc(model.Regimes, func(r *yardqueuev1.Regime) bool { return named(study.GetLeftOutRegimes(), r.GetName()) != nil })
	return &yardqueuev1.LiveYard{
		DisplayName: fmt.Sprintf("%.200s", study.GetName()), Model: model, Policy: policy,
		BaselineRegime: baseline, HumpAssumptions: study.GetHumpAssumptions(), TimeZone: zone,
	}, nil
}

func (a *advisor) ListAdvice(ctx context.Context, req *optimizerv1.ListAdviceRequest) (*optimizerv1.ListAdviceResponse, error) {
	advice, next, err := bus.History[yardqueuev1.Advice](ctx, a.bus, live.Advice, req.GetYard(), req)
	if err == nil && len(advice) == 0 {
		_, _, err = a.store.Record(ctx, req.GetYard())
	}
	return &optimizerv1.ListAdviceResponse{Advice: advice, NextPageToken: next}, err
}
