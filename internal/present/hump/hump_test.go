package hump_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

// present runs a command with every kind of output, and returns its summary and its report.
func present(t *testing.T, stdin string, args ...string) (summary, page string) {
	t.Helper()
	html := filepath.Join(t.TempDir(), "report.html")
	summary = clitest.Succeed(t, stdin, append(append([]string{"hump"}, args...), "--report", html, "--xlsx", html+".xlsx")...)
	data, err := os.ReadFile(html)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(summary), " "), string(data)
}

func has(t *testing.T, text string, fragments ...string) {
	t.Helper()
	for _, fragment := range fragments {
		if !strings.Contains(text, fragment) {
			t.Errorf("%q is missing from %.600s", fragment, text)
		}
	}
}

func TestEachExampleAnswersInWordsAndDrawsItsCharts(t *testing.T) {
	for _, c := range []struct {
		verb, file, answer string
		charts             []string
	}{
		{"simulate", "simulate", "The cheapest safe regime is low 1.5", []string{"What a train costs", "Profile and energy heights"}},
		{"simulate", "own", "The cheapest safe regime is works", []string{"Notch during the push", "The bowl afterwards"}},
		{"plan", "plan", "must not be humped (1), at 6 min each", []string{"Intervals at the dividing switches", "Speed of each cut", "Time of each cut", "Speed during the push"}},
		{"check", "check", "The hump passes all 26 checks.", []string{"Height that the bad runner needs", "intervals at the switches"}},
	} {
		summary, page := present(t, "", c.verb, clitest.Example("hump/"+c.file+".yaml"))
		has(t, summary, c.answer)
		has(t, page, c.charts...)
	}
}

func TestTheThesisExperimentHasTheSignsOfTheThesis(t *testing.T) {
	var result humpsimv1.CompareCrestsResult
	clitest.JSON(t, &result, "", "hump", "compare", clitest.Example("hump/thesis.yaml"))
	low := result.GetChanges()[0]
	if len(result.GetCases()) != 12 || !(low.GetFuelShare() < 0) || !(low.GetReachShare() < 0) || !(low.GetIntervalS() < 0) || !(low.GetGapsShare() > 0) {
		t.Errorf("%d cases, with the change %v", len(result.GetCases()), low)
	}
}

func TestTheRouteTableIsTheRouteOfTheFirstExample(t *testing.T) {
	var (
		inline humpsimv1.SimulateHumpResult
		table  humpsimv1.CheckHumpResponse
	)
	clitest.JSON(t, &inline, "", "hump", "simulate", clitest.Example("hump/simulate.yaml"))
	clitest.JSON(t, &table, "", "hump", "check", clitest.Example("hump/check.yaml"))
	if !proto.Equal(inline.GetAssumptions().GetHump(), table.GetAssumptions().GetHump()) {
		t.Error("the humps differ")
	}
}

// bare has one track and no retarders.
const bare = `
hump:
  crests:
    - {name: "<b>a", approach: [{length_m: 50, rise_permille: 30}], descent: [{length_m: 30, grade_permille: 30}]}
    - {name: b, approach: [{length_m: 50, rise_permille: 9}], descent: [{length_m: 30, grade_permille: 2}]}
  route: [{length_m: 300, grade_permille: 1}]
`

func TestTheSmallestRequestsStillGiveReports(t *testing.T) {
	for _, c := range []struct{ verb, more, answer string }{
		{"simulate", "regimes: [{speed_m_s: 1}]\ntrains: [{cars: [{no_hump: true}]}]\ndetail: trace", "No rates were given"},
		{"simulate", "regimes: [{speed_m_s: 3}]\ntrains: [{cars: [{gross_mass_t: 90}]}]\nsafety: {max_hard_coupling_share: 0.001}\nweather: {wind_speed_m_s: 15, wind_angle_deg: 180}\ndetail: programme", "No regime keeps to the safety limits"},
		{"plan", "trains: [{cars: [{no_hump: true}]}]", "Varying the speed gains nothing"},
		{"plan", "random_trains: {count: 2, cars: 1}", "Over 2 trains"},
		{"check", "weathers: [{}]", "Grades at the crest, crest <b>a: misses by 5.00 ‰ (the summit)"},
		{"compare", "weathers: [{}]\nspeeds_m_s: [1]\nrandom_trains: {count: 1, cars: 1}", "crest b differs from crest <b>a"},
	} {
		summary, page := present(t, bare+c.more, c.verb, "-")
		has(t, summary, c.answer)
		if strings.Contains(page, "<b>a") || strings.Contains(page, "NaN") {
			t.Errorf("%s: the page has a user's markup, or a NaN", c.verb)
		}
	}
}

func TestTrainsComeFromATable(t *testing.T) {
	var result humpsimv1.SimulateHumpResult
	clitest.JSON(t, &result, bare+"regimes: [{speed_m_s: 1}]", "hump", "simulate", "-", "--trains", clitest.Example("hump/consist.csv"))
	if cars := result.GetRegimes()[0].GetCarsPerTrain(); cars != 56 {
		t.Errorf("%g cars", cars)
	}
}

func TestBadInputAndAnImpossibleTrainAreRefused(t *testing.T) {
	clitest.Run(t, bare+"regimes: [{crest: c, speed_m_s: 1}]\nrandom_trains: {count: 1}", "hump", "simulate", "-").Refused(t, "regimes[0].crest", `no crest is named "c"`)
	clitest.Run(t, bare+"random_trains: {count: 1, cars: 400}", "hump", "plan", "-").Refused(t, "the ChME3 stalls", "kN")
}

func TestTrainsFlagReplacesTheRequestsRandomTrains(t *testing.T) {
	var result humpsimv1.SimulateHumpResult
	clitest.JSON(t, &result, "", "hump", "simulate", clitest.Example("hump/simulate.yaml"), "--trains", clitest.Example("hump/consist.csv"))
	if result.GetTrains() != 1 {
		t.Errorf("%d trains were humped, want the one in the table", result.GetTrains())
	}
}
