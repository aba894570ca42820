package trainsets

import (
	"cmp"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/halftrip"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

const defaultTracks = 3

// formationRequest is what a plan's request and a comparison's have in common.
type formationRequest interface {
	proto.Message
	GetGroups() []int32
	GetDestinations() []string
	GetTrains() []*typev1.Train
	GetTrainNumber() string
	GetOrder() []string
	GetLeadingEnd() trainsetsv1.LeadingEnd
	GetCarLengthsM() []float64
	GetCarLengthM() float64
	GetTracks() int32
	GetTrackLengthsM() []float64
	GetLeadLengthM() float64
	GetJoinOnLead() bool
}

// yardOf returns the request's yard with a device. The request may give track lengths for so many parks.
func (s *formationServer) yardOf(req formationRequest, device shunt.Device, parks int, g shunt.Geometry) (shunt.Yard, error) {
	lengths := req.GetTrackLengthsM()
	yard := shunt.Yard{
		Device: device, Tracks: cmp.Or(int(req.GetTracks()), len(lengths), defaultTracks),
		LeadM: req.GetLeadLengthM(), JoinOnLead: req.GetJoinOnLead(), Geometry: g,
	}
	if err := s.limits.YardTracks.Check("tracks", float64(yard.Tracks)); err != nil {
		return yard, err
	}
	switch {
	case len(lengths) == 0:
	case yard.Tracks < 2:
		return yard, fault.Invalid("track_lengths_m", "has one length, but sorting needs at least 2 tracks")
	case len(lengths) == yard.Tracks || len(lengths) == parks*yard.Tracks:
		yard.TrackM = slices.Repeat(lengths, 2)[:device.Parks()*yard.Tracks]
	default:
		return yard, fault.Invalid("track_lengths_m", "has %d lengths for %d tracks; give one for each track", len(lengths), yard.Tracks)
	}
	return yard.WithinParks(), nil
}

// plannedYard returns the yard of a request for a plan.
func (s *formationServer) plannedYard(req *trainsetsv1.PlanFormationRequest) (shunt.Yard, error) {
	device, g := devices.Model(req.GetDevice()), geometryOf(req.GetGeometry())
	switch {
	case device == shunt.TwoSided && req.LeadLengthM != nil:
		return shunt.Yard{}, fault.Invalid("lead_length_m", "a two-sided device pulls no cars back to a lead; leave it out")
	case device == shunt.OneSided && g.ParkM > 0:
		return shunt.Yard{}, fault.Invalid("geometry.park_length_m", "is for a two-sided device; give track_lengths_m instead")
	case device == shunt.OneSided && g.LightRunM != nil:
		return shunt.Yard{}, fault.Invalid("geometry.light_run_m", "is for a two-sided device; leave it out")
	}
	names := req.GetTrackNames()
	if named := len(names) / device.Parks(); named >= 2 && req.Tracks == nil {
		req = proto.CloneOf(req)
		req.Tracks = new(int32(named))
	}
	yard, err := s.yardOf(req, device, device.Parks(), g)
	if err != nil || len(names) == 0 {
		return yard, err
	}
	if tracks := yard.Tracks * device.Parks(); len(names) != tracks {
		return yard, fault.Invalid("track_names", "has %d names for %d tracks; give one for each track of every park", len(names), tracks)
	}
	yard.Names = names
	return yard, nil
}

// geometryOf lays what is given over the defaults, each over the one before.
func geometryOf(given ...*trainsetsv1.DeviceGeometry) shunt.Geometry {
	g := geometryMessage(shunt.DefaultGeometry())
	for _, layer := range given {
		proto.Merge(g, layer)
	}
	return shunt.Geometry{
		ThroatM: g.GetThroatLengthM(), LadderM: g.GetLadderLengthM(),
		ShuntKmH: g.GetShuntingSpeedKmH(), LightKmH: g.GetLightSpeedKmH(), HumpingKmH: g.GetHumpingSpeedKmH(),
		ReversalMin: g.GetReversalMin(), CouplingMin: g.GetCouplingMin(),
		Norms: halftrip.Norms{AlphaS: g.GetLocomotiveSPerKmH(), BetaS: g.GetCarSPerKmH()},
		ParkM: g.GetParkLengthM(), LightRunM: g.LightRunM,
	}
}

func geometryMessage(g shunt.Geometry) *trainsetsv1.DeviceGeometry {
	m := &trainsetsv1.DeviceGeometry{
		ThroatLengthM: &g.ThroatM, LadderLengthM: &g.LadderM,
		ShuntingSpeedKmH: &g.ShuntKmH, LightSpeedKmH: &g.LightKmH, HumpingSpeedKmH: &g.HumpingKmH,
		ReversalMin: &g.ReversalMin, CouplingMin: &g.CouplingMin,
		LocomotiveSPerKmH: &g.Norms.AlphaS, CarSPerKmH: &g.Norms.BetaS,
		LightRunM: g.LightRunM,
	}
	if g.ParkM > 0 {
		m.ParkLengthM = &g.ParkM
	}
	return m
}
