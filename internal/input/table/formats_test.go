package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
)

var keptLayout = Layout{Fields: []Field{
	{Name: "time", Kind: Time, Required: true}, {Name: "date", Kind: Date}, {Name: "name"},
	{Name: "cycle_min", Kind: Number}, {Name: "mass_t", Kind: Number}, {Name: "cars", Kind: Number, Whole: true},
}}

func kept(tb testing.TB, extension string) []byte {
	tb.Helper()
	data, err := os.ReadFile("testdata/kept." + extension)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// readKept spells every cell of a table in keptLayout, and its notices.
func readKept(data []byte, o Options, l limits.Set) (string, error) {
	t, err := Read("f", data, keptLayout, o, l)
	if err != nil {
		return "", err
	}
	times, err := t.Times(time.UTC, func(int) bool { return false })
	var text strings.Builder
	for row, at := range times {
		name, _ := t.Text(row, 2)
		fmt.Fprint(&text, at.Format("01-02T15:04 "), name)
		for field := 3; field < len(keptLayout.Fields); field++ {
			x, failure := t.Number(row, field)
			err = errors.Join(err, failure)
			fmt.Fprint(&text, " ", x)
		}
		text.WriteString("; ")
	}
	return text.String() + fmt.Sprint(t.Notices()), err
}

// LibreOffice is the independent implementation.
func TestOneWorkbookReadsAlikeInEveryFormat(t *testing.T) {
	for _, extension := range []string{"xlsx", "ods", "xls"} {
		got, err := readKept(kept(t, extension), Options{}, limits.Default())
		for _, want := range []string{
			"05-20T21:15 0031 128 61.5 57; 05-21T01:30 Схід 100 23 23; [", `read "Травень"`, "struck through in row 4", "hidden in row 3",
		} {
			if err != nil || !strings.Contains(got, want) {
				t.Errorf("%s: got %q, %v; want %q", extension, got, err, want)
			}
		}
		got, err = readKept(kept(t, extension), Options{Rows: map[string]string{"hidden": "left_out"}}, limits.Default())
		if err != nil || !strings.Contains(got, " 57; [") {
			t.Errorf("%s without its hidden row: got %q, %v", extension, got, err)
		}
	}
}

func TestSheetsAreJoined(t *testing.T) {
	data := book(t, nil,
		page{"May", [][]any{flowHeadings, {"A", 5}}},
		page{"Notes", [][]any{{"Counted by hand"}}},
		page{"June", [][]any{{"cars", "destination"}, {6, "B"}}},
	)
	for _, sheets := range [][]string{{"May", "June"}, {"1", "3", "may"}, {AllSheets}} {
		if rows, notes := flows(data, Options{Sheets: sheets}, limits.Default()); rows != "A=5 B=6" {
			t.Errorf("%v: got %q with %q", sheets, rows, notes)
		}
	}
}

func TestAnXLSTextRunsOnThroughFragmentsOfEitherWidth(t *testing.T) {
	r := biffRecord{data: []byte{0, 'K', 'y'}, more: [][]byte{{1, 0x57, 0x04, 0x32, 0x04}}}
	if got := r.text(4); got != "Kyїв" || r.short {
		t.Errorf("got %q", got)
	}
}

func odsBook(tb testing.TB, content string) []byte {
	tb.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	part, _ := archive.CreateHeader(&zip.FileHeader{Name: "content.xml"})
	_, err := io.WriteString(part, content)
	if err := errors.Join(err, archive.Close()); err != nil {
		tb.Fatal(err)
	}
	return data.Bytes()
}

const repeatedCells = `<table><table-row number-rows-repeated="9999999">
	<table-cell number-columns-repeated="999" value-type="float" value="1"/></table-row></table>`

func smallLimits() limits.Set {
	l := limits.Default()
	l.WorkbookBytes.Max = 1 << 18
	return l
}

func TestRepeatsCannotBlowUpASmallODS(t *testing.T) {
	if _, err := readKept(odsBook(t, repeatedCells), Options{}, smallLimits()); !strings.Contains(fmt.Sprint(err), "workbook_bytes") {
		t.Errorf("got %v", err)
	}
}

func checkBlame(t *testing.T, data []byte) {
	t.Helper()
	if _, err := readKept(data, Options{}, smallLimits()); err != nil && !fault.IsInput(err) {
		t.Errorf("the error is not the input's: %v", err)
	}
}

func FuzzODS(f *testing.F) {
	f.Add(string(kept(f, "fods")))
	f.Add(repeatedCells)
	f.Fuzz(func(t *testing.T, content string) { checkBlame(t, odsBook(t, content)) })
}

func FuzzXLS(f *testing.F) {
	f.Add(kept(f, "xls"))
	f.Fuzz(checkBlame)
}
