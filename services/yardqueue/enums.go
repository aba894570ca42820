package yardqueue

import (
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/capacity"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/dwell"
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

var dwellStages = enum.NewTable(map[pb.DwellStage]dwell.Stage{
	pb.DwellStage_DWELL_STAGE_APPROACH:             dwell.Approach,
	pb.DwellStage_DWELL_STAGE_ARRIVAL_CREW_WAIT:    dwell.ArrivalCrewWait,
	pb.DwellStage_DWELL_STAGE_ARRIVAL_INSPECTION:   dwell.ArrivalInspection,
	pb.DwellStage_DWELL_STAGE_HUMP_WAIT:            dwell.HumpWait,
	pb.DwellStage_DWELL_STAGE_HUMPING:              dwell.Humping,
	pb.DwellStage_DWELL_STAGE_ROOM_WAIT:            dwell.RoomWait,
	pb.DwellStage_DWELL_STAGE_ACCUMULATION:         dwell.Accumulation,
	pb.DwellStage_DWELL_STAGE_LEAD_WAIT:            dwell.LeadWait,
	pb.DwellStage_DWELL_STAGE_FINISHING:            dwell.FinishingWork,
	pb.DwellStage_DWELL_STAGE_DEPARTURE_TRACK_WAIT: dwell.DepartureTrackWait,
	pb.DwellStage_DWELL_STAGE_PULL:                 dwell.Pull,
	pb.DwellStage_DWELL_STAGE_DEPARTURE_CREW_WAIT:  dwell.DepartureCrewWait,
	pb.DwellStage_DWELL_STAGE_DEPARTURE_INSPECTION: dwell.DepartureInspection,
	pb.DwellStage_DWELL_STAGE_TIMETABLE_WAIT:       dwell.TimetableWait,
	pb.DwellStage_DWELL_STAGE_LOCOMOTIVE_WAIT:      dwell.LocomotiveWait,
})

var stationResources = enum.NewTable(map[pb.StationResource]dwell.Resource{
	pb.StationResource_STATION_RESOURCE_RECEIVING_TRACKS: dwell.ReceivingTracks,
	pb.StationResource_STATION_RESOURCE_RECEIVING_CREWS:  dwell.ReceivingCrews,
	pb.StationResource_STATION_RESOURCE_HUMP:             dwell.Hump,
	pb.StationResource_STATION_RESOURCE_BOWL:             dwell.BowlTracks,
	pb.StationResource_STATION_RESOURCE_TRAIN_LENGTH:     dwell.TrainLength,
	pb.StationResource_STATION_RESOURCE_LEADS:            dwell.FinishingLeads,
	pb.StationResource_STATION_RESOURCE_DEPARTURE_TRACKS: dwell.DepartureTracks,
	pb.StationResource_STATION_RESOURCE_DEPARTURE_CREWS:  dwell.DepartureCrews,
	pb.StationResource_STATION_RESOURCE_LOCOMOTIVES:      dwell.Locomotives,
})
