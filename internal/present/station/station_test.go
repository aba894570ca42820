package station_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
)

// mentions runs a simulation with both kinds of file, and looks for fragments in its summary and its report.
func mentions(t *testing.T, stdin, file string, fragments ...string) {
	t.Helper()
	page := filepath.Join(t.TempDir(), "report.html")
	summary := clitest.Succeed(t, stdin, "station", "simulate", file, "--report", page, "--xlsx", page+".xlsx")
	report, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	text := strings.Join(strings.Fields(summary), " ") + string(report)
	for _, fragment := range fragments {
		if !strings.Contains(text, fragment) {
			t.Errorf("the output lacks %q:\n%s", fragment, summary)
		}
	}
	if strings.Contains(text, "NaN") || strings.Contains(text, "%!") {
		t.Error("the output has a NaN or a broken format")
	}
}

func TestTheTimetableExampleNamesItsBottleneckAndItsCarsWithNoTrain(t *testing.T) {
	mentions(t, "", clitest.Example("station/timetable.yaml"),
		`The bottleneck is "Length of the timetable's trains"`, `No train takes 3.0 cars a day, for "Repair"`,
		"By the capacity method", "Parameter c, h", "How full the bowl tracks get")
}

func TestTablesAreReadAsAYardKeepsThem(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"in.csv":  "Train,Arrival,Block,Cars\n7,06:00,ASH,3\n7,06:00,ELM,1\n7,06:00,<b>,2\n",
		"out.csv": "Train,Destination,Scheduled Departure,Blocks\n8,Far yard,09:30:00,\"ASH, ELM\"\n,Repair,TBD,<b>\n",
	} {
		if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	mentions(t, "{inbound: in.csv, outbound: {trains: out.csv}}", "-", "a car stays 3.50 h", "No train takes 2.0 cars a day", "&lt;b&gt;")
}

func TestAReportSurvivesAStationInWhichNothingTakesTime(t *testing.T) {
	mentions(t, `{inbound: [{arrival: "00:00", block: A}], outbound: {full_train_cars: 1}, days: 1}`, "-", "a car stays 0.00 h")
}
