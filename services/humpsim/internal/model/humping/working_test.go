package humping

import (
	"math"
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/brake"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humptest"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

var byHand = Uncoupling{People: 1, PinS: 2.75, WalkingMS: 1.4}

func TestTheLessAControlKnowsTheMoreSeparationsFail(t *testing.T) {
	var failures []float64
	for _, method := range []brake.Method{brake.Optimal, brake.EachCut, brake.ByWeight} {
		s := setup(8, humptest.Main(t))
		s.Yard.Control.Method = method
		failures = append(failures, simulate(t, s, NoDetail, 2.4)[0].FailedSeparations)
	}
	if !(2*failures[0] < failures[1]) || !(failures[1] < failures[2]) {
		t.Errorf("failures a train: %.3f", failures)
	}
}

func TestAnOperatorsExpectedFailuresAgreeWithCountedOnes(t *testing.T) {
	const trains = 100
	s := setup(trains, humptest.Main(t))
	s.Yard.Control.Method = brake.ByWeight
	s.Yard.Control.OperatorErrorMS = 0.3
	o := simulate(t, s, NoDetail, 2.2)[0]
	for name, c := range map[string][2]float64{
		"failed separations": {trains * o.FailedSeparations, float64(o.Counts.FailedSeparations)},
		"hard couplings":     {trains * o.HardCouplings, float64(o.Counts.HardCouplings)},
		"gaps":               {trains * o.Gaps, float64(o.Counts.Gaps)},
	} {
		if !(c[0] > 30) || !near.Equal(c[0], c[1], 3*math.Sqrt(c[0])) {
			t.Errorf("%s: %.1f expected, %.0f counted", name, c[0], c[1])
		}
	}
}

func TestWithNoErrorsCutsDoNotCoupleHard(t *testing.T) {
	route := humptest.Route(14)
	for i := range route {
		route[i].Retarder.ExitErrorMS = 0
	}
	route[len(route)-1].GradePermille = 0 // on a falling track the best runners gain speed, however they are braked
	s := setup(4, humptest.Crest(t, 10, 45, route))
	s.Yard.ResistanceErrorSD = 0
	if o := simulate(t, s, NoDetail, 1.5)[0]; !(o.HardCouplings < 0.1) || o.Counts.HardCouplings > 0 ||
		!(o.Counts.MeanCouplingMS() > 0.85*s.Yard.CouplingMS) {
		t.Errorf("%.2f hard couplings and %.2f gaps a train; counted %+v", o.HardCouplings, o.Gaps, o.Counts)
	}
}

func TestEveryPinLeavesTimeToWalkBack(t *testing.T) {
	if got := (Uncoupling{PinS: 2, WalkingMS: 1}).fastestMS(12); !near.Equal(got, 2, 1e-12) { // 2·2·(1 + 2/1) = 12
		t.Errorf("the fastest speed is %g", got)
	}
	var minutes []float64
	for _, people := range []int{1, 2, 0} {
		s := setup(1, humptest.Main(t))
		s.Yard.Uncoupling = byHand
		s.Yard.Uncoupling.People = people
		o := simulate(t, s, KeepProgramme, 3.5)[0]
		minutes = append(minutes, o.HumpMin)
		cuts := o.Programme.Cuts
		for i := people; i < len(cuts) && people > 0; i++ {
			lengthM, speed := 0.0, max(cuts[i].Release.SpeedMS, cuts[i-people].Release.SpeedMS)-s.Locomotive.ToleranceMS
			for _, c := range cuts[i-people+1 : i+1] {
				lengthM += c.LengthM
			}
			if neededM := speed * byHand.PinS * (1 + speed/byHand.WalkingMS); !(neededM <= lengthM) {
				t.Errorf("%d people, cut %d: %.1f m are needed at %.2f m/s, and there are %.1f", people, i, neededM, speed, lengthM)
			}
		}
	}
	if !(minutes[0] > minutes[1]) || !(minutes[1] >= minutes[2]) {
		t.Errorf("one person, two and a machine take %.2f min", minutes)
	}
}

func TestProgrammesKeepToTheUncouplerAndTheSignal(t *testing.T) {
	for _, signal := range [][]float64{nil, {1.7, 1.85, 2}} {
		s := setup(1, humptest.Main(t))
		s.Yard.Uncoupling = byHand
		g := goal(s, 0.005)
		g.SignalMS = signal
		p := plan(t, s, g).Trains[0]
		for i, c := range slices.Concat(p.Constant.Programme.Cuts, p.Variable.Programme.Cuts) {
			if !(c.SetMS <= c.maxMS) || signal != nil && !slices.Contains(signal, c.SetMS) {
				t.Errorf("cut %d is set to %.2f m/s, and can be uncoupled at %.2f", i, c.SetMS, c.maxMS)
			}
		}
		if !(p.ConstantMS <= byHand.fastestMS(14.73)) || !(p.Variable.HumpMin < p.Constant.HumpMin) {
			t.Errorf("%.2f min at %.2f m/s, and %.2f at variable speed", p.Constant.HumpMin, p.ConstantMS, p.Variable.HumpMin)
		}
	}
}

func TestEachFailureTakesItsTime(t *testing.T) {
	s := setup(12, tight(t))
	s.Yard.TrainsBetweenTrims = 12
	free := simulate(t, s, NoDetail, 2.6)[0]
	s.Yard.Uncoupling = Uncoupling{FailedShare: 0.01, FailedMin: 2}
	s.Yard.FailedSeparationMin = 5
	s.Yard.StallMin = 7
	s.Yard.CloseUpMin = 3
	got := simulate(t, s, NoDetail, 2.6)[0]
	want := 35*0.01*2 + 5*free.FailedSeparations + 7*free.Stalls + got.Lost.ClosingUp
	near.Check(t, "the time lost", got.HumpMin-free.HumpMin, want, 1e-9)
	s.Yard.TrainsBetweenTrims = 1
	if often := simulate(t, s, NoDetail, 2.6)[0]; !(often.Lost.ClosingUp < got.Lost.ClosingUp) {
		t.Errorf("closing up takes %.2f min with frequent trims, and %.2f with rare ones", often.Lost.ClosingUp, got.Lost.ClosingUp)
	}
}

func TestASecondLocomotiveHidesTheApproachAsFarAsItsCycleAllows(t *testing.T) {
	s := setup(1, humptest.Main(t))
	s.Yard.ChangeoverMin = 1.5
	for _, returnMin := range []float64{4, 40} {
		s.Yard.ReturnMin = returnMin
		s.Yard.TwoLocomotives = false
		one := simulate(t, s, NoDetail, 1.5)[0]
		s.Yard.TwoLocomotives = true
		two := simulate(t, s, NoDetail, 1.5)[0]
		want := max(1.5+one.BreakupMin+one.TrimMin, (one.HumpMin+one.TrimMin)/2)
		near.Check(t, "the time between trains", two.HumpMin+two.TrimMin, want, 1e-9)
		near.Check(t, "a locomotive's work", two.locomotiveMin(), one.locomotiveMin(), 1e-9)
	}
}

func TestTrimmingIsChargedOnceAndAShiftNotAtAll(t *testing.T) {
	f := Figures{HumpMin: 14, TrimMin: 4, Lost: LostTime{ClosingUp: 2}, GapsM: 1000, FuelKg: 8, IdleFuelKg: 1}
	for rates, want := range map[Rates]Cost{
		{FuelPerKg: 2, LocomotivePerHour: 60}:                       {Fuel: 18, Locomotive: 12, Trimming: 6},
		{FuelPerKg: 2, LocomotivePerHour: 60, TrimmingPerGapM: 0.5}: {Fuel: 18, Locomotive: 12, Trimming: 500},
		{FuelPerKg: 2, LocomotivePerShift: 500}:                     {Fuel: 16},
	} {
		if got := rates.Cost(&f); got != want {
			t.Errorf("%+v: %+v, want %+v", rates, got, want)
		}
	}
}

func TestARiskIsSafeOnlyIfItsIntervalIs(t *testing.T) {
	var s Sample
	failures := []float64{0, 0.1, 0, 0.3, 0.2}
	for train, x := range failures {
		s.add(&Figures{FailedSeparations: x, RolledCuts: 10}, train, len(failures))
	}
	got, want := s.Risks().Separation, stats.Of(failures).Scale(0.1)
	near.Check(t, "the top of the interval", got.High, want.High, 1e-12)
	for limit, reason := range map[float64]string{0.01: "SEPARATION_RISK", 0.02: "RISK_UNCERTAIN", 0.03: ""} {
		notices := Safety{MaxSeparationRisk: limit}.beyond(s.Risks())
		if len(notices) != min(len(reason), 1) || reason != "" && notices[0].Reason != reason {
			t.Errorf("%+v against %g: %v", got, limit, notices)
		}
	}
}

func TestBatchesOfAnySizeAreMeans(t *testing.T) {
	var s Sample
	for train := range 23 {
		s.add(&Figures{HumpMin: 7}, train, 23)
	}
	for _, batch := range s.Batches {
		near.Check(t, "a batch's time", batch.HumpMin, 7, 1e-12)
	}
}

func TestCrestsThatStartFromDifferentLevelsAreNoticed(t *testing.T) {
	for rise, want := range map[float64]int{7: 0, 4: 1} {
		y := Yard{Crests: []*track.Crest{humptest.Main(t), humptest.Crest(t, rise, 37.5, humptest.Route(14))}}
		near.Check(t, "the difference", y.Crests[1].ReceivingAboveM(y.Crests[0]), (7-rise)/10, 1e-9)
		if got := y.Notices(); len(got) != want {
			t.Errorf("a rise of %g‰: %v", rise, got)
		}
	}
}
