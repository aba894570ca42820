package yardqueue

import (
	"context"

	"github.com/hirka-rail/hirka/internal/fault"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/dwell"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

// rateGiven is the capacity method for a request's own station. It is nil without one.
func rateGiven(ctx context.Context, given *pb.Station) (*pb.AssessCapacityResult, error) {
	if given == nil {
		return nil, nil
	}
	result := &pb.AssessCapacityResult{Station: given}
	return result, fault.Within("station", rateStation(ctx, result))
}

// rateSimulated is the capacity method for the elements that the simulation limits, with the work that it found.
// It is nil if there are none. The simulation has no hostile moves, so all of each element's time is usable.
func (w *wholeStation) rateSimulated(ctx context.Context, r *dwell.Result) (*pb.AssessCapacityResult, error) {
	station := &pb.Station{Name: w.req.GetName()}
	// work returns the trains' own work at a resource, or nil if it has no limit or no work.
	work := func(resource dwell.Resource, trains float64) []*pb.StationWork {
		use := r.Resources[resource]
		const least = 0.01 // of the method's times and counts
		minutes := (use.InUse.Mean - use.Held) * week.Day / max(trains, least)
		if use.Count == 0 || trains < least || minutes < least {
			return nil
		}
		return []*pb.StationWork{{CountPerDay: trains, TimeMin: minutes}}
	}
	addPark := func(name string, kind pb.ElementKind, resource dwell.Resource, trains float64) {
		if occupations := work(resource, trains); occupations != nil {
			station.Parks = append(station.Parks, &pb.Park{
				Name: name, Kind: kind, Tracks: int32(r.Resources[resource].Count), Occupations: occupations, UsableShare: new(1.0),
			})
		}
	}

	if humping := work(dwell.Hump, r.Trains); humping != nil {
		station.Humps = []*pb.StationHump{{
			Name: "hump", TrainsPerDay: r.Trains, IntervalMin: humping[0].GetTimeMin(),
			ServicingMin: w.Yard.HumpClosed.DailyMin(), UsableShare: new(1.0),
		}}
	}
	addPark("receiving park", pb.ElementKind_ELEMENT_KIND_RECEIVING_PARK, dwell.ReceivingTracks, r.Trains)
	addPark("departure park", pb.ElementKind_ELEMENT_KIND_DEPARTURE_PARK, dwell.DepartureTracks, r.OutboundTrains)
	if finishing := work(dwell.FinishingLeads, r.OutboundTrains); finishing != nil {
		station.Leads = []*pb.Lead{{
			Name: "leads", TrainsPerDay: r.OutboundTrains, Tracks: int32(w.Leads.Count), Work: finishing,
			ConstantMin: float64(w.Leads.Count) * w.Leads.Closed.DailyMin(), UsableShare: new(1.0),
		}}
	}
	if len(station.GetHumps())+len(station.GetParks())+len(station.GetLeads()) == 0 {
		return nil, nil
	}
	return rateGiven(ctx, station)
}
