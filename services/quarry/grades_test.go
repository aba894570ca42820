package quarry_test

import (
	"fmt"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

const tractionFigures = `"locomotive_mass_t": 360, "car_tare_t": 50, "rim_power_kw": 3000, "adhesion": 0.25, "resistance_n_kn": 3`

// steepPit is [pit] with a trunk that rises 30‰, and consists that weigh 1,860 t loaded. It is not simulated.
func steepPit(t *testing.T) *pb.PlanQuarryRequest {
	t.Helper()
	req := pit(t)
	req.Consist = parse(t, &pb.Consist{}, `{"cars": 10, "payload_t": 1000, %s}`, tractionFigures)
	req.Sections[2].RisePermille = 30
	req.Simulation.Skip = true
	return req
}

func TestATripClimbsAtTheBalancingSpeed(t *testing.T) {
	client := serve(t)
	minutes := func(lengthM float64) float64 {
		res, err := client.TimeTrip(t.Context(), parse(t, &pb.TimeTripRequest{},
			`{"consist": {"cars": 10, "payload_t": 1050, %s}, "stretches": [{"length_m": %g, "rise_permille": 30}]}`, tractionFigures, lengthM))
		if err != nil {
			t.Fatal(err)
		}
		warned(t, res.GetWarnings(), "TRACTION_ASSUMED")
		return res.GetTrip().GetRunningMin()
	}
	near.Check(t, "km/h", 60*10/(minutes(15_000)-minutes(5000)), 17.5, 0.05)
}

func TestAPlanOverGradesHasItsEnergyAndItsRulingGrade(t *testing.T) {
	client, req := serve(t), steepPit(t)
	res := planned(t, client, req)
	flow, kind := res.GetHaulage().GetTrips()[0], res.GetKinds()[0]
	if !(flow.GetLoaded().GetRunningMin() > 1.4*flow.GetEmpty().GetRunningMin()) {
		t.Errorf("up loaded in %g min, and down empty in %g", flow.GetLoaded().GetRunningMin(), flow.GetEmpty().GetRunningMin())
	}
	// The trunk rises 180 m, and the locomotive starts 0.25·360/0.033 = 2,727 t there: 15 cars of 150 t.
	near.Check(t, "the lift", flow.GetLoaded().GetWork().GetLiftKwh(), 1860*9.81*180/3600, 0.01)
	near.Check(t, "the way down", flow.GetEmpty().GetWork().GetLiftKwh(), -860*9.81*180/3600, 0.01)
	if r := kind.GetRulingGrade(); r.GetSection() != "Bottom – Top" || r.GetMaxCars() != 15 || !near.Equal(r.GetHeaviestT(), 90/0.033, 1e-6) {
		t.Errorf("the ruling grade is %v", r)
	}
	rimKWh := flow.GetLoaded().GetWork().GetTractionKwh() + flow.GetEmpty().GetWork().GetTractionKwh()
	near.Check(t, "electricity for a tonne", flow.GetEnergy().GetElectricityKwhPerT(), rimKWh/0.85/1000, 1e-9)
	westKWh := res.GetHaulage().GetTrips()[1].GetEnergy().GetElectricityKwh()
	near.Check(t, "electricity for a day", kind.GetEnergy().GetElectricityKwh(), 18*(rimKWh/0.85+westKWh), 1e-6)

	trunk := req.Sections[2]
	trunk.From, trunk.To, trunk.RisePermille = trunk.GetTo(), trunk.GetFrom(), -30
	req.Upkeep.Traction = pb.Traction_TRACTION_DIESEL
	energy := planned(t, client, req).GetHaulage().GetTrips()[0].GetEnergy()
	if energy.GetElectricityKwh() != 0 || !near.Equal(energy.GetFuelKg(), 0.27*rimKWh, 1e-6) {
		t.Errorf("a diesel over the same trunk, given from its other end, takes %v", energy)
	}
}

func TestGradesWithoutTractionChangeNothingAndSaySo(t *testing.T) {
	client, req := serve(t), pit(t)
	req.Simulation.Skip = true
	level := planned(t, client, req)
	req.Sections[2].RisePermille = 30
	graded := planned(t, client, req)
	if !proto.Equal(level.GetHaulage(), graded.GetHaulage()) {
		t.Error("the haulage differs")
	}
	warned(t, graded.GetWarnings(), "GRADES_IGNORED")
}

func TestConsistsGoRoundAShortcutThatIsTooSteep(t *testing.T) {
	req := steepPit(t)
	req.Sections[2].LengthM, req.Sections[2].RisePermille = 2000, 60
	req.Sections = append(req.Sections,
		&pb.Section{From: "Bottom", To: "Bend", LengthM: 3000, RisePermille: 20},
		&pb.Section{From: "Bend", To: "Top", LengthM: 3000, RisePermille: 20})
	if via := planned(t, serve(t), req).GetHaulage().GetTrips()[0].GetVia(); !slices.Contains(via, "Bend") {
		t.Errorf("the way is by %v", via)
	}
}

func TestARouteOfDistancesClimbsItsPermanentTrack(t *testing.T) {
	req := steepPit(t)
	req.Loading, req.Sections, req.Places = req.Loading[:1], nil, nil
	req.Routes = []*pb.Route{{Loading: "East", Unloading: "Dump", LengthM: new(6000.0), LoadingMovableM: 500, UnloadingMovableM: 500, Reversals: 1, RisePermille: 20}}
	flow := planned(t, serve(t), req).GetHaulage().GetTrips()[0]
	near.Check(t, "the lift", flow.GetLoaded().GetWork().GetLiftKwh(), 1860*9.81*100/3600, 0.01)
}

// twoKinds has light diesels at West, and the electric consists of [steepPit] at East.
func twoKinds(t *testing.T) *pb.PlanQuarryRequest {
	t.Helper()
	req := steepPit(t)
	req.Sections[2].Tracks, req.Sections[2].LengthM = new(int32(2)), 3000
	req.Loading[1].Cargo, req.Loading[1].TonnesPerYear = "waste", new(9*tripTonnes)
	req.Loading[0].Cargo = "ore"
	light := parse(t, &pb.ConsistKind{}, `{"name": "Light", "cargo": "Waste", "upkeep": {"traction": "TRACTION_DIESEL", "fuelling_min": 200},
		"consist": {"cars": 5, "payload_t": 500, %s}}`, tractionFigures)
	req.Kinds, req.Consist = []*pb.ConsistKind{light, {Name: "Heavy", Consist: req.GetConsist()}}, nil
	return req
}

func TestEachKindWorksItsOwnFrontsAndRoutes(t *testing.T) {
	req := twoKinds(t)
	req.Simulation.Skip = false
	req.Unloading = append(req.Unloading, &pb.Front{Name: "Far dump", HandlingMin: 12})
	req.Sections = append(req.Sections, &pb.Section{From: "Top", To: "Far dump", LengthM: 2500})
	req.Kinds[0].Unloading, req.Kinds[1].Unloading = []string{"Far dump"}, []string{"Dump"}
	res := planned(t, serve(t), req)
	light, heavy, s := res.GetKinds()[0], res.GetKinds()[1], res.GetSimulated()
	if light.GetTripsPerDay() != 18 || heavy.GetTripsPerDay() != 18 || res.GetTonnesPerDay() != 27_000 ||
		light.GetFleet().GetAvailableMin() != 1180 || light.GetEnergy().GetFuelKg() == 0 || heavy.GetEnergy().GetFuelKg() != 0 {
		t.Errorf("the kinds are %v and %v", light, heavy)
	}
	if res.GetHaulage().GetFleet().GetConsists() != light.GetFleet().GetConsists()+heavy.GetFleet().GetConsists() ||
		!s.GetMeetsTarget() || s.GetConsists() != light.GetSimulatedConsists()+heavy.GetSimulatedConsists() {
		t.Errorf("%v and a simulated %d, of %v and %v", res.GetHaulage().GetFleet(), s.GetConsists(), light, heavy)
	}
	works := map[int32]string{}
	for _, step := range s.GetSchedule().GetSteps() {
		work := fmt.Sprintf("%s: %s to %s", step.GetKind(), step.GetLoading(), step.GetUnloading())
		if before, seen := works[step.GetConsist()]; seen && before != work || work != "Light: West to Far dump" && work != "Heavy: East to Dump" {
			t.Fatalf("consist %d works %q after %q", step.GetConsist(), work, before)
		}
		works[step.GetConsist()] = work
	}
}

func TestEachNumberOfCarsIsThePlanThatItWouldBeAlone(t *testing.T) {
	client, req := serve(t), steepPit(t)
	req.Sections[2].Tracks, req.Simulation.Skip = new(int32(2)), false
	req.Consist.LocomotiveCostPerDay, req.Consist.CarCostPerDay = 5000, 100
	req.Prices = &pb.EnergyPrices{ElectricityPerKwh: 0.2}
	req.CompareCars = &pb.CarRange{MinCars: 13, MaxCars: 16}
	options := planned(t, client, req).GetCarOptions()

	req.CompareCars, req.Consist.Cars, req.Consist.PayloadT = nil, 15, new(1500.0)
	for _, f := range slices.Concat(req.GetLoading(), req.GetUnloading()) {
		f.HandlingMin *= 1.5
	}
	alone, option := planned(t, client, req), options[2]
	consists := alone.GetSimulated().GetConsists()
	if !proto.Equal(option.GetFleet(), alone.GetHaulage().GetFleet()) || option.GetSimulatedConsists() != consists || !proto.Equal(option.GetCost(), alone.GetCost()) {
		t.Errorf("compared: %v; alone: %v and %d", option, alone.GetHaulage().GetFleet(), consists)
	}
	perDay := float64(consists)*(5000+15*100) + 0.2*alone.GetKinds()[0].GetEnergy().GetElectricityKwh()
	near.Check(t, "the cost of a tonne", option.GetCost().GetPerT(), perDay/alone.GetTonnesPerDay(), 1e-9)
	if options[3].GetRefusal().GetReason() != "CANNOT_CLIMB" {
		t.Errorf("16 cars: %v", options[3])
	}
	cheapest := options[slices.IndexFunc(options, (*pb.CarOption).GetCheapest)]
	for _, o := range options {
		if o.GetMeetsTarget() && o.GetCost().GetPerT() < cheapest.GetCost().GetPerT() {
			t.Errorf("%v is cheaper than %v", o, cheapest)
		}
	}

	req.Prices, req.Simulation.Consists = nil, new(int32(1))
	short := planned(t, client, req)
	warned(t, short.GetWarnings(), "COST_INCOMPLETE")
	if short.GetCost() != nil {
		t.Errorf("a fleet that does not move the plan has the cost %v", short.GetCost())
	}
}

func TestGradesKindsAndBlastsThatCannotWorkAreRefused(t *testing.T) {
	type request = *pb.PlanQuarryRequest
	kinds := func(r request) { r.Reset(); proto.Merge(r, twoKinds(t)) }
	blast := func(b *pb.Blast) func(request) {
		return func(r request) { r.Simulation = &pb.Simulation{Blasts: []*pb.Blast{b}} }
	}
	client := serve(t)
	for i, c := range []struct {
		change func(request)
		reason string
		says   []string
	}{
		{func(r request) { r.Sections[2].RisePermille = 50 }, "CANNOT_CLIMB", []string{`"Bottom – Top"`, "50.0‰", "take 8 cars"}},
		{func(r request) { r.Sections[2].RisePermille, r.Sections[1].RisePermille = 50, 60 }, "CANNOT_CLIMB", []string{`"West – Bottom"`, "take 7 cars"}},
		{func(r request) { r.Sections[2].RisePermille = -80 }, "CANNOT_STOP", []string{`"Bottom – Top"`, "over 77.0"}},
		{func(r request) { r.Sections[2].LengthM = 6e5 }, "TOO_LONG_TO_TIME", []string{"500 km"}},
		{func(r request) { r.Consist.CarTareT = nil }, "", []string{"consist.car_tare_t"}},
		{func(r request) { r.Consist = nil }, "", []string{"consist", "unless there are kinds"}},
		{func(r request) { r.Kinds = twoKinds(t).GetKinds() }, "", []string{"either consist or kinds"}},
		{func(r request) { kinds(r); r.Kinds[1].Consist.PayloadT = nil }, "", []string{"kinds[1].consist.payload_t"}},
		{func(r request) { kinds(r); r.Kinds[1].Name = "Light" }, "", []string{"kinds[1].name"}},
		{func(r request) { kinds(r); r.Kinds[1].Loading = []string{"Eats"} }, "", []string{"kinds[1].loading[0]", `"East"`}},
		{func(r request) { kinds(r); r.Kinds[0].Cargo = "" }, "", []string{"kinds[1]", "works no loading front"}},
		{func(r request) { kinds(r); r.Kinds = r.Kinds[:1] }, "", []string{"loading[0]", `may work "East"`}},
		{func(r request) { r.CompareCars = &pb.CarRange{MinCars: 1, MaxCars: 31} }, "", []string{"compare_cars.max_cars", "to 30"}},
		{func(r request) { r.CompareCars = &pb.CarRange{MinCars: 1, MaxCars: 2, Kind: "Heavy"} }, "", []string{"compare_cars.kind"}},
		{func(r request) { r.TrainGraph = &pb.GraphLine{From: "East", To: "Dumb"} }, "", []string{"train_graph.to", `"Dump"`}},
		{func(r request) { r.TrainGraph = &pb.GraphLine{From: "Top", To: "Top"} }, "", []string{"no line leads"}},
		{blast(&pb.Blast{StartMin: 1400, DurationMin: 60}), "", []string{"blasts[0].duration_min", "40 min"}},
		{blast(&pb.Blast{DurationMin: 60, FirstDay: new(int32(2))}), "", []string{"blasts[0].first_day"}},
		{blast(&pb.Blast{DurationMin: 60, Closes: []string{"Botom"}}), "", []string{"blasts[0].closes[0]", `"Bottom"`}},
	} {
		t.Run(fmt.Sprint(i, c.reason), func(t *testing.T) {
			req := steepPit(t)
			c.change(req)
			_, err := rpc.Await(t.Context(), client.PlanQuarry, req, nil)
			refused(t, err, c.reason, c.says...)
		})
	}
}
