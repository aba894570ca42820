package trainsets_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// Its destinations are what a spreadsheet would take for a formula, a number and two cells.
const awkward = `
flows:
  - {destination: "=1+1", cars_per_month: 500, cargo: empty}
  - {destination: "007", cars_per_month: 400, cargo: liquid}
  - {destination: "Порт, схід", cars_per_month: 300}
max_cars_per_train: 25
`

func TestExportsFeedTheOtherCommandsUnchanged(t *testing.T) {
	csv, xlsx := filepath.Join(t.TempDir(), "trains.csv"), filepath.Join(t.TempDir(), "trains.xlsx")
	var day trainsetsv1.GenerateTrainSetResponse
	clitest.JSON(t, &day, awkward, "trainsets", "generate", "-", "--csv", csv, "--xlsx", xlsx)
	if text, err := os.ReadFile(csv); err != nil || !strings.Contains(string(text), ",'=1+1,") {
		t.Fatalf("the formula is not guarded: %s, %v", text, err)
	}
	hump, err := os.ReadFile(clitest.Example("hump/simulate.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	var humped [2]humpsimv1.SimulateHumpResult
	for i, file := range []string{csv, xlsx} {
		for _, train := range day.GetTrains() {
			var plan trainsetsv1.PlanFormationResponse
			clitest.JSON(t, &plan, "train_number: "+train.GetTrainNumber(), "formation", "plan", "-", "--trains", file)
			if !proto.Equal(plan.GetTrain(), train) {
				t.Errorf("%s: planned %v, but generated %v", file, plan.GetTrain(), train)
			}
		}
		clitest.Succeed(t, "", "formation", "plan", file)
		clitest.JSON(t, &humped[i], strings.ReplaceAll(string(hump), "random_trains:", "#"), "hump", "simulate", "-", "--trains", file)
	}
	if humped[0].GetTrains() != 2 || humped[0].GetRegimes()[0].GetCarsPerTrain() != 23 || !proto.Equal(&humped[0], &humped[1]) {
		t.Errorf("humped %v and %v", &humped[0], &humped[1])
	}
}

func TestAnExportedChainGeneratesLikeItsRecords(t *testing.T) {
	consists, chain := clitest.Example("trainsets/consists.csv"), filepath.Join(t.TempDir(), "chain.csv")
	if summary := clitest.Succeed(t, "", "trainsets", "fit", consists, "--csv", chain); !strings.Contains(summary, "Trains: 4.") {
		t.Errorf("summary: %s", summary)
	}
	var fitted, given trainsetsv1.GenerateTrainSetResponse
	clitest.JSON(t, &fitted, "train_lengths: [40]", "trainsets", "generate", "-", "--consists", consists)
	clitest.JSON(t, &given, "train_lengths: [40]", "trainsets", "generate", "-", "--transitions", chain)
	same := func(a, b *typev1.Car) bool { return a.GetDestination() == b.GetDestination() }
	if !slices.EqualFunc(given.GetTrains()[0].GetCars(), fitted.GetTrains()[0].GetCars(), same) {
		t.Errorf("got %v, want the order of %v", given.GetTrains(), fitted.GetTrains())
	}
}

func TestExamplesAndEarlyStopsAreReported(t *testing.T) {
	for _, c := range []struct{ stdin, file, want string }{
		{"", clitest.Example("trainsets/generate.yaml"), "The design day has 400 cars in 8 trains."},
		{"", clitest.Example("trainsets/records.yaml"), "The chain gave 600 cars in 12 trains."},
		{awkward + "last_stage: daily_cars", "-", "The design day has 46 cars."},
		{awkward + "last_stage: train_cuts\nmean_cuts: 9", "-", "should have 9.0 cuts"},
	} {
		page := filepath.Join(t.TempDir(), "report.html")
		summary := clitest.Succeed(t, c.stdin, "trainsets", "generate", c.file, "--report", page)
		if html, err := os.ReadFile(page); err != nil || !strings.Contains(summary, c.want) || !strings.Contains(string(html), c.want) {
			t.Errorf("want %q, got %s, %v", c.want, summary, err)
		}
	}
}

func TestARefusalNamesTheLine(t *testing.T) {
	clitest.Run(t, strings.Replace(awkward, "007", "=1+1", 1), "trainsets", "generate", "-").Refused(t, "line 4", "has a flow already")
}
