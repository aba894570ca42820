package stationplan_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
	pb "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

func contains(t *testing.T, text string, fragments ...string) {
	t.Helper()
	text = strings.Join(strings.Fields(text), " ")
	for _, fragment := range fragments {
		if !strings.Contains(text, fragment) {
			t.Errorf("the output lacks %q:\n%.3000s", fragment, text)
		}
	}
}

func TestAPlansWorkbookCanBeEditedAndReadBack(t *testing.T) {
	example := clitest.Example("timetable/station.yaml")
	page, book := filepath.Join(t.TempDir(), "plan.html"), filepath.Join(t.TempDir(), "plan.xlsx")
	contains(t, clitest.Succeed(t, "", "station", "plan", example, "--report", page, "--xlsx", book),
		"cannot be made: 1.", "Bowl tracks needed: 3. That is proven", `70 "Hump" must wait until 2026-03-03 14:00`, "Tracks against shifts")
	source, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	contains(t, string(source), "<svg", "Bowl, track 3", "Shift 0, Yard crew")

	var checked pb.CheckStationPlanResponse
	clitest.JSON(t, &checked, "", "station", "check", example, "--tasks", book)
	workbook, err := excelize.OpenFile(book)
	if err != nil {
		t.Fatal(err)
	}
	defer workbook.Close()
	others := slices.DeleteFunc(workbook.GetSheetList(), func(name string) bool { return !strings.HasPrefix(name, "Shift ") })
	if !checked.GetValid() || len(others) != int(checked.GetSummary().GetShifts()) {
		t.Errorf("conflicts %v, and the shifts' sheets %q", checked.GetConflicts(), others)
	}

	var replanned pb.PlanStationResult
	clitest.JSON(t, &replanned, "", "station", "plan", example, "--fixed", book)
	if got, want := replanned.GetSummary().GetMeanDwellMin(), checked.GetSummary().GetMeanDwellMin(); got != want {
		t.Errorf("with every task fixed the dwell is %v min, want %v", got, want)
	}

	// A spreadsheet makes a typed time a number of days: this is 2026-03-02 04:30.
	style, _ := workbook.NewStyle(&excelize.Style{NumFmt: 22})
	_ = workbook.SetCellValue("tasks", "C2", 46083.1875)
	_ = workbook.SetCellStyle("tasks", "C2", "C2", style)
	if err := workbook.Save(); err != nil {
		t.Fatal(err)
	}
	contains(t, clitest.Succeed(t, "", "station", "check", example, "--tasks", book),
		"The plan does not work", `Receiving 2026-03-02 04:30 2401 2026-03-02 "Inspect" starts 40 min before the train arrives.`)
}
