package yardqueue

import (
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/capacity"
)

var logUses = enum.NewTable(map[pb.LogUse]arrival.Use{
	pb.LogUse_LOG_USE_GAMMA:    arrival.UseGamma,
	pb.LogUse_LOG_USE_PROFILE:  arrival.UseProfile,
	pb.LogUse_LOG_USE_RESAMPLE: arrival.UseResample,
	pb.LogUse_LOG_USE_REPLAY:   arrival.UseReplay,
})

var closedWorks = enum.NewTable(map[pb.ClosedWork]closedWork{
	pb.ClosedWork_CLOSED_WORK_HUMP:       closedHump,
	pb.ClosedWork_CLOSED_WORK_INSPECTION: closedInspection,
	pb.ClosedWork_CLOSED_WORK_BOTH:       closedHump | closedInspection,
})

var elementKinds = enum.NewTable(map[pb.ElementKind]capacity.Kind{
	pb.ElementKind_ELEMENT_KIND_NECK:                capacity.NeckKind,
	pb.ElementKind_ELEMENT_KIND_HUMP:                capacity.HumpKind,
	pb.ElementKind_ELEMENT_KIND_LEAD:                capacity.LeadKind,
	pb.ElementKind_ELEMENT_KIND_RECEIVING_PARK:      capacity.ReceivingPark,
	pb.ElementKind_ELEMENT_KIND_DEPARTURE_PARK:      capacity.DeparturePark,
	pb.ElementKind_ELEMENT_KIND_TRANSIT_PARK:        capacity.TransitPark,
	pb.ElementKind_ELEMENT_KIND_TRANSIT_CHANGE_PARK: capacity.TransitChangePark,
})
