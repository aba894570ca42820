package humpsim_test

import (
	"errors"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/humpsim"
)

// hump has two crests and four tracks.
const hump = `hump {
	crests { name: "main" approach { length_m: 100 rise_permille: 10 } descent { length_m: 40 grade_permille: 45 } }
	crests { name: "low" approach { length_m: 100 rise_permille: 4 } descent { length_m: 40 grade_permille: 30 } max_speed_m_s: 1.5 }
	route { length_m: 12 grade_permille: 25 switch: true }
	route { length_m: 30 grade_permille: 12 retarder: "KZ-5" retarder_count: 2 }
	route { length_m: 60 grade_permille: 3 }
	route { length_m: 12 grade_permille: 2 switch: true }
	route { length_m: 100 grade_permille: 2 outer_curve_deg: 20 }
	route { length_m: 50 grade_permille: 1.5 retarder: "RNZ-2M" retarder_count: 3 }
	route { length_m: 600 grade_permille: 0.6 }
}`

const allRates = `rates { fuel_per_kg: 2 energy_per_kwh: 3 locomotive_per_hour: 60 resorting_per_car: 5 ` +
	`per_hard_coupling: 7 per_stall: 11 }`

const someTrains = ` random_trains { count: 3 cars: 20 } `

type (
	simulation = humpsimv1.SimulateHumpRequest
	client     = humpsimv1.HumpServiceClient
)

func serve(t *testing.T) client {
	t.Helper()
	return humpsimv1.NewHumpServiceClient(rpctest.Serve(t, humpsim.New(limits.Default())))
}

// parse merges texts into one request.
func parse[M any, P interface {
	*M
	proto.Message
}](t *testing.T, texts ...string) P {
	t.Helper()
	whole := P(new(M))
	for _, text := range texts {
		part := P(new(M))
		if err := prototext.Unmarshal([]byte(text), part); err != nil {
			t.Fatal(err)
		}
		proto.Merge(whole, part)
	}
	return whole
}

func simulate(t *testing.T, req *simulation) *humpsimv1.SimulateHumpResult {
	t.Helper()
	result, err := rpc.Await(t.Context(), serve(t).SimulateHump, req, nil)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func reasons(warnings []*typev1.Warning) string {
	return strings.Join(wire.Each(warnings, (*typev1.Warning).GetReason), " ")
}

// verdicts returns each regime's name with the reasons to leave it out.
func verdicts(r *humpsimv1.SimulateHumpResult) string {
	return strings.Join(wire.Each(r.GetRegimes(), func(r *humpsimv1.RegimeRating) string {
		return strings.TrimSpace(r.GetName() + " " + reasons(r.GetLeftOutReasons()))
	}), "; ")
}

func TestCostsAreTheFiguresAtTheRates(t *testing.T) {
	result := simulate(t, parse[simulation](t, hump, someTrains, `regimes { speed_m_s: 1.2 } regimes { speed_m_s: 1.6 } regimes { name: "rush" crest: "main" speed_m_s: 3.5 }
		rates { fuel_per_kg: 2 energy_per_kwh: 3 locomotive_per_hour: 60 resorting_per_car: 5 trimming_per_gap_m: 0.01 per_hard_coupling: 7 per_stall: 11 }`))
	if got, want := verdicts(result), "main 1.2; main 1.6; low 1.2; low 1.6 CREST_SPEED_LIMIT; rush SEPARATION_RISK"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	cheapest := result.GetRegimes()[0]
	for _, r := range result.GetRegimes() {
		resorting := r.GetCost().GetResorting()
		want := 2*(r.GetFuelKg()+r.GetIdleFuelKg()) + 3*r.GetRetarderEnergyKwh() + r.GetHumpTimeMin() - r.GetLost().GetClosingUpMin() +
			resorting + 0.01*r.GetGapsM() + 7*r.GetHardCouplings() + 11*r.GetStalls()
		if !near.Equal(r.GetCostPerTrain(), want, 1e-9) || !(resorting >= 5*r.GetFailedSeparations()-1e-9) || !near.Equal(r.GetTrimTimeMin(), 20*0.06, 1e-9) {
			t.Errorf("want a cost of %g in %v", want, r)
		}
		if !r.GetLeftOut() && r.GetCostPerTrain() < cheapest.GetCostPerTrain() {
			cheapest = r
		}
	}
	if result.GetCheapest() != cheapest.GetName() {
		t.Errorf("the cheapest is %q, want %q", result.GetCheapest(), cheapest.GetName())
	}
}

func TestTheAssumptionsRepeatTheResult(t *testing.T) {
	req := parse[simulation](t, hump, someTrains, `regimes { speed_m_s: 1.4 } locomotive { model: "tem2" }`)
	first := simulate(t, req)
	a := first.GetAssumptions()
	again := simulate(t, &simulation{
		Hump: a.GetHump(), Locomotive: a.GetLocomotive(), Weather: a.GetWeather(), Rates: a.GetRates(), Safety: a.GetSafety(),
		RandomTrains: a.GetRandomTrains(), Seed: new(a.GetSeed()), Regimes: req.GetRegimes(),
	})
	if !proto.Equal(first, again) || a.GetLocomotive().GetRimPowerKw() != 630 || len(a.GetHump().GetRollingStock().GetClasses()) != 5 {
		t.Errorf("the results differ, or these are not all the defaults: %v", a)
	}
}

func TestAHeadwindRulesOutTheLowCrestAtTheCheckedLimit(t *testing.T) {
	check, err := serve(t).CheckHump(t.Context(), parse[humpsimv1.CheckHumpRequest](t, hump, `weathers { temperature_c: -10 } speed_m_s: 1.4`))
	if err != nil {
		t.Fatal(err)
	}
	main, low := check.GetWindLimits()[0].GetMaxHeadwindMS(), check.GetWindLimits()[1].GetMaxHeadwindMS()
	for _, c := range []struct {
		windMS                  float64
		more, verdicts, warning string
	}{
		{low, "", "main 1.4; low 1.4", ""},
		{low + 0.1, "", "main 1.4; low 1.4 SHORT_REACH", ""},
		{low + 0.1, "safety { allow_short_reach: true }", "main 1.4; low 1.4", "SHORT_REACH"},
		{main + 0.1, "", "main 1.4; low 1.4 SHORT_REACH", "SHORT_REACH"},
	} {
		req := parse[simulation](t, hump, someTrains, `regimes { speed_m_s: 1.4 } weather { temperature_c: -10 }`, allRates, c.more)
		req.Weather.WindSpeedMS = c.windMS
		if result := simulate(t, req); verdicts(result) != c.verdicts || reasons(result.GetWarnings()) != c.warning {
			t.Errorf("%+v: got %q with %q", c, verdicts(result), reasons(result.GetWarnings()))
		}
	}
}

func TestOneImpossibleRegimeIsLeftOutAndAllAreAFailedPrecondition(t *testing.T) {
	req := parse[simulation](t, hump, `random_trains { count: 2 } regimes { speed_m_s: 1.4 }`)
	req.Hump.Crests[0].Approach[0].RisePermille = 60
	req.Hump.Crests[0].Approach[0].LengthM, req.Hump.Operation = 400, &humpsimv1.Operation{PushDistanceM: new(500.0)}
	if result := simulate(t, req); verdicts(result) != "main 1.4 CANNOT_PUSH; low 1.4" || result.GetCheapest() != "low 1.4" {
		t.Errorf("got %q", verdicts(result))
	}
	req.Locomotive = &humpsimv1.Locomotive{StartingEffortKn: new(30.0)}
	_, err := rpc.Await(t.Context(), serve(t).SimulateHump, req, nil)
	if impossible, ok := errors.AsType[*fault.ImpossibleError](err); !ok || impossible.Reason != "CANNOT_PUSH" || !strings.Contains(err.Error(), `train "1"`) {
		t.Errorf("got %v", err)
	}
}

func TestStallsAreReportedAsStalls(t *testing.T) {
	result := simulate(t, parse[simulation](t, hump, someTrains, `regimes { crest: "low" speed_m_s: 1 } weather { wind_speed_m_s: 20 wind_angle_deg: 15 }`))
	r := result.GetRegimes()[0]
	if counted := float64(r.GetCounted().GetStalls()); verdicts(result) != "low 1 SEPARATION_RISK STALL_RISK" || !near.Equal(3*r.GetStalls(), counted, counted/4) || !(counted >= 5) {
		t.Errorf("got %v", r)
	}
}

func TestGivenTrainsTakeThePlaceOfRandomOnes(t *testing.T) {
	result := simulate(t, parse[simulation](t, hump, someTrains, `regimes { speed_m_s: 1 } rates { per_stall: 1 } trains { cars {} }`))
	if got := reasons(result.GetWarnings()); result.GetTrains() != 1 || result.GetAssumptions().GetRandomTrains() != nil ||
		got != "NO_DESTINATION MASSES_DRAWN RANDOM_TRAINS_IGNORED RATES_LEFT_OUT" {
		t.Errorf("%d trains, with %s", result.GetTrains(), got)
	}
}

func TestRestrictedCarsInAProgramme(t *testing.T) {
	const consist = `trains { train_number: "2417"
		cars { number: "1" destination: "A" gross_mass_t: 80 }
		cars { number: "2" destination: "B" gross_mass_t: 80 dangerous: true }
		cars { number: "3" destination: "C" gross_mass_t: 80 no_hump: true }
		cars { number: "4" destination: "B" gross_mass_t: 80 }
		cars { number: "5" destination: "B" gross_mass_t: 80 faulty: true }
	} hump {
		sorting { destinations { destination: "A" track: "4" } destinations { destination: "B" track: "2" } faulty_track: "3" }
		operation { standing { track: "2" occupied_m: 500 } }
	}`
	programme := func(req *humpsimv1.PlanHumpingRequest) *humpsimv1.Programme {
		result, err := rpc.Await(t.Context(), serve(t).PlanHumping, req, nil)
		if err != nil || reasons(result.GetWarnings()) != "DESTINATIONS_NOT_MAPPED" {
			t.Fatal(result.GetWarnings(), err)
		}
		return result.GetTrains()[0].GetConstantProgramme()
	}
	req := parse[humpsimv1.PlanHumpingRequest](t, hump, consist, "max_speed_m_s: 1.5")
	restricted := programme(req)
	cuts := restricted.GetCuts()
	if got := strings.Join(wire.Each(cuts, (*humpsimv1.Cut).GetTrack), " "); got != "4 2 1 2 3" || cuts[1].GetTargetM() != 100 {
		t.Fatalf("the cuts go to %s, the second for %g m", got, cuts[1].GetTargetM())
	}
	if cuts[0].GetCareful() || !cuts[1].GetCareful() || !cuts[3].GetCareful() || !cuts[2].GetSetOut() || len(cuts[2].GetBraking()) > 0 {
		t.Errorf("got %v", cuts)
	}
	req.Trains[0].Cars[1].Dangerous, req.Trains[0].Cars[2].NoHump = false, false
	plain := programme(req)
	exit := func(p *humpsimv1.Programme) float64 { return p.GetCuts()[1].GetBraking()[1].GetExitSpeedMS() }
	if extra := restricted.GetHumpTimeMin() - plain.GetHumpTimeMin(); !(extra >= 5.9) || !(extra <= 6.5) || !(exit(restricted) <= exit(plain)-0.3) {
		t.Errorf("the restrictions take %.2f min more, with an exit of %.2f m/s for %.2f", extra, exit(restricted), exit(plain))
	}
}

func TestAnOperatorsTableCanBeGivenBackAndChanged(t *testing.T) {
	req := parse[simulation](t, hump, someTrains,
		`regimes { crest: "main" speed_m_s: 1.7 } hump { control { method: CONTROL_METHOD_BY_WEIGHT } }`)
	drawnUp := simulate(t, req)
	req.Hump.Control.ExitSpeeds = drawnUp.GetProfiles()[0].GetExitSpeeds()
	first := drawnUp.GetRegimes()[0]
	if again := simulate(t, req).GetRegimes()[0]; !proto.Equal(first, again) ||
		first.GetControl() != req.GetHump().GetControl().GetMethod() {
		t.Errorf("the table %v gives %v, want %v", req.GetHump().GetControl().GetExitSpeeds(), again, first)
	}
	req.Hump.Control.ExitSpeeds = []*humpsimv1.ExitSpeeds{{MaxMassT: 50}, {MaxMassT: 100, FirstMS: new(2.5)}}
	if uneven := simulate(t, req).GetRegimes()[0]; !(uneven.GetSeparationRisk() > 2*first.GetSeparationRisk()) {
		t.Errorf("holding only heavy cuts back has a risk of %g, against %g", uneven.GetSeparationRisk(), first.GetSeparationRisk())
	}
}

func TestAPlanNamesItsRiskiestPair(t *testing.T) {
	req := parse[humpsimv1.PlanHumpingRequest](t, hump,
		`random_trains { count: 1 cars: 20 } hump { operation { uncoupling { automatic: true } } }`)
	req.MaxSpeedMS = new(5.0)
	result, err := rpc.Await(t.Context(), serve(t).PlanHumping, req, nil)
	if err != nil || reasons(result.GetWarnings()) != "RISKY_PAIR" {
		t.Fatal(result.GetWarnings(), err)
	}
	percent := result.GetWarnings()[0].GetValues()[4].GetNumber()
	for _, pair := range result.GetTrains()[0].GetVariableProgramme().GetSeparations() {
		if !(100*pair.GetRisk() <= percent) {
			t.Errorf("%v is worse than the %g%% that is named", pair, percent)
		}
	}
}

func TestCalibratedFiguresAreAHumpsInput(t *testing.T) {
	req := &humpsimv1.CalibrateHumpRequest{TrapErrorMS: new(0.0)}
	for i := range 40 {
		req.Records = append(req.Records,
			&humpsimv1.TrapRecord{Retarder: "KZ-5", OrderedSpeedMS: 5, ExitSpeedMS: 4.9 + 0.2*float64(i%2)},
			// At a steady speed, in a wind that keeps pace, the resistance is the grade.
			&humpsimv1.TrapRecord{
				GrossMassT: 80, DistanceM: 100, FallM: 0.28 + 0.04*float64(i%2), EntrySpeedMS: 4, ExitSpeedMS: 4, WindSpeedMS: 4,
				WindAngleDeg: 180,
			})
	}
	fitted, err := rpc.Await(t.Context(), serve(t).CalibrateHump, req, nil)
	if err != nil {
		t.Fatal(err)
	}
	next := parse[simulation](t, hump, someTrains, `regimes { speed_m_s: 1.4 }`)
	next.Hump.RollingStock = &humpsimv1.RollingStock{Classes: fitted.GetClasses()}
	next.Hump.RetarderTypes = fitted.GetRetarderTypes()
	used := simulate(t, next).GetAssumptions().GetHump()
	near.Check(t, "the resistance", used.GetRollingStock().GetClasses()[4].GetResistanceNKn(), 3, 1e-9)
	near.Check(t, "its deviation", used.GetRollingStock().GetClasses()[4].GetResistanceSdNKn(), 0.2, 1e-9)
	near.Check(t, "the exit error", used.GetRetarderTypes()[0].GetExitSpeedErrorMS(), 0.1, 1e-9)

	req.Records[1].DistanceM = 0
	if _, err := rpc.Await(t.Context(), serve(t).CalibrateHump, req, nil); err == nil || !strings.Contains(err.Error(), "records[1].distance_m") {
		t.Errorf("got %v", err)
	}
}
