package table

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

var flowLayout = Layout{Sheets: []string{"flows"}, Key: "destination", Fields: []Field{
	{Name: "destination", Required: true, Headings: []string{"призначення"}},
	{Name: "cars", Kind: Number, Required: true, Adds: true, Headings: []string{"кількість вагонів"}},
}}

// flows reads a table, and returns its rows as "A=1 B=2" with its notes, or its error.
func flows(data []byte, o Options, l limits.Set) (rows, notes string) {
	t, err := Read("f", data, flowLayout, o, l)
	if err != nil {
		return "", err.Error()
	}
	var pairs []string
	for row := range t.Len() {
		name, _ := t.Text(row, 0)
		cars, err := t.Number(row, 1)
		if err != nil {
			return "", err.Error()
		}
		pairs = append(pairs, fmt.Sprintf("%s=%v", name, cars))
	}
	for _, n := range t.Notices() {
		notes += n.Message + "\n"
	}
	return strings.Join(pairs, " "), notes
}

func TestOrdinaryFilesReadAlike(t *testing.T) {
	for text, note := range map[string]string{
		"destination,cars\nA,10\nB,20\n":                                       "",
		"\ufeffDESTINATION ;Cars\r\nA;10\r\n\r\n B ;20\r\n;\r\n":               "",
		"cars\tdestination\r10\tA\r20\tB":                                      "",
		"sep=:\ndestination:cars\nA:10\nB:20":                                  "",
		"| destination | cars |\n|---|---|\n| A | 10 |\n| B | 20 |":            "",
		"```csv\n\"destination\", \"cars\"\n\"A\", \"10\"\n=\"B\",20\n```":     "",
		"Призначення;Вагонів, кількість\nA;10\nB;20":                           "",
		"Призначення;К-сть вагонiв, шт\nA;10\nB;20":                            "",
		"Flows, March\n\nExported,2026-03-01\ndestination,cars\nA,10\nB,20":    "skipped the titles in rows 1, 3",
		"Cars\nZiel;Wagen\nA;10\nB;20":                                         `by content, took "Ziel" as destination, "Wagen" as cars`,
		"Ziel;Wagen;p\nA;10;0,1\nB;20;0,2":                                     `ignored "p"`,
		"A,10\nB,20":                                                           "took column A as destination, column B as cars",
		"destination,cars,remark\nA,10,x\nB,20,":                               `ignored "remark"`,
		"destination,cars\nA,10\nB,20\nTotal,30":                               "skipped the totals in row 4",
		"destination,cars\nA,10\nРазом по A:,10\nB,20\nУсього,30\nSigned: N.N": "skipped the remarks in row 6",
		"destination,cars\nA,10\nB,20\n,30":                                    "skipped the totals in row 4",
		"destination,cars\nA,10\nB,20\n\nSource: our count":                    "skipped the remarks in row 5",
		"destination,cars\nA,10\ndestination,cars\nB,20":                       "the headings in row 3",
		"destination,cars\n,pcs\nA,10\nB,20":                                   "read the headings in rows 1, 2",
		"n,destination,cars\n1,2,3\n1,A,10\n2,B,20":                            "read the headings in rows 1, 2",
		"Place,Traffic\ndestination,cars\nA,10\nB,20":                          "read the headings in rows 1, 2",
		"призначення,вагонів,\n,кількість,частка\nA,10,0.3\nB,20,0.7":          `ignored "вагонів частка"`,
	} {
		rows, notes := flows([]byte(text), Options{}, limits.Default())
		if rows != "A=10 B=20" || !strings.Contains(notes, note) || note == "" && notes != "" {
			t.Errorf("%q: got %q with %q, want the note %q", text, rows, notes, note)
		}
	}
}

func TestRowsThatLookOddAreKept(t *testing.T) {
	for text, want := range map[string]string{
		"destination,cars\nTotal Energies,10\nСуми,20":        "Total Energies=10 Суми=20",
		"destination,cars,c\nA,1,oil\nTotal,2,oil":            "A=1 Total=2",
		"destination,cars\n00450,10\n'=A1,20\n'A,5":           "00450=10 =A1=20 'A=5",
		"destination\tcars\n\"Азот\" ПАТ\t1\nПАТ \"Азот\"\t2": `"Азот" ПАТ=1 ПАТ "Азот"=2`,
		"destination,cars\nЛьвi\u0308в\x00,1":                 "Львïв=1",
	} {
		if rows, notes := flows([]byte(text), Options{}, limits.Default()); rows != want {
			t.Errorf("%q: got %q with %q, want %q", text, rows, notes, want)
		}
	}
}

func TestRefusalsNameThePlaceAndTheCure(t *testing.T) {
	for text, want := range map[string]string{
		" \n":                                                  "f: the table is empty",
		"destination,cars\n":                                   "no rows of data",
		"destination,cars\nA,n/a\nB,20":                        `f row 2, "cars": "n/a" is not a number`,
		"destination,cars\nA,10\nB":                            `f row 3, "cars"`,
		"destination,cars\n\"A\na\",10\nB,x":                   `f row 4, "cars"`,
		"destination,cars\n\"A,10\nB,20":                       "f row 2: a quotation mark is opened and never closed",
		"destination,cars\n\"A,10\nB,20\n\"C\",1":              "f row 2: a quotation mark is opened and never closed",
		"destination,cars,cars\nA,1,2":                         `cars could be any of the columns B ("cars"), C ("cars"); say which with --column cars=LETTER`,
		"destination,May,June\nA,1,2":                          "--column cars=LETTER+LETTER",
		"destination,x\nA,a":                                   `no column has cars among "destination", "x"`,
		"\xd0\xcf\x11\xe0\xa1\xb1":                             "save it again as .xlsx",
		"PK\x03\x04 cut short":                                 "the workbook is damaged",
		"destination,cars\n" + strings.Repeat(",", maxColumns): "more than 16384 columns",
	} {
		if rows, message := flows([]byte(text), Options{}, limits.Default()); rows != "" || !strings.Contains(message, want) {
			t.Errorf("%.60q: got %q with %q, want %q", text, rows, message, want)
		}
	}
}

func TestColumnsAreGivenByHeadingLetterOrNumber(t *testing.T) {
	const text = "destination,cars,June 2026\nA,1,2"
	for _, name := range []string{"june 2026", "C", "c", "3"} {
		if rows, notes := flows([]byte(text), Options{Columns: map[string]string{"cars": name}}, limits.Default()); rows != "A=2" {
			t.Errorf("%s: got %q with %q", name, rows, notes)
		}
	}
	if _, message := flows([]byte(text), Options{Columns: map[string]string{"cars": "Juni 2026"}}, limits.Default()); !strings.Contains(message, `did you mean "June 2026"?`) {
		t.Errorf("got %q", message)
	}
}

func TestTheRowLimitIsExact(t *testing.T) {
	l := limits.Default()
	l.TableRows.Max = 3
	for n, refused := range map[int]bool{3: false, 4: true, 1000: true} {
		_, message := flows([]byte("Title\ndestination,cars\n"+strings.Repeat("A,1\n", n)), Options{}, l)
		if strings.Contains(message, "table_rows") != refused {
			t.Errorf("%d rows: got %q", n, message)
		}
	}
}

// encoding/csv is the independent implementation.
func TestWhatEncodingCSVWritesIsSplitBack(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		records := rapid.SliceOfN(rapid.SliceOfN(rapid.StringMatching(`[aї,;" \t\n]{0,6}`), 2, 4), 1, 5).Draw(t, "records")
		separator := rapid.SampledFrom([]byte(separators)).Draw(t, "separator")
		var text bytes.Buffer
		w := csv.NewWriter(&text)
		w.Comma = rune(separator)
		if err := w.WriteAll(records); err != nil {
			t.Fatal(err)
		}
		s := scanner{rest: text.String(), separator: separator}
		for _, record := range records {
			cells, err := s.record()
			if err != nil || len(cells) != len(record) {
				t.Fatalf("got %v, %v; want %q", cells, err, record)
			}
			for i, c := range cells {
				if c.text != record[i] {
					t.Fatalf("got %q, want %q", c.text, record[i])
				}
			}
		}
	})
}

func TestAFieldsOwnNameBeatsAHeadingThatMeansTheSame(t *testing.T) {
	layout := Layout{Fields: []Field{{Name: "retarder"}, {Name: "retarder_count", Kind: Number}}}
	table, err := Read("f", []byte("retarder_count,retarder\n2,KZ-5\n"), layout, Options{}, limits.Default())
	if err != nil {
		t.Fatal(err)
	}
	name, _ := table.Text(0, 0)
	if count, err := table.Number(0, 1); name != "KZ-5" || count != 2 || err != nil {
		t.Errorf("got %q, %v, %v", name, count, err)
	}
}
