package stationplan

import (
	"slices"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/replay"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/schedule"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/station"
)

func (r *reading) missedMessage(m schedule.Missed) *pb.MissedConnection {
	c := r.Connections[m.Connection]
	return &pb.MissedConnection{
		Arrival:    r.Arrivals[c.Arrival].ID,
		Departure:  r.Departures[c.Departure].ID,
		Cars:       int32(c.Cars),
		LackingMin: int32(m.LackingMin),
		Reason:     m.Why.Message,
		Detail:     rpc.Warning(m.Why),
	}
}

func (r *reading) stayMessage(s replay.Stay) *pb.TrackStay {
	return &pb.TrackStay{
		TrainId:   s.Train,
		Park:      r.Parks[s.Park].Name,
		Track:     int32(s.Track),
		StartTime: timestamppb.New(s.From),
		EndTime:   timestamppb.New(s.To),
	}
}

func (r *reading) summary(plan station.Plan, report replay.Report) *pb.PlanSummary {
	s := &pb.PlanSummary{
		BowlTracks:         int32(report.Peaks[r.Park(station.Bowl)]),
		Shifts:             int32(len(plan.Shifts)),
		Cars:               int32(report.Cars),
		MeanDwellMin:       report.MeanDwellMin,
		MeanBookedDwellMin: report.MeanBookedMin,
	}
	for i, park := range r.Parks {
		s.Parks = append(s.Parks, &pb.ParkUse{
			Name: park.Name, Role: roles.Proto(park.Role), Tracks: int32(park.Tracks), PeakTracks: int32(report.Peaks[i]),
		})
	}
	return s
}

// allWarnings puts those about the connections before those of the reading.
func (r *reading) allWarnings(missed []schedule.Missed) []*typev1.Warning {
	booked := make([]int, len(r.Departures))
	for _, c := range r.Connections {
		booked[c.Departure] += c.Cars
	}
	lost := 0
	for _, m := range missed {
		c := r.Connections[m.Connection]
		booked[c.Departure] -= c.Cars
		lost += c.Cars
	}
	var empty []string
	for i, cars := range booked {
		if cars == 0 {
			empty = append(empty, r.Departures[i].ID)
		}
	}
	var notices []fault.Notice
	if len(missed) > 0 {
		notices = append(notices, reason.ConnectionsMissed.With(len(missed), lost))
	}
	if len(empty) > 0 {
		notices = append(notices, reason.DepartureUnfed.With(empty))
	}
	return rpc.Warnings(slices.Concat(notices, r.warnings))
}
