package quarry_test

import (
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/near"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

// troubledPit is [pit] with a junction on its trunk, frequent breakdowns, and a daily blast at East.
func troubledPit(t *testing.T) *pb.PlanQuarryRequest {
	t.Helper()
	req := pit(t)
	req.Sections[2].To, req.Sections[2].LengthM = "Junction", 2000
	req.Sections = append(req.Sections, &pb.Section{From: "Top", To: "Junction", LengthM: 2500})
	req.Simulation = parse(t, &pb.Simulation{}, `{"days": 40, "consists": 5,
		"excavator_breakdowns": {"between_h": 3, "repair_min": 50}, "consist_breakdowns": {"between_h": 3, "repair_min": 10},
		"blasts": [{"start_min": 200, "duration_min": 90, "closes": ["East"]}]}`)
	return req
}

func TestBreakdownsAndBlastsShowInTheDay(t *testing.T) {
	req := troubledPit(t)
	req.Year = &pb.Year{Reliability: new(0.95)}
	res := planned(t, serve(t), req)
	s := res.GetSimulated()
	minutes := map[pb.Activity]float64{}
	for _, part := range s.GetParts() {
		minutes[part.GetActivity()] = part.GetSimulatedMin()
	}
	near.Check(t, "the excavators' repairs", minutes[pb.Activity_ACTIVITY_WAITING_FOR_EXCAVATOR], 38*50.0/180, 2)
	running := minutes[pb.Activity_ACTIVITY_RUNNING_EMPTY] + minutes[pb.Activity_ACTIVITY_RUNNING_LOADED]
	near.Check(t, "the consists' repairs", minutes[pb.Activity_ACTIVITY_BROKEN_DOWN], running*10/180, 0.5)
	if blasts := s.GetSchedule().GetBlasts(); len(blasts) != 1 || blasts[0].GetToMin() != 290 || minutes[pb.Activity_ACTIVITY_WAITING_FOR_BLAST] == 0 {
		t.Errorf("the blasts are %v", blasts)
	}
	for _, step := range s.GetSchedule().GetSteps() {
		if step.GetActivity() == pb.Activity_ACTIVITY_LOADING && step.GetResource() == "East" && step.GetFromMin() < 289.99 && step.GetToMin() > 200.01 {
			t.Errorf("%v is in the blast", step)
		}
	}
	warned(t, res.GetWarnings(), "BLAST_NOT_CLEARED")
	warned(t, res.GetWarnings(), "ALLOWED_TWICE")
}

// positionAt returns where a train of the graph is at a time, if it is on the line then.
func positionAt(train *pb.GraphTrain, timeMin float64) (distanceM float64, onLine bool) {
	times, distances := train.GetTimesMin(), train.GetDistancesM()
	i, _ := slices.BinarySearch(times, timeMin)
	if i == 0 || i == len(times) {
		return 0, false
	}
	return distances[i-1] + (distances[i]-distances[i-1])*(timeMin-times[i-1])/(times[i]-times[i-1]), true
}

func TestTheTrainGraphAgreesWithTheHoldsOfTheTrack(t *testing.T) {
	req := troubledPit(t)
	req.TrainGraph = &pb.GraphLine{From: "East", To: "Dump"}
	res := planned(t, serve(t), req)
	g, holds := res.GetTrainGraph(), res.GetSimulated().GetSchedule().GetHolds()
	if points := g.GetPoints(); len(points) != 5 || points[2].GetName() != "Junction" || points[4].GetDistanceM() != 6000 {
		t.Fatalf("the points are %v", points)
	}
	// The trunk lies between 800 and 5,300 m. A consist is drawn on it exactly while it holds it.
	for timeMin := 30.5; timeMin < 690; timeMin++ {
		var drawn, holding []int32
		for _, train := range g.GetTrains() {
			if at, onLine := positionAt(train, timeMin); onLine && at > 800.001 && at < 5299.999 {
				drawn = append(drawn, train.GetConsist())
			}
		}
		for _, h := range holds {
			if h.GetResource() == "Bottom – Junction" && h.GetFromMin() < timeMin && timeMin < h.GetToMin() {
				holding = append(holding, h.GetConsist())
			}
		}
		if !slices.Equal(drawn, holding) {
			t.Fatalf("at %g min, %v are drawn on the trunk and %v hold it", timeMin, drawn, holding)
		}
	}
	for _, train := range g.GetTrains() {
		distances := train.GetDistancesM()
		if climbs := distances[len(distances)-1] > distances[0]; climbs != train.GetLoaded() {
			t.Errorf("%v runs the wrong way", train)
		}
	}
	checkMeets(t, g)
	if trunk := res.GetSections()[2]; trunk.GetTripsPerDay() != 36 || trunk.GetTonnesPerDay() != 36_000 || !(trunk.GetUseShare() > 0.5) {
		t.Errorf("the trunk's load is %v", trunk)
	}
}

// checkMeets looks for both consists of each meet at its place.
func checkMeets(t *testing.T, g *pb.TrainGraph) {
	t.Helper()
	if len(g.GetMeets()) < 20 {
		t.Fatalf("only %d meets on a busy single track", len(g.GetMeets()))
	}
	for _, m := range g.GetMeets() {
		here := 0
		for _, train := range g.GetTrains() {
			at, onLine := positionAt(train, m.GetTimeMin()-1e-6)
			if onLine && near.Equal(at, m.GetDistanceM(), 0.1) && (train.GetConsist() == m.GetStandingConsist() || train.GetConsist() == m.GetArrivingConsist()) {
				here++
			}
		}
		if here != 2 {
			t.Errorf("%d of the consists of %v are there", here, m)
		}
	}
}
