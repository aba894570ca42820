package shift_test

import (
	"testing"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/shift"
)

func TestTheSavingCountsTheDelayToTheTrainBehind(t *testing.T) {
	slow := regime.Regime{HumpMin: 30, Cost: 400}
	fast := regime.Regime{HumpMin: 20, Cost: 500}
	yard := shift.Yard{UsualCars: 50, CarHourCost: 12} // so a train's minute costs 10
	for name, c := range map[string]struct {
		trains []shift.Train
		want   float64
	}{
		"no trains":            {nil, 0},
		"alone, speed is even": {[]shift.Train{{Regime: fast}}, 10*10 - 100},
		"one waits":            {[]shift.Train{{ReadyMin: 5, Regime: slow}, {Regime: fast}}, 2*10*10 - 100},
		"half the length":      {[]shift.Train{{Cars: 25, Regime: fast}}, 5*5 - 50},
	} {
		if got := yard.Saving(c.trains, slow); !near.Equal(got, c.want, 1e-9) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}
