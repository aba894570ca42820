package pace

import (
	"math"
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/near"
)

func problem() *Problem {
	leg := func(distanceM float64) Leg { return Leg{DistanceM: distanceM, SpeedMS: 2, Up: 0.015, Down: 0.02} }
	p := &Problem{Legs: []Leg{leg(150), leg(14), leg(42), leg(14)}, MinMS: 1, MaxMS: 2.15, Steps: 9, Pairs: []Pair{
		{Lead: 0, Follow: 1, Margin: 1.8, SDS: 0.6, LeadGain: 2, FollowGain: -2},
		{Lead: 1, Follow: 2, Margin: 6, SDS: 1},
		{Lead: 2, Follow: 3, Margin: 2.6, SDS: 0.8, LeadGain: 1.5, FollowGain: -2.5},
	}}
	p.Legs[0].FromRest = true
	return p
}

func solve(t *testing.T, p *Problem, failures float64) []float64 {
	t.Helper()
	speeds, err := p.Solve(t.Context(), failures)
	if err != nil {
		t.Fatal(err)
	}
	return speeds
}

// judge works out a choice of speeds directly.
func (p *Problem) judge(speeds []float64) (timeS, risk float64, followable bool) {
	longer, from, followable := make([]float64, len(speeds)), 0.0, true
	for i, v := range speeds {
		timeS += p.Legs[i].timeS(from, v)
		longer[i], followable = p.Legs[i].timeS(from, v)-p.Legs[i].timeS(2, 2), followable && p.Legs[i].strain(from, v) <= 1
		from = v
	}
	for _, pair := range p.Pairs {
		shift := pair.LeadGain*(speeds[pair.Lead]-2) + pair.FollowGain*(speeds[pair.Follow]-2)
		for _, s := range longer[pair.Lead+1 : pair.Follow+1] {
			shift += s
		}
		risk += math.Erfc((pair.Margin+shift/pair.SDS)/math.Sqrt2) / 2
	}
	return timeS, risk, followable
}

func (p *Problem) everyChoice(grid [][]float64, speeds []float64, visit func([]float64)) {
	if len(speeds) == len(grid) {
		visit(speeds)
		return
	}
	for _, v := range grid[len(speeds)] {
		p.everyChoice(grid, append(speeds, v), visit)
	}
}

func TestNoOtherSpeedsAreBothFasterAndSafer(t *testing.T) {
	p := problem()
	for _, budget := range []float64{0.005, 0.04, 0.2} {
		speeds := solve(t, p, budget)
		timeS, risk, followable := p.judge(speeds)
		if !followable || !(risk <= budget) || !(risk >= budget/2) || !(slices.Max(speeds) <= p.MaxMS) {
			t.Errorf("budget %g: %v has the risk %g; followable: %v", budget, speeds, risk, followable)
		}
		p.everyChoice(p.speeds(), nil, func(other []float64) {
			if otherS, otherRisk, ok := p.judge(other); ok && !(otherS >= timeS-1e-9) && !(otherRisk >= risk-1e-9) {
				t.Fatalf("budget %g: %v beats %v", budget, other, speeds)
			}
		})
	}
}

func TestCutsThatAreNotNeighboursKeepToTheBudgetToo(t *testing.T) {
	p := problem()
	p.Pairs = []Pair{{Lead: 0, Follow: 3, Margin: 2.5, SDS: 1.5, LeadGain: 2, FollowGain: -2}}
	if _, risk, _ := p.judge(solve(t, p, 0.02)); !(risk <= 0.02) || !(risk >= 0.005) {
		t.Errorf("the risk is %g", risk)
	}
}

func TestALegTakesTheTimeOfItsChangeOfSpeed(t *testing.T) {
	// 10 s and 15 m to go from 1 to 2 m/s, then 85 m at 2; or 5 s and 7.5 m to slow, then 92.5 m at 1.
	leg := Leg{DistanceM: 100, Up: 0.1, Down: 0.2}
	if up, down := leg.timeS(1, 2), leg.timeS(2, 1); !near.Equal(up, 52.5, 1e-9) || !near.Equal(down, 97.5, 1e-9) {
		t.Errorf("got %g and %g s", up, down)
	}
}
