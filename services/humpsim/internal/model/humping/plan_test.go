package humping

import (
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humptest"
)

func goal(s *Setup, risk float64) Goal {
	return Goal{Crest: s.Yard.Crests[0], MinMS: 0.8, MaxMS: 3, Safety: Safety{MaxSeparationRisk: risk, MaxStallShare: 1, MaxHardCouplingShare: 1}}
}

func plan(tb testing.TB, s *Setup, g Goal) Plans {
	tb.Helper()
	plans, err := s.Plan(tb.Context(), g, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return plans
}

func TestVariableSpeedIsFasterWithinTheLimitAndADriverCanFollowIt(t *testing.T) {
	s := setup(1+long(5), tight(t))
	g := goal(s, 0.002)
	w := worker{Setup: s, crest: g.Crest}
	for i, p := range plan(t, s, g).Trains {
		if !p.Safe || !(p.Constant.SeparationRisk() <= 0.002) || !(p.Variable.SeparationRisk() <= 0.002) || !(p.Variable.BreakupMin <= 0.95*p.Constant.BreakupMin) {
			t.Errorf("train %d: constant %+v, variable %+v", i, p.Constant.Figures, p.Variable.Figures)
		}
		followed, err := w.follow(t.Context(), p.Variable.Programme, i, s.Yard.newBowl(1))
		if err != nil {
			t.Fatal(err)
		}
		for c, cut := range followed.Cuts {
			if foreseen := p.Variable.Programme.Cuts[c].Release.SpeedMS; !(cut.SetMS >= g.MinMS) || !(cut.SetMS <= g.MaxMS) ||
				!near.Equal(cut.Release.SpeedMS, foreseen, s.Locomotive.ToleranceMS) || c > 0 && !near.Equal(cut.Release.SpeedMS, cut.SetMS, 2*s.Locomotive.ToleranceMS) {
				t.Errorf("train %d, cut %d: set %.2f m/s, foreseen %.2f, driven %.2f", i, c, cut.SetMS, foreseen, cut.Release.SpeedMS)
			}
		}
	}
}

func TestTheConstantSpeedIsTheHighestSafeOne(t *testing.T) {
	s := setup(1, humptest.Main(t))
	search := search{worker: &worker{Setup: s, crest: s.Yard.Crests[0]}, Goal: goal(s, 0.001), bowl: s.Yard.newBowl(1)}
	search.p = search.form(s.unmeasured(0), 1)
	best, _, err := search.constant(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for moreMS, want := range map[float64]bool{-0.3: true, 0: true, 0.01: false, 0.2: false} {
		if safe, err := search.tryConstant(t.Context(), best.Cuts[0].SetMS+moreMS); safe != want || err != nil {
			t.Errorf("%+g m/s from %g: safe is %v; %v", moreMS, best.Cuts[0].SetMS, safe, err)
		}
	}
}

func TestATrainWithNoSafeSpeedIsSaidToBeSo(t *testing.T) {
	s := setup(1, tight(t))
	g := goal(s, 1e-6)
	g.MinMS = 2.5
	plans := plan(t, s, g)
	if p := plans.Trains[0]; p.Safe || p.ConstantMS != 2.5 || p.Variable.HumpMin != p.Constant.HumpMin || plans.Notices[0].Reason != "NO_SAFE_SPEED" {
		t.Errorf("got %+v with %v", p, plans.Notices)
	}
}

// BenchmarkVariableSpeed plans 200 trains, then humps each by both of its programmes as it would go
// on the day, to see whether the risks are still equal. Run it with -benchtime 1x.
func BenchmarkVariableSpeed(b *testing.B) {
	const trains, days = 200, 3
	s := setup(trains, humptest.Main(b))
	for b.Loop() {
		var minutes, failures [2]float64
		bowl := s.Yard.newBowl(s.Seed)
		for train := range trains {
			for i, p := range bothProgrammes(b, s, train, bowl) {
				for day := range days {
					then := *s
					then.Seed = uint32(day + 2)
					w := worker{Setup: &then, crest: s.Yard.Crests[0]}
					run, err := w.follow(b.Context(), p, train, bowl.clone())
					if err != nil {
						b.Fatal(err)
					}
					minutes[i], failures[i] = minutes[i]+run.BreakupMin, failures[i]+run.SeparationRisk()
				}
			}
			s.fill(bowl, train)
			bowl.trim()
		}
		b.ReportMetric(100*(1-minutes[1]/minutes[0]), "%-saved")
		b.ReportMetric(100*failures[0]/(trains*days), "%-risk-constant")
		b.ReportMetric(100*failures[1]/(trains*days), "%-risk-variable")
	}
}

func bothProgrammes(b *testing.B, s *Setup, train int, bowl Bowl) [2]*Programme {
	b.Helper()
	search := search{worker: &worker{Setup: s, crest: s.Yard.Crests[0]}, Goal: goal(s, 0.005), bowl: bowl}
	search.p = search.form(s.unmeasured(train), 1)
	constant, _, err := search.constant(b.Context())
	if err != nil {
		b.Fatal(err)
	}
	variable, err := search.variable(b.Context(), constant)
	if err != nil {
		b.Fatal(err)
	}
	return [2]*Programme{constant, variable}
}
