package compare

import (
	"math"
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/formation"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

func TestARandomTrainHasEveryGroup(t *testing.T) {
	random := chance.Stream(1, "test")
	for cars := 12; cars < 40; cars++ {
		train := RandomGroups(cars, 12, random)
		if present := slices.Compact(slices.Sorted(slices.Values(train))); len(train) != cars || len(present) != 12 || present[11] != 11 {
			t.Errorf("%d cars: %v", cars, train)
		}
	}
}

func defaultYards() Yards {
	return Yards{
		OneSided: shunt.Yard{Device: shunt.OneSided, Tracks: 3, Geometry: shunt.DefaultGeometry()},
		TwoSided: shunt.Yard{Device: shunt.TwoSided, Tracks: 3, Geometry: shunt.DefaultGeometry()},
	}
}

func TestACaseSumsUpThePlansOfItsTrains(t *testing.T) {
	yard := defaultYards().OneSided
	train := func(i int) shunt.Train { // of 5 to 8 groups, so that stepped forms the first two
		return shunt.Train{Groups: RandomGroups(20, 5+i, chance.Stream(1, "test", i)), CarM: slices.Repeat([]float64{14}, 20)}
	}
	c, err := Run(t.Context(), defaultYards(), 4, train, nil)
	if err != nil {
		t.Fatal(err)
	}
	paperMinutes, saving := 0.0, 0.0
	for i := range 4 {
		quickest := math.Inf(1)
		for method := formation.Combinatorial; method < formation.Optimal; method++ {
			if o, err := formation.Plan(t.Context(), yard, train(i), method); err == nil {
				quickest = min(quickest, o.Record.Minutes)
			}
		}
		optimal, err := formation.Plan(t.Context(), yard, train(i), formation.Optimal)
		if err != nil {
			t.Fatal(err)
		}
		paperMinutes, saving = paperMinutes+quickest/4, saving+(1-optimal.Record.Minutes/quickest)/4
	}
	d := c.OneSided
	if !near.Equal(d.PaperMinutes.Mean, paperMinutes, 1e-9) || !near.Equal(d.Saving.Mean, saving, 1e-9) || c.MeanGroups != 6.5 || d.Compared != 4 {
		t.Errorf("got %+v, want %v min and a saving of %v", c, paperMinutes, saving)
	}
	if stepped := d.Methods[3]; stepped.Method != formation.Stepped || stepped.Planned != 2 || stepped.Refusal == nil {
		t.Errorf("got %+v", stepped)
	}
}

func TestGainsAndCrossoverOfThePapersTable(t *testing.T) {
	groups := []int{10, 15, 20, 25, 30, 35}
	var gains []float64
	for i, minutes := range [][2]float64{{28.8, 31.4}, {37.1, 35.3}, {45.2, 40.5}, {53.8, 47.7}, {63.1, 55.4}, {74.4, 64.5}} {
		gain, _ := Gain(Device{Compared: 1, PaperMinutes: stats.Exact(minutes[0])}, Device{Compared: 1, PaperMinutes: stats.Exact(minutes[1])})
		if want := []float64{-8.3, 4.9, 10.4, 11.3, 12.2, 13.3}[i]; !near.Equal(100*gain, want, 0.05) {
			t.Errorf("%d groups: a gain of %v, want %v%%", groups[i], gain, want)
		}
		gains = append(gains, gain)
	}
	for want, gains := range map[int][]float64{14: gains, 10: {1, 1, 1, 1, 1, 1}, 0: {1, 1, 1, 1, 1, -1}, 28: {1, 1, 1, -1, 1, 1}} {
		if got := Crossover(groups, gains); got != want {
			t.Errorf("gains %v cross at %d, want %d", gains, got, want)
		}
	}
}

func runRandom(t *testing.T, yards Yards) Case {
	t.Helper()
	c, err := Run(t.Context(), yards, 6, func(i int) shunt.Train {
		return shunt.Train{Groups: RandomGroups(40, 20, chance.Stream(1, "test", i)), CarM: slices.Repeat([]float64{14}, 40)}
	}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestTheKindsOfWorkAddUpToThePlans(t *testing.T) {
	c := runRandom(t, defaultYards())
	for name, pair := range map[string][2]float64{
		"one-sided, the paper's": {c.ByPaper.OneSided.Total(), c.OneSided.PaperMinutes.Mean},
		"two-sided, the paper's": {c.ByPaper.TwoSided.Total(), c.TwoSided.PaperMinutes.Mean},
		"two-sided, optimal":     {c.ByOptimal.TwoSided.Total(), c.TwoSided.Methods[5].Minutes.Mean},
		"the saving":             {c.ByOptimal.Saving.Mean, c.ByOptimal.OneSided.Total() - c.ByOptimal.TwoSided.Total()},
		"the pushes":             {c.ByOptimal.Pushes, c.TwoSided.Methods[5].MeanStages - 1},
	} {
		if !near.Equal(pair[0], pair[1], 1e-9) {
			t.Errorf("%s: %v, want %v", name, pair[0], pair[1])
		}
	}
}

// The break-even comes from retiming plans. Here they are made and replayed afresh for that light run.
func TestAtTheBreakEvenTheDevicesAreEquallyQuick(t *testing.T) {
	yards := defaultYards()
	yards.TwoSided.Geometry.ThroatM = 60
	yards.LightRunsM = []float64{0, 300}
	c := runRandom(t, yards)
	if c.ByPaper.BreakEvenM == nil || c.ByOptimal.BreakEvenM == nil {
		t.Fatalf("no break-even: %+v and %+v", c.ByPaper, c.ByOptimal)
	}
	with := func(distanceM float64) Case {
		other := Yards{OneSided: yards.OneSided, TwoSided: yards.TwoSided}
		other.TwoSided.Geometry.LightRunM = &distanceM
		return runRandom(t, other)
	}
	if got := with(*c.ByPaper.BreakEvenM).ByPaper; !near.Equal(got.Gain, 0, 1e-4) || !near.Equal(got.LightRunM, *c.ByPaper.BreakEvenM, 1e-6) {
		t.Errorf("by the paper's methods at %v m: %+v", *c.ByPaper.BreakEvenM, got)
	}
	if got := with(*c.ByOptimal.BreakEvenM).ByOptimal.Gain; !(got >= 0 && got <= 0.005) {
		t.Errorf("by optimal at %v m: a gain of %v", *c.ByOptimal.BreakEvenM, got)
	}
	if got, want := c.ByOptimal.Gains[1], with(300).ByOptimal.Gain; !near.Equal(got, want, 1e-9) {
		t.Errorf("at 300 m: a gain of %v, want %v", got, want)
	}
}

func TestThereIsNoBreakEvenWhereTheLightRunCannotDecide(t *testing.T) {
	yards := defaultYards()
	yards.TwoSided.Geometry.HumpingKmH = 1
	if c := runRandom(t, yards).ByPaper; c.BreakEvenM != nil || !(c.Saving.High < 0) {
		t.Errorf("got %+v", c)
	}
}
