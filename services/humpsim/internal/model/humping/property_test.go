package humping

import (
	"errors"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humptest"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/push"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

func between(t *rapid.T, label string, low, high float64) float64 {
	return low + (high-low)*float64(rapid.IntRange(0, 100).Draw(t, label))/100
}

// anyCrest draws a hump with up to 16 tracks and three positions, which may well be a bad one.
func anyCrest(t *rapid.T) *track.Crest {
	var route []track.Element
	switches, positions := 0, 0
	for range rapid.IntRange(0, 12).Draw(t, "elements") {
		e := humptest.Plain(between(t, "length", 5, 80), between(t, "grade", -2, 20))
		e.CurveDeg = between(t, "curve", 0, e.LengthM/4)
		switch kind := rapid.IntRange(0, 2).Draw(t, "kind"); {
		case kind == 0 && switches < 4:
			e.Switches, switches = 1, switches+1
		case kind == 1 && positions < track.MaxPositions:
			e.Retarders, e.Retarder = rapid.IntRange(1, 3).Draw(t, "retarders"), rapid.SampledFrom([]track.Retarder{humptest.Heavy, humptest.Light}).Draw(t, "make")
			positions++
		}
		route = append(route, e)
	}
	route = append(route, humptest.Plain(between(t, "track length", 120, 900), between(t, "track grade", -1, 3)))
	return humptest.Crest(t, between(t, "rise", 2, 20), between(t, "fall", 10, 55), route)
}

func anySetup(t *rapid.T) *Setup {
	s := setup(1, anyCrest(t))
	s.Seed = rapid.Uint32().Draw(t, "seed")
	s.Locomotive = &push.BuiltIn()[rapid.IntRange(0, 1).Draw(t, "locomotive")]
	s.Air = stock.NewAir(&s.Yard.Fleet, stock.Weather{TemperatureC: between(t, "°C", -35, 35), WindMS: between(t, "wind", 0, 12), WindAngleDeg: between(t, "angle", 0, 360)})
	cars := rapid.IntRange(1, 60).Draw(t, "cars")
	train := s.Yard.RandomTrains(1, cars, rapid.IntRange(1, cars).Draw(t, "cuts"), s.Seed).Get
	restricted := rapid.IntRange(0, 3*cars).Draw(t, "restricted car")
	s.Trains.Get = func(i int) Train {
		tr := train(i)
		if restricted < cars {
			tr.Cars[restricted].NoHump = true
		}
		return tr
	}
	return s
}

func TestAnyTrainOnAnyHump(t *testing.T) {
	cuts, caught, stopped, rough := 0, 0, 0, 0
	seeded.Check(t, func(t *rapid.T) {
		s := anySetup(t)
		w, bowl := worker{Setup: s, crest: s.Yard.Crests[0]}, s.Yard.newBowl(s.Seed)
		p := w.form(s.measured(0), between(t, "speed", 0.5, 3.5))
		err := w.prepare(t.Context(), p, bowl, recorded)
		if _, impossible := errors.AsType[*fault.ImpossibleError](err); impossible {
			t.Skip(err)
		}
		counts, runErr := w.run(t.Context(), p, 0, bowl)
		if err := errors.Join(err, runErr); err != nil {
			t.Fatal(err)
		}
		cuts, caught, stopped = cuts+counts.Cuts, caught+counts.CatchUps, stopped+counts.Stalls

		if r := p.Push; !near.Equal(r.TractionKJ-r.GainedKJ-r.ResistanceKJ, r.BrakeKJ, 1e-3*r.TractionKJ) {
			t.Fatalf("the push does not balance: %.1f kJ in, %.1f + %.1f + %.1f out", r.TractionKJ, r.GainedKJ, r.ResistanceKJ, r.BrakeKJ)
		}
		f := p.Figures
		for _, x := range []float64{f.HumpMin, f.FuelKg, f.IdleFuelKg, f.EnergyKWh, f.FailedSeparations, f.GapsM, f.HardCouplings, f.Stalls, math.Abs(f.MeanIntervalS()), counts.GapsM} {
			if !(x >= 0 && x < 1e7) {
				t.Fatalf("a figure is out of range in %+v", f)
			}
		}
		checkBowl(t, bowl)
		for i, d := range p.plan.Descents {
			var alone roll.Run
			d.Course.Roll(&alone, roll.Orders{Resistance: d.Course.Cut.Resistance, Exits: d.Exits}, d.Until())
			switch miss := imbalance(s.Air, &alone); {
			case !(miss < 0.005):
				t.Fatalf("a cut's energy is out by %.2f%%", 100*miss)
			case miss > 0.001:
				rough++ // a light car that all but stops within one step, in a strong wind
			}
			for lead := range i {
				checkOrder(t, &w.runs[lead], p.plan.Descents[lead].Target.AtM, &w.runs[i], d.Target.AtM)
			}
		}
	})
	if t.Logf("%d of %d cuts do not balance to 0.1%%", rough, cuts); rough > 5+cuts/500 {
		t.Error("that is too many")
	}
	if caught == 0 || stopped == 0 {
		t.Errorf("of %d cuts, %d caught up and %d stalled, so the hard cases were not tried", cuts, caught, stopped)
	}
}

// imbalance compares a run's speed at the start and its fall with its speed at the end and its
// losses, which are worked out afresh from the speeds by Simpson's rule. It returns the difference
// as a share of what went in, or of 1 m if that is more.
func imbalance(air *stock.Air, r *roll.Run) float64 {
	cut, route, nodes := r.Course.Cut, r.Course.Route, r.Course.Nodes
	// within returns how far the cut's mass moves inside a stretch, as its centre moves between two points.
	within := func(from, to, startM, endM float64) (sum float64) {
		for _, b := range cut.Bogies {
			sum += b.Share * max(0, min(to+b.OffsetM, endM)-max(from+b.OffsetM, startM))
		}
		return sum
	}
	last, lostM := 0, 0.0
	for ; last+1 < len(r.States) && r.States[last+1].HeightM > 0; last++ {
		from, to := nodes[last], nodes[last+1]
		middle, resistance := (from+to)/2, cut.Resistance
		turning := 0.0
		for _, part := range route.Parts {
			turning += (0.56*float64(part.Switches) + 0.23*part.CurveDeg) / part.LengthM * within(from, to, part.FromM,
				part.ToM) / (to - from)
		}
		resistance += cut.Snow * within(from, to, route.SnowM, math.Inf(1)) / (to - from)
		for i, v := range []float64{r.States[last].SpeedMS, r.SpeedAt(r.Course.Mark(middle)), r.States[last+1].SpeedMS} {
			drag := turning * v * v
			for c := range cut.Cars {
				drag += air.Weather.Drag(&air.Fleet.Bodies[cut.Cars[c].Type], c == 0, v) / cut.MassT
			}
			resistance += drag * []float64{1, 4, 1}[i] / 6
		}
		lostM += resistance * (to - from) / 1000
	}
	for i, p := range route.Positions {
		lostM += r.BrakedM[i] * within(nodes[0], nodes[last], p.FromM, p.ToM) / within(nodes[0], route.EndM, p.FromM, p.ToM)
	}
	inM, climbM := r.States[0].HeightM, 0.0
	for _, b := range cut.Bogies {
		fallM := b.Share * (route.Profile.Height(nodes[0]+b.OffsetM) - route.Profile.Height(nodes[last]+b.OffsetM))
		inM, climbM = inM+max(fallM, 0), climbM+max(-fallM, 0)
	}
	// A tailwind's work, which makes the losses negative, counts as put in.
	return math.Abs(r.States[last].HeightM+climbM+lostM-inM) / max(inM+max(-lostM, 0), 1)
}

// checkOrder makes sure that, on the way that two cuts share, the front of the later one comes
// nowhere before the rear of the earlier one has left.
func checkOrder(t *rapid.T, lead *roll.Run, leadTargetM float64, follow *roll.Run, followTargetM float64) {
	sharedM, apartM := lead.Course.Route.SharedM(follow.Course.Route), follow.Course.Cut.FrontM+lead.Course.Cut.RearM
	for i, s := range follow.States {
		x := follow.Course.Nodes[i]
		if !(s.TimeS < 1e6) || i > 0 && !(s.TimeS >= follow.States[i-1].TimeS) {
			t.Fatalf("the time at %.0f m is %g s", x, s.TimeS)
		}
		if i == 0 || s.HeightM <= 0 || x > followTargetM || x+follow.Course.Cut.FrontM > sharedM || x+apartM > min(lead.StopM(), leadTargetM) {
			continue
		}
		if leftS := lead.TimeAt(lead.Course.Mark(x + apartM)); !(s.TimeS >= leftS-1e-6) {
			t.Fatalf("a cut is at %.0f m at %.2f s, but the one ahead leaves there at %.2f s", x, s.TimeS, leftS)
		}
	}
}

func checkBowl(t *rapid.T, bowl Bowl) {
	for _, track := range bowl {
		endM := track.LengthM
		for _, g := range track.Groups {
			if !(g.ToM <= endM+1e-6) || !(g.FromM >= -1e-6) {
				t.Fatalf("cars overlap, or stand off track %s: %+v", track.Name, track.Groups)
			}
			endM = g.FromM
		}
	}
}
