package queue

import (
	"errors"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/arrival"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

func TestLoadsMatchCountsMadeByReasoning(t *testing.T) {
	closed := func(minutes float64) week.Closures { c, _ := week.Close(daily(0, minutes)); return c }
	for name, c := range map[string]struct {
		change func(*Yard)
		want   Load
	}{
		"an open hump passes 72 a day":            {func(*Yard) {}, Load{Hump: 36.0 / 72}},
		"69 trains start in 1,370 open minutes":   {func(y *Yard) { y.HumpClosed = closed(70) }, Load{Hump: 36.0 / 69}},
		"a train runs through a short closure":    {func(y *Yard) { y.HumpClosed = closed(5) }, Load{Hump: 36.0 / 72}},
		"two crews pass 48":                       {func(y *Yard) { y.Crews, y.Inspection.FixedMin = 2, 60 }, Load{Hump: 0.5, Crews: 36.0 / 48}},
		"two crews on one shift pass 24":          {func(y *Yard) { y.Crews, y.Inspection.FixedMin, y.InspectionClosed = 2, 60, closed(720) }, Load{Hump: 0.5, Crews: 1.5}},
		"two tracks each pass a train in 80 min":  {func(y *Yard) { y.Tracks, y.Inspection.FixedMin = 2, 60 }, Load{Hump: 0.5, Tracks: 1}},
		"ample tracks pass what the hump can":     {func(y *Yard) { y.Tracks, y.Inspection.FixedMin = 9, 60 }, Load{Hump: 0.5, Tracks: 0.5}},
		"trimming takes the hump but not a track": {func(y *Yard) { y.Tracks, y.Inspection.FixedMin, y.Regimes[0].TrimMin = 1, 10, 5 }, Load{Hump: 25.0 / 40, Tracks: 30.0 / 40}},
	} {
		t.Run(name, func(t *testing.T) {
			y := simpleYard(arrival.Flow{Law: traffic.Erlang(40, 1)})
			y.Regimes = []regime.Regime{{HumpMin: 20}}
			c.change(y)
			got := y.NewGauge().Load(regime.Policy{0})
			near.Check(t, "the hump's load", got.Hump, c.want.Hump, 1e-6)
			near.Check(t, "the crews' load", got.Crews, c.want.Crews, 1e-6)
			near.Check(t, "the tracks' load", got.Tracks, c.want.Tracks, 1e-6)
		})
	}
}

func TestOverloadSaysWhatWouldMendIt(t *testing.T) {
	for _, c := range []struct {
		interval, inspection float64
		tracks, crews        int
		policy               regime.Policy
		reason, advice       string
	}{
		{interval: 16.1, policy: regime.Policy{2}, reason: "HUMP_OVERLOADED", advice: "89.4 trains a day"},
		{interval: 18, policy: regime.Policy{2, 0}, reason: "POLICY_OVERLOADED", advice: `"fast"`},
		{interval: 18, tracks: 2, policy: regime.Policy{0, 0, 2}, reason: "POLICY_OVERLOADED", advice: `"fast"`},
		{interval: 30, inspection: 90, crews: 1, policy: regime.Policy{0}, reason: "CREWS_OVERLOADED", advice: "at least 4 crews"},
		{interval: 30, inspection: 90, tracks: 2, policy: regime.Policy{0}, reason: "TOO_FEW_TRACKS", advice: "at least 4 tracks"},
		{interval: 18, policy: regime.Policy{0, 0, 2}},
		{interval: 18, tracks: 2, policy: regime.Policy{2, 2, 0}},
	} {
		y := simpleYard(arrival.Flow{Law: traffic.Erlang(c.interval, 1)})
		y.Tracks, y.Crews, y.Inspection.FixedMin = c.tracks, c.crews, c.inspection
		_, err := y.Simulate(t.Context(), Run{Days: 1, Replications: 1}, c.policy, 0, nil)
		got, _ := errors.AsType[*fault.ImpossibleError](err)
		if c.reason == "" && err != nil || c.reason != "" && (got == nil || got.Reason != c.reason || !strings.Contains(got.Message, c.advice)) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

// Just under a load of 1 the wait on the approach settles. Just over it, it grows with the run.
func TestLoadOfOneIsWhereTheQueueStopsSettling(t *testing.T) {
	y, policy := fullYard(), regime.Policy{0, 1, 2}
	y.Tracks = 3
	flow, load := y.Flow, y.NewGauge().Load(policy).Highest()
	growth := func(target float64) float64 {
		y.Flow = flow.Scaled(target / load)
		dwell := func(days int) float64 {
			run, totals := Run{Days: days, Seed: 1}, y.newTotals()
			p := &player{engine: y.newEngine(policy), hear: func(humped []Passage) { totals.add(y, y.Counted(run), humped) }}
			if err := y.play(t.Context(), run, 0, p); err != nil {
				t.Fatal(err)
			}
			return totals.PerTrain(totals.DwellMin)
		}
		return dwell(8000) / dwell(2000)
	}
	if under, over := growth(0.98), growth(1.02); !(under <= 1.5) || !(over >= 3) {
		t.Errorf("a run 4 times as long multiplies the dwell by %.2f at a load of 0.98, and by %.2f at 1.02", under, over)
	}
}

func TestEndlessPileOfTrainsIsRefused(t *testing.T) {
	y := simpleYard(arrival.Flow{Law: traffic.Erlang(0.05, 1)})
	y.Regimes, y.Inspection.FixedMin = []regime.Regime{{HumpMin: 0.01}}, 1440
	if _, err := y.Simulate(t.Context(), Run{Days: 5, Replications: 1}, regime.Policy{0}, 0, nil); !errors.Is(err, errQueueTooLong) {
		t.Errorf("got %v", err)
	}
}
