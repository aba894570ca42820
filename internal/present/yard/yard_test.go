package yard_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// page runs a command with both kinds of file, and returns its summary and its report.
func page(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	html := filepath.Join(t.TempDir(), "report.html")
	summary := clitest.Succeed(t, stdin, append(args, "--report", html, "--xlsx", html+".xlsx")...)
	report, err := os.ReadFile(html)
	if err != nil {
		t.Fatal(err)
	}
	return summary + string(report)
}

func mentions(t *testing.T, text string, fragments ...string) {
	t.Helper()
	for _, fragment := range fragments {
		if !strings.Contains(text, fragment) {
			t.Errorf("the output lacks %q", fragment)
		}
	}
	if strings.Contains(text, "NaN") || strings.Contains(text, "%!") {
		t.Error("the output has a NaN or a broken format")
	}
}

func TestFitReportsTheExampleLogsPattern(t *testing.T) {
	mentions(t, page(t, "", "yard", "fit", clitest.Example("yard/arrivals.csv")),
		"459 trains arrive 43.950 min apart", "The rate varies by hour.", "Arrivals through the day", "Gamma, shape")
}

func TestSimulationReportsWhatEngineersRead(t *testing.T) {
	example := clitest.Example("yard/simulate.yaml")
	mentions(t, page(t, "", "yard", "simulate", example),
		"Waiting for a crew", "Queue lengths", "A day by track", "Track 5", "Hump closed", "3 or more", "each Wednesday from 10:00 for 120 min")
	mentions(t, page(t, "", "yard", "simulate", example, "--arrivals", clitest.Example("yard/arrivals.csv")),
		"Gamma with a profile, fitted to the log", "from the log")
}

const bare = "yard: {cars_per_train: 50, regimes: [{name: <b>usual, hump_time_min: 15}], %s}"

func TestReplayDrawsItsBusiestDay(t *testing.T) {
	request := fmt.Sprintf(bare, `inspection: {time_min: 200}, arrivals: {log_use: replay, log: [
		{time: "2026-03-02T10:00:00Z"}, {time: "2026-03-04T10:00:00Z", train_number: "2041"}, {time: "2026-03-04T10:05:00Z"}]}`)
	mentions(t, page(t, request, "yard", "simulate", "-"), "most arrivals, 2026-03-04", ">2041<", "Track 2", "&lt;b&gt;usual", "about 2.")
}

func TestReportsSurviveTheBarestRequests(t *testing.T) {
	mentions(t, page(t, fmt.Sprintf(bare, "arrivals: {mean_interval_min: 60, variation: 0}")+"\ntimeline_days: 0", "yard", "simulate", "-"), "Evenly spaced")
	mentions(t, page(t, fmt.Sprintf(bare, "tracks: 1, arrivals: {mean_interval_min: 10}")+"\ndays: 20", "yard", "capacity", "-"),
		"already holds more than 5%", "the hump is overloaded")
	mentions(t, page(t, `log: [{time: "2026-03-02T10:00:00Z"}, {time: "2026-03-02T11:00:00Z"}, {time: "2026-03-02T12:00:00Z"}]`, "yard", "fit", "-"),
		"too few different intervals")
}

func TestOverloadIsBadInput(t *testing.T) {
	clitest.Run(t, fmt.Sprintf(bare, "arrivals: {mean_interval_min: 10}"), "yard", "simulate", "-").Refused(t, "its load is 1.50", "96.0 trains a day")
}

func TestStationXHasThePapersLimits(t *testing.T) {
	var r pb.AssessCapacityResult
	clitest.JSON(t, &r, "", "yard", "capacity", clitest.Example("yard/station-x.yaml"))
	var got []string
	for _, p := range r.GetProcesses() {
		got = append(got, fmt.Sprint(p.GetCapacityTrainsPerDay(), " ", p.GetLimitingElement()))
	}
	if want := "80 Odd hump neck, 69 Even hump neck, 90 Odd hump, 96 Even hump"; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCapacityReportSetsTheSimulationBesideTheCalculation(t *testing.T) {
	example, err := os.ReadFile(clitest.Example("yard/capacity.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	mentions(t, page(t, string(example)+"days: 30\nreplications: 4\n", "yard", "capacity", "-"),
		"Receiving can pass 54 trains a day", "54, limiting", "3 5 7 9 11", "starts to hold more than 5%", "Trains held as the traffic grows")
}
