package yardqueue

import (
	"context"
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/capacity"
)

// station is a request's station while its elements are rated into a result.
type station struct {
	result   *pb.AssessCapacityResult
	elements []*capacity.Element
	names    []string
}

// rateStation fills in the defaults of the result's station, and adds its elements and processes.
func rateStation(ctx context.Context, result *pb.AssessCapacityResult) error {
	s, given := &station{result: result}, result.GetStation()
	for _, rate := range []func() error{
		func() error { return rateEach(ctx, "necks", given.GetNecks(), s.addNeck) },
		func() error { return rateEach(ctx, "humps", given.GetHumps(), s.addHump) },
		func() error { return rateEach(ctx, "parks", given.GetParks(), s.addPark) },
		func() error { return rateEach(ctx, "leads", given.GetLeads(), s.addLead) },
		func() error { return rateEach(ctx, "rated_elements", given.GetRatedElements(), s.addRated) },
	} {
		if err := rate(); err != nil {
			return err
		}
	}
	if len(s.elements) == 0 {
		return fault.Invalid("", "needs at least one element: a neck, hump, park, lead or rated element")
	}
	if len(given.GetProcesses()) == 0 {
		given.Processes = []*pb.Process{{Name: "Whole station", Elements: s.names}}
	}
	return rateEach(ctx, "processes", given.GetProcesses(), s.addProcess)
}

func rateEach[T any](ctx context.Context, field string, list []T, rate func(T) error) error {
	for i, item := range list {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := rate(item); err != nil {
			return fault.Within(fmt.Sprintf("%s[%d]", field, i), err)
		}
	}
	return nil
}

func (s *station) warn(n fault.Notice) {
	s.result.Warnings = append(s.result.Warnings, rpc.Warning(n))
}

// add records an element. message has what only its kind reports, and gets the rest.
func (s *station) add(e capacity.Element, message *pb.ElementCapacity) error {
	if slices.Contains(s.names, e.Name) {
		return fault.Invalid("name", "%q is also the name of another element; each needs its own", e.Name)
	}
	message.Name, message.Kind = e.Name, elementKinds.Proto(e.Kind)
	message.CapacityTrainsPerDay, message.PermissibleTrainsPerDay = int32(e.Capacity()), int32(e.Permissible())
	message.TrainsPerDay, message.Load, message.PermissibleLoad = e.Trains, e.Load, e.PermissibleLoad
	message.VariableMin, message.ConstantMin = e.VariableMin, e.ConstantMin
	if e.Kind.IsPark() {
		message.EvenCapacityTrainsPerDay = new(e.EvenCapacity())
	}
	if e.OverPermissible() {
		s.warn(reason.OverPermissibleLoad.With(e.Name, e.Load, e.PermissibleLoad))
	}
	s.elements, s.names, s.result.Elements = append(s.elements, &e), append(s.names, e.Name), append(s.result.Elements, message)
	return nil
}

func (s *station) addProcess(given *pb.Process) error {
	elements := make([]*capacity.Element, len(given.GetElements()))
	for i, name := range given.GetElements() {
		at := slices.Index(s.names, name)
		if at < 0 {
			return fault.Invalid(fmt.Sprintf("elements[%d]", i), "no element is named %.60q; %s", name, fault.Suggest(name, s.names))
		}
		elements[i] = s.elements[at]
	}
	p := capacity.NewProcess(elements, given.GetTrainsPerDay())
	message := &pb.ProcessCapacity{
		Name:                       given.GetName(),
		CapacityTrainsPerDay:       int32(p.Limiting.Capacity()),
		LimitingElement:            p.Limiting.Name,
		PermissibleTrainsPerDay:    int32(p.PermissibleLimiting.Permissible()),
		PermissibleLimitingElement: p.PermissibleLimiting.Name,
		TrainsPerDay:               p.Trains,
	}
	if reserve, known := p.Reserve(); known {
		message.ReserveShare = &reserve
	}
	if ratio, known := p.ReceivingToHump(); known {
		message.ReceivingToHumpRatio = &ratio
	}
	if p.ShortOfReserve() {
		s.warn(reason.LowReserve.With(given.GetName(), p.Trains, p.Limiting.Capacity()))
	}
	if p.Busiest != p.Limiting {
		s.warn(reason.UnequalTraffic.With(given.GetName(), p.Limiting.Name, p.Busiest.Name))
	}
	s.result.Processes = append(s.result.Processes, message)
	return nil
}
