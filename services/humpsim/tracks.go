package humpsim

import (
	"fmt"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/names"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// addTracks gives a yard its crests and tracks.
func (s *server) addTracks(y *humping.Yard, h *humpsimv1.Hump) error {
	if err := fillRetarders(h); err != nil {
		return err
	}
	layout, err := s.layout(h)
	if err != nil {
		return err
	}
	y.Tracks = layout.Tracks()
	geometry := track.Geometry{
		VerticalRadiusM: h.GetVerticalRadiusM(), DesignPointM: h.GetDesignPointM(),
		ReceivingRisePermille: h.GetOperation().GetReceivingRisePermille(),
	}
	for i, given := range h.GetCrests() {
		if slices.Contains(crestNames(y), given.GetName()) {
			return fault.Invalid(fmt.Sprintf("crests[%d].name", i), "another crest is named %q", given.GetName())
		}
		c := crest(given)
		if err := c.Connect(layout, geometry); err != nil {
			return err
		}
		y.Crests = append(y.Crests, c)
	}
	return nil
}

func crestNames(y *humping.Yard) []string {
	return wire.Each(y.Crests, func(c *track.Crest) string { return c.Name })
}

func findCrest(y *humping.Yard, field, name string) (*track.Crest, error) {
	i := slices.Index(crestNames(y), name)
	if i < 0 {
		return nil, fault.Invalid(field, "no crest is named %q; %s", name, fault.Suggest(name, crestNames(y)))
	}
	return y.Crests[i], nil
}

func crest(c *humpsimv1.Crest) *track.Crest {
	return &track.Crest{
		Name: c.GetName(), MaxSpeedMS: c.GetMaxSpeedMS(),
		Approach: wire.Each(c.GetApproach(), func(e *humpsimv1.ApproachElement) track.Slope {
			return track.Slope{LengthM: e.GetLengthM(), GradePermille: -e.GetRisePermille(), CurveDeg: e.GetCurveDeg(), Switches: int(e.GetSwitches())}
		}),
		Descent: wire.Each(c.GetDescent(), func(e *humpsimv1.DescentElement) track.Slope {
			return track.Slope{LengthM: e.GetLengthM(), GradePermille: e.GetGradePermille(), CurveDeg: e.GetCurveDeg()}
		}),
	}
}

// fillRetarders adds the built-in types that the user has not replaced.
func fillRetarders(h *humpsimv1.Hump) error {
	named := map[string]bool{}
	for i, t := range h.GetRetarderTypes() {
		if named[t.GetName()] {
			return fault.Invalid(fmt.Sprintf("retarder_types[%d].name", i), "another retarder is named %q", t.GetName())
		}
		named[t.GetName()] = true
	}
	for _, t := range track.BuiltInRetarders() {
		if !named[t.Name] {
			h.RetarderTypes = append(h.RetarderTypes, &humpsimv1.RetarderType{
				Name: t.Name, EnergyHeightM: t.EnergyHeightM, MaxEntrySpeedMS: t.MaxEntryMS,
				ExitSpeedErrorMS: t.ExitErrorMS, EnergyPerUseKwh: t.EnergyPerUseKWh,
			})
		}
	}
	return nil
}

func (s *server) layout(h *humpsimv1.Hump) (*track.Layout, error) {
	switch explicit := len(h.GetLayout()) > 0; {
	case explicit == (len(h.GetRoute()) > 0):
		return nil, fault.Invalid("route", "give either route, for a symmetric yard, or layout")
	case explicit && h.Tracks != nil:
		return nil, fault.Invalid("tracks", "is only for route; a layout has a track for each element that nothing follows")
	case explicit:
		list, err := elements(h, "layout", h.GetLayout())
		if err != nil {
			return nil, err
		}
		layout, err := track.Explicit(list)
		if err != nil {
			return nil, err
		}
		return layout, s.limits.YardTracks.Check("layout", float64(len(layout.Tracks())))
	}
	list, err := elements(h, "route", h.GetRoute())
	if err != nil {
		return nil, err
	}
	tracks := float64(h.GetTracks())
	if h.Tracks == nil {
		tracks = math.Min(track.MaxTracks(list), math.MaxInt32)
	}
	if err := s.limits.YardTracks.Check("tracks", tracks); err != nil {
		return nil, err
	}
	h.Tracks = new(int32(tracks))
	return track.Symmetric(list, int(tracks))
}

func elements(h *humpsimv1.Hump, field string, given []*humpsimv1.Element) ([]track.Element, error) {
	known := wire.Each(h.GetRetarderTypes(), (*humpsimv1.RetarderType).GetName)
	list := make([]track.Element, len(given))
	for i, e := range given {
		list[i] = track.Element{
			Slope: track.Slope{LengthM: e.GetLengthM(), GradePermille: e.GetGradePermille(), CurveDeg: e.GetCurveDeg()},
			Name:  e.GetName(), After: e.GetAfter(), OuterCurveDeg: e.GetOuterCurveDeg(),
		}
		if e.GetSwitch() {
			list[i].Switches = 1
		}
		if e.GetRetarder() == "" && e.RetarderCount == nil {
			continue
		}
		found := names.Index(known, e.GetRetarder())
		if found < 0 {
			return nil, fault.Invalid(fmt.Sprintf("%s[%d].retarder", field, i), "no retarder is named %q; %s", e.GetRetarder(), fault.Suggest(e.GetRetarder(), known))
		}
		wire.Default(&e.RetarderCount, 1)
		list[i].Retarders = int(e.GetRetarderCount())
		list[i].Retarder = retarderType(h.GetRetarderTypes()[found]).Retarder
	}
	return list, nil
}

func retarderType(t *humpsimv1.RetarderType) track.RetarderType {
	return track.RetarderType{Name: t.GetName(), Retarder: track.Retarder{
		EnergyHeightM: t.GetEnergyHeightM(), MaxEntryMS: t.GetMaxEntrySpeedMS(),
		ExitErrorMS: t.GetExitSpeedErrorMS(), EnergyPerUseKWh: t.GetEnergyPerUseKwh(),
	}}
}
