package plan

import (
	"github.com/hirka-rail/hirka/services/quarry/internal/model/day"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/network"
)

// SectionLoad is the loaded trips over a section in a day, and what they carry.
type SectionLoad struct {
	Trips   int
	TonnesT float64
}

// SectionLoads returns the load of each section of the network.
func (p *Plan) SectionLoads(h Haulage) []SectionLoad {
	if !p.hasNetwork() {
		return nil
	}
	loads := make([]SectionLoad, len(p.Network.Sections))
	for _, f := range h.Flows {
		for _, step := range p.path(f.Route) {
			loads[step.Section].Trips += f.Trips
			loads[step.Section].TonnesT += float64(f.Trips) * p.Kinds[f.Kind].PayloadT()
		}
	}
	return loads
}

// SectionShares returns the share of the working time for which each section's busier track is held.
func (p *Plan) SectionShares(t day.Trial) []float64 {
	shares := make([]float64, len(p.Network.Sections))
	for _, u := range t.Uses {
		if track := u.Resource - p.trackResource(0, 0); track >= 0 && track/2 < len(shares) {
			shares[track/2] = max(shares[track/2], u.Share)
		}
	}
	return shares
}

// MainLine returns the path of the flow with the most train-kilometres, or nil with no network.
func (p *Plan) MainLine(h Haulage) (line []network.Step) {
	mostM := 0.0
	for _, f := range h.Flows {
		if runM := float64(f.Trips) * f.Loaded.RouteM; runM > mostM && p.hasNetwork() {
			line, mostM = p.path(f.Route), runM
		}
	}
	return line
}
