package yardqueue

import (
	"cmp"
	"context"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/dwell"
)

// maxMultiGroup bounds the calls to formation.
const maxMultiGroup = 100

// setTimes works out the times that follow from the flows: the finishing of multi-group trains, the cut-offs and the connection.
func (w *wholeStation) setTimes(ctx context.Context, report rpc.Reporter) error {
	out, demand := w.req.GetOutbound(), w.Demand()
	if err := w.timeMultiGroup(ctx, demand, report); err != nil {
		return err
	}
	for i, train := range out.GetTrains() {
		if service := &w.Services[i]; service.Timetabled() {
			service.CutOffMin = wire.Default(&train.CutOffMin, demand.PreparationMin(service))
		}
	}
	w.ConnectionMin = wire.Default(&out.ConnectionMin, demand.UnhinderedMin())
	return nil
}

func (w *wholeStation) timeMultiGroup(ctx context.Context, demand *dwell.Demand, report rpc.Reporter) error {
	out := w.req.GetOutbound()
	device := out.GetFormation()
	cars := len(device.GetGroups()) + len(device.GetDestinations()) + len(device.GetTrains()) + len(device.GetCarLengthsM())
	if cars > 0 || len(device.GetOrder()) > 0 {
		return fault.Invalid("outbound.formation", "takes no cars and no order, since each multi-group train brings its own")
	}
	var sorted []int
	for i, train := range out.GetTrains() {
		if train.GetMultiGroup() {
			sorted = append(sorted, i)
		}
	}
	if len(sorted) > maxMultiGroup {
		return fault.Invalid("outbound.trains", "has %d multi-group trains, and may have at most %d", len(sorted), maxMultiGroup)
	}
	if len(sorted) == 0 {
		return nil
	}
	progress := report.Stage("Planning the trains")
	for done, i := range sorted {
		train := out.GetTrains()[i]
		err := w.fitFinishing(ctx, &w.Services[i], demand)
		if fault.IsImpossible(err) {
			return reason.ContextMultiGroup.Refuse(cmp.Or(train.GetTrainNumber(), train.GetBlocks()), err)
		}
		if err != nil {
			return fault.Within("outbound.formation", err)
		}
		progress.Report(float64(done+1) / float64(len(sorted)))
	}
	return nil
}

// fitFinishing sets a service's finishing from the plans for some trains that it might have.
func (w *wholeStation) fitFinishing(ctx context.Context, service *dwell.Service, demand *dwell.Demand) error {
	var cars, minutes []float64
	for _, sample := range demand.SampleTrains(service, int(w.limits.TrainCars.Max)) {
		req := &trainsetsv1.PlanFormationRequest{}
		proto.Merge(req, w.req.GetOutbound().GetFormation())
		req.Order = wire.Each(service.Blocks, func(block int) string { return w.Blocks[block] })
		req.Trains = []*typev1.Train{{TrainNumber: req.GetTrainNumber(), Cars: wire.Each(sample, func(c dwell.Car) *typev1.Car {
			return &typev1.Car{Destination: w.Blocks[c.Block], LengthM: float64(c.LengthCm) / cmPerM}
		})}}
		plan, err := w.formation.PlanFormation(ctx, req)
		if err != nil {
			return rpc.AsFault(err)
		}
		cars = append(cars, float64(len(sample)))
		minutes = append(minutes, plan.GetDurationMin())
	}
	if len(cars) > 0 {
		service.Finishing = dwell.FitFinishing(cars, minutes)
	}
	return nil
}
