package table

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
)

type page struct {
	name string
	rows [][]any
}

// book writes a workbook through excelize, an independent implementation. finish may be nil.
func book(t *testing.T, finish func(*excelize.File) error, sheets ...page) []byte {
	t.Helper()
	f := excelize.NewFile()
	defer f.Close()
	err := f.SetSheetName("Sheet1", sheets[0].name)
	for _, s := range sheets {
		_, failure := f.NewSheet(s.name)
		err = errors.Join(err, failure)
		for i, row := range s.rows {
			err = errors.Join(err, f.SetSheetRow(s.name, fmt.Sprintf("A%d", i+1), &row))
		}
	}
	if finish != nil {
		err = errors.Join(err, finish(f))
	}
	var data bytes.Buffer
	if err := errors.Join(err, f.Write(&data)); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func formatted(from, to, code string) func(*excelize.File) error {
	return func(f *excelize.File) error {
		style, err := f.NewStyle(&excelize.Style{CustomNumFmt: &code})
		return errors.Join(err, f.SetCellStyle("S", from, to, style))
	}
}

var flowHeadings = []any{"destination", "cars"}

func TestCellsAreReadByTheirTypeAndFormat(t *testing.T) {
	for _, c := range []struct {
		rows   [][]any
		finish func(*excelize.File) error
		want   string
	}{
		{[][]any{flowHeadings, {"A", 1.234}, {"B", "2,5"}}, nil, "A=1.234 B=2.5"},
		{[][]any{flowHeadings, {"A", "1.234"}}, nil, "--decimal"},
		{[][]any{flowHeadings, {"A", 1234.56}}, formatted("B2", "B2", `#,##0 "cars"`), "A=1234.56"},
		{[][]any{flowHeadings, {450, 1}, {"007", 2}}, formatted("A2", "A2", "000000"), "000450=1 007=2"},
		{[][]any{flowHeadings, {"A", 1}, {nil, 2}}, func(f *excelize.File) error { return f.MergeCell("S", "A2", "A3") }, "A=1 A=2"},
		{[][]any{flowHeadings, {"A"}}, func(f *excelize.File) error { return f.SetCellFormula("S", "B2", "1+1") }, `row 2, "cars"`},
		{[][]any{flowHeadings, nil, {"A", 1}, {"B", 46095}}, formatted("B4", "B4", "dd.mmm"), `f row 4, "cars": "2026-03-14" is not a number`},
		{[][]any{flowHeadings, {nil, 1}}, func(f *excelize.File) error {
			return f.SetCellRichText("S", "A2", []excelize.RichTextRun{{Text: "Ки"}, {Text: "їв", Font: &excelize.Font{Bold: true}}})
		}, "Київ=1"},
	} {
		rows, message := flows(book(t, c.finish, page{"S", c.rows}), Options{}, limits.Default())
		if rows != c.want && (rows != "" || !strings.Contains(message, c.want)) {
			t.Errorf("%v: got %q with %q, want %q", c.rows, rows, message, c.want)
		}
	}
}

func TestAPercentCellIsAShareUnderAnyHeading(t *testing.T) {
	for _, title := range []string{"empty share", "empty share, %"} {
		data := book(t, formatted("A2", "A2", "0.0%"), page{"S", [][]any{{title}, {0.011}}})
		if got, err := numbers("empty_share", string(data), Options{}); err != nil || got[0] != 0.011 {
			t.Errorf("%s: got %v, %v", title, got, err)
		}
	}
}

func TestDatesInWorkbooks(t *testing.T) {
	in1904 := func(f *excelize.File) error {
		return errors.Join(f.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}), formatted("A2", "A2", "[$-422]d mmmm;@")(f))
	}
	for name, data := range map[string][]byte{
		"typed":       book(t, nil, page{"S", [][]any{{"when"}, {time.Date(2026, 3, 14, 14, 5, 0, 0, time.UTC)}}}),
		"from 1904":   book(t, in1904, page{"S", [][]any{{"when"}, {44633.586805556}}}),
		"two columns": book(t, formatted("B2", "B2", "h:mm"), page{"S", [][]any{{"date", "at"}, {46095, 0.586805556}}}),
	} {
		if got, err := times(data, Options{}, time.UTC); got != "2026-03-14 14:05:00" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestTheSheetIsChosen(t *testing.T) {
	notes := page{"Notes", [][]any{{"Counted in March"}, {"Stations", 2}}}
	may, june := page{"May", [][]any{flowHeadings, {"A", 5}}}, page{"June", [][]any{flowHeadings, {"A", 6}}}
	hideJune := func(f *excelize.File) error { return f.SetSheetVisible("June", false) }
	for _, c := range []struct {
		data              []byte
		sheet, rows, note string
	}{
		{book(t, nil, notes, may), "", "A=5", `of 2 sheets, read "May"`},
		{book(t, nil, may, page{"Flows", june.rows}), "", "A=6", `read "Flows"`},
		{book(t, hideJune, may, june), "", "A=5", ""},
		{book(t, nil, may, june), "", "", `any of the sheets "May", "June"; say which with --sheet`},
		{book(t, nil, may, june), "june", "A=6", ""},
		{book(t, nil, may, june), "2", "A=6", ""},
		{book(t, nil, may, june), "Jun", "", `did you mean "June"?`},
		{book(t, nil, notes, page{"B", [][]any{flowHeadings, {"A", 1}, {"B", "x"}}}), "", "", `f sheet "B" row 3, "cars"`},
	} {
		if rows, notes := flows(c.data, Options{Sheets: strings.Fields(c.sheet)}, limits.Default()); rows != c.rows || !strings.Contains(notes, c.note) {
			t.Errorf("got %q with %q, want %q with %q", rows, notes, c.rows, c.note)
		}
	}
}

// rawBook packs a workbook whose one sheet has the given XML, and says that it unpacks to declared bytes.
func rawBook(tb testing.TB, sheetXML io.Reader, declared uint64) []byte {
	tb.Helper()
	var packed, data bytes.Buffer
	packer, _ := flate.NewWriter(&packed, flate.BestSpeed)
	_, err := io.Copy(packer, sheetXML)
	err = errors.Join(err, packer.Close())
	archive := zip.NewWriter(&data)
	for name, content := range map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="S" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="1" Type="x/worksheet" Target="s.xml"/></Relationships>`,
	} {
		part, _ := archive.Create(name)
		_, failure := io.WriteString(part, content)
		err = errors.Join(err, failure)
	}
	part, _ := archive.CreateRaw(&zip.FileHeader{Name: "xl/s.xml", Method: zip.Deflate, CompressedSize64: uint64(packed.Len()), UncompressedSize64: declared})
	_, failure := part.Write(packed.Bytes())
	if err := errors.Join(err, failure, archive.Close()); err != nil {
		tb.Fatal(err)
	}
	return data.Bytes()
}

func sheetBook(tb testing.TB, xml string) []byte {
	tb.Helper()
	return rawBook(tb, strings.NewReader(xml), uint64(len(xml)))
}

const someRows = `<row><c t="inlineStr"><is><t>A</t></is></c><c><v>10</v></c></row><row r="5"><c r="A5" t="str"><f>X</f><v>B</v></c><c r="B5"><v>2E1</v></c></row>`

func TestHostileWorkbooksAreRefused(t *testing.T) {
	l := limits.Default()
	l.WorkbookBytes.Max = 1 << 20
	if rows, message := flows(sheetBook(t, someRows), Options{}, l); rows != "A=10 B=20" {
		t.Fatalf("a sound sheet gave %q with %q", rows, message)
	}
	padded := someRows + strings.Repeat(" ", 2<<20)
	for want, data := range map[string][]byte{
		"unpacked size in bytes":  sheetBook(t, padded),
		"not a valid zip file":    rawBook(t, strings.NewReader(padded), 1000),
		"table's size in bytes":   sheetBook(t, strings.Repeat(`<row><c r="XFD"><v>1</v></c></row>`, 100)),
		"unexpected EOF":          sheetBook(t, "<sheetData>"+someRows),
		"a text that it lacks":    sheetBook(t, `<row><c t="s"><v>7</v></c></row>`),
		"invalid character entit": sheetBook(t, `<!DOCTYPE a [<!ENTITY b "c">]><row><c><v>&b;</v></c></row>`),
		"merged cells overlap":    sheetBook(t, someRows+strings.Repeat(`<mergeCell ref="A1:A9"/>`, 9)),
	} {
		if rows, message := flows(data, Options{}, l); rows != "" || !strings.Contains(message, want) {
			t.Errorf("got %q with %q, want %q", rows, message, want)
		}
	}
}

// FuzzSheet changes a sheet's XML, which changes to a packed workbook would rarely reach.
func FuzzSheet(f *testing.F) {
	f.Add(someRows)
	f.Add(someRows + `<mergeCell ref="A1:A5"/><row><c t="b"><v>1</v></c><c t="e" s="1"><v>#N/A</v></c></row>`)
	l := limits.Default()
	l.WorkbookBytes.Max = 1 << 20
	f.Fuzz(func(t *testing.T, xml string) {
		if _, err := Read("f", sheetBook(t, xml), flowLayout, Options{}, l); err != nil && !fault.IsInput(err) {
			t.Errorf("the error is not the input's: %v", err)
		}
	})
}

// BenchmarkOversizedWorkbook refuses a workbook just past the default limit, and reports how many
// times longer it takes only to unpack it.
func BenchmarkOversizedWorkbook(b *testing.B) {
	l := limits.Default()
	spaces := strings.Repeat(" ", 1<<20)
	var parts []io.Reader
	for range l.WorkbookBytes.Max>>20 + 1 {
		parts = append(parts, strings.NewReader(spaces))
	}
	data := rawBook(b, io.MultiReader(parts...), uint64(len(parts))<<20)
	start := time.Now()
	archive, _ := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	part, _ := archive.Open("xl/s.xml")
	if _, err := io.Copy(io.Discard, part); err != nil {
		b.Fatal(err)
	}
	unpacking := time.Since(start)
	for b.Loop() {
		if _, message := flows(data, Options{}, l); !strings.Contains(message, "workbook_bytes") {
			b.Fatal(message)
		}
	}
	b.ReportMetric(unpacking.Seconds()/b.Elapsed().Seconds()*float64(b.N), "unpack/refuse")
}
