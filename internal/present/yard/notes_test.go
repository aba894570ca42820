package yard_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
)

func TestTheReadersNotesStandInTheReportAndTheWorkbook(t *testing.T) {
	const log, note = "time,cars\n2026-03-01 10:00,50\n2026-03-01 10:40,50\n2026-03-01 12:00,50\n2026-03-01 12:30,50\nTotal,200\n", "skipped the totals in row 6"
	page, book := filepath.Join(t.TempDir(), "fit.html"), filepath.Join(t.TempDir(), "fit.xlsx")
	summary := clitest.Succeed(t, log, "yard", "fit", "-", "--report", page, "--xlsx", book)
	if strings.Contains(summary, note) {
		t.Error("the summary repeats what standard error has")
	}
	if html, err := os.ReadFile(page); err != nil || !strings.Contains(string(html), note) {
		t.Errorf("the report lacks the note: %v", err)
	}
	workbook, err := excelize.OpenFile(book)
	if err != nil {
		t.Fatal(err)
	}
	defer workbook.Close()
	if rows, err := workbook.GetRows("Summary"); err != nil || !strings.Contains(fmt.Sprint(rows), note) {
		t.Errorf("the workbook lacks the note: %v %v", rows, err)
	}
}
