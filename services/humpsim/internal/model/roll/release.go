package roll

import (
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// FreeAcceleration returns the acceleration of a cut near the crest, were it to roll on its own.
func FreeAcceleration(p *track.Profile, cut *stock.Cut, x, speedMS float64) float64 {
	grade := 0.0
	for _, b := range cut.Bogies {
		_, under := p.At(x + b.OffsetM)
		grade += b.Share * under
	}
	return cut.Gravity * (grade - cut.Resistance - cut.Air.At(speedMS)) / 1000
}

// SteadyRelease returns how a cut leaves a train that moves at a steady speed. Time 0 is when its
// centre would pass the crest.
func SteadyRelease(c *track.Crest, cut *stock.Cut, speedMS float64) Release {
	low, high := float64(track.EarliestReleaseM), c.LatestReleaseM()
	for high-low > 1e-6 {
		if middle := (low + high) / 2; FreeAcceleration(c.Profile(), cut, middle, speedMS) > 0 {
			high = middle
		} else {
			low = middle
		}
	}
	return Release{AtM: high, SpeedMS: speedMS, TimeS: high / speedMS}
}
