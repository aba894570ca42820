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
	GetGeometry() *trainsetsv1.DeviceGeometry
}

// yardOf returns the request's yard with a device. The request may give track lengths for so many parks.
func (s *formationServer) yardOf(req formationRequest, device shunt.Device, parks int) (shunt.Yard, error) {
	lengths := req.GetTrackLengthsM()
	yard := shunt.Yard{
		Device: device, Tracks: cmp.Or(int(req.GetTracks()), len(lengths), defaultTracks),
		LeadM: req.GetLeadLengthM(), JoinOnLead: req.GetJoinOnLead(), Geometry: geometryOf(req.GetGeometry()),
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
	return yard, nil
}

func geometryOf(given *trainsetsv1.DeviceGeometry) shunt.Geometry {
	g := geometryMessage(shunt.DefaultGeometry())
	proto.Merge(g, given)
	return shunt.Geometry{
		ThroatM: g.GetThroatLengthM(), LadderM: g.GetLadderLengthM(),
		ShuntKmH: g.GetShuntingSpeedKmH(), LightKmH: g.GetLightSpeedKmH(), HumpingKmH: g.GetHumpingSpeedKmH(),
		ReversalMin: g.GetReversalMin(), CouplingMin: g.GetCouplingMin(),
		Norms: halftrip.Norms{AlphaS: g.GetLocomotiveSPerKmH(), BetaS: g.GetCarSPerKmH()},
	}
}

func geometryMessage(g shunt.Geometry) *trainsetsv1.DeviceGeometry {
	return &trainsetsv1.DeviceGeometry{
		ThroatLengthM: &g.ThroatM, LadderLengthM: &g.LadderM,
		ShuntingSpeedKmH: &g.ShuntKmH, LightSpeedKmH: &g.LightKmH, HumpingSpeedKmH: &g.HumpingKmH,
		ReversalMin: &g.ReversalMin, CouplingMin: &g.CouplingMin,
		LocomotiveSPerKmH: &g.Norms.AlphaS, CarSPerKmH: &g.Norms.BetaS,
	}
}
