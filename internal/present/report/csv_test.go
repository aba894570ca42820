package report_test

import (
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/present/report"
)

func TestCSVKeepsTextFromBecomingAFormula(t *testing.T) {
	table := report.Table{Columns: []string{"name", "mass_t"}}
	table.Add(report.String("=1+1"), report.Number(-1234.56, 1))
	table.Add(report.String(" @SUM(A1)"), report.Int(4))
	table.Add(report.String("Port, east-2"))
	var out strings.Builder
	if err := table.WriteCSV(&out); err != nil {
		t.Fatal(err)
	}
	if want := "name,mass_t\n'=1+1,-1234.56\n' @SUM(A1),4\n\"Port, east-2\",\n"; out.String() != want {
		t.Errorf("got %q, want %q", out.String(), want)
	}
}
