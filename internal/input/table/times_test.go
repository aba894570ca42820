package table

import (
	"strings"
	"testing"
	"time"
	_ "time/tzdata"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

var timeLayout = Layout{Fields: []Field{{Name: "time", Kind: Time, Required: true}, {Name: "date", Kind: Date}}}

// times reads a table's times, and spells them in UTC.
func times(data []byte, o Options, zone *time.Location) (string, error) {
	t, err := Read("t.csv", data, timeLayout, o, limits.Default())
	if err != nil {
		return "", err
	}
	instants, err := t.Times(zone, func(int) bool { return false })
	var spelled []string
	for _, at := range instants {
		spelled = append(spelled, at.UTC().Format("2006-01-02 15:04:05.999"))
	}
	return strings.Join(spelled, ", "), err
}

func TestSpellingsOfOneTime(t *testing.T) {
	for _, text := range []string{
		"2026-03-14 14:05", "2026-03-14T14:05:00Z", "2026-03-14T16:05:00+02:00", "2026-03-14 09:05:00 -0500", "2026-03-14 14:05:00.000 UTC",
		"2026/03/14 14:05", "2026.03.14 14:05", "14.03.2026 14:05", "14.03.26 14:05", "14.03.2026 14.05", "14.03.2026 14-05", "14/03/2026 14h05",
		"3/14/2026 2:05 PM", "3/14/26 2:05:00\u202fpm", "14-03-2026 14:05", "14 Mar 2026 14:05", "14-Mar-26 14:05", "March 14th, 2026 at 2:05 p.m.",
		"Sat, 14 Mar 2026 14:05:00 GMT", "14 березня 2026 р. 14:05", "14 марта 2026 г., 14:05", "14 mars 2026 14:05", "14. März 2026 14:05",
		"14:05 14.03.2026", "20260314T140500Z", "202603141405", "46095.586805556", "46095,586805556",
	} {
		if got, err := times([]byte("n;time\na;"+text), Options{}, time.UTC); got != "2026-03-14 14:05:00" {
			t.Errorf("%q: got %q, %v", text, got, err)
		}
	}
	for _, row := range []string{
		"14.03.2026;14:05", "2026-03-14 00:00:00;14:05:00", "46095;0,586805556", "20260314;1405", "14/03/2026;14.05", "14 Mar 2026;2:05 PM",
	} {
		if got, err := times([]byte("date;time\n"+row), Options{}, time.UTC); got != "2026-03-14 14:05:00" {
			t.Errorf("%q: got %q, %v", row, got, err)
		}
	}
}

func TestTimes(t *testing.T) {
	kyiv, _ := time.LoadLocation("Europe/Kyiv")
	for _, c := range []struct {
		text    string
		options Options
		zone    *time.Location
		want    string
	}{
		{"time\n01/02/2026 10:00\n13/02/2026 10:00", Options{}, time.UTC, "2026-02-01 10:00:00, 2026-02-13 10:00:00"},
		{"time\n01/02/2026 10:00\n01/13/2026 10:00", Options{}, time.UTC, "2026-01-02 10:00:00, 2026-01-13 10:00:00"},
		{"time\n01.02.2026 10:00", Options{}, time.UTC, "2026-02-01 10:00:00"},
		{"time\n01/02/2026 10:00", Options{DateOrder: MonthFirst}, time.UTC, "2026-01-02 10:00:00"},
		{"time\n26/02/01 10:00", Options{DateOrder: YearFirst}, time.UTC, "2026-02-01 10:00:00"},
		{"time\n01/02/2026 10:00", Options{}, time.UTC, `row 2, "time": "01/02/2026 10:00" could have the day or the month first, and no other date tells; give --date-order`},
		{"time\n13/02/2026 10:00\n02/14/2026 10:00", Options{}, time.UTC, "has the month first, but"},
		{"time\n2026-02-30 10:00", Options{}, time.UTC, "not a date in the calendar"},
		{"time\n2026-02-01 10:00\n2026-02-01 25:00", Options{}, time.UTC, `row 3, "time": "2026-02-01 25:00" is not a date or time`},
		{"time\n2026-02-01 10:00\n2026-02-02", Options{}, time.UTC, "2026-02-01 10:00:00, 2026-02-02 00:00:00"},
		{"time\n2026-02-01\n2026-02-02", Options{}, time.UTC, "no column has times"},
		{"time\n10:00\n11:00", Options{}, time.UTC, "2001-01-01 10:00:00, 2001-01-01 11:00:00"},
		{"date,time\n2026-02-01,10:00\n,24:00", Options{}, time.UTC, "2026-02-01 10:00:00, 2026-02-02 00:00:00"},
		{"date,time\n2026-02-01,0.30\n2026-02-01,14.05", Options{}, time.UTC, "2026-02-01 00:30:00, 2026-02-01 14:05:00"},
		{"date,time,n\n2026-02-01,10:00,1\n2026-02-01,,2", Options{}, time.UTC, `row 3, "time": the cell is empty`},
		{"a,b,c\n44951,46054,10:00\n44953,46054,11:00", Options{}, time.UTC, "2026-02-01 10:00:00, 2026-02-01 11:00:00"},
		{"a,b\n44951,10:00\n44953,11:00", Options{}, time.UTC, "2001-01-01 10:00:00, 2001-01-01 11:00:00"},
		{"time\n2026-03-29 02:30\n2026-03-29 04:30\n2026-03-29 04:30Z", Options{}, kyiv, "2026-03-29 00:30:00, 2026-03-29 01:30:00, 2026-03-29 04:30:00"},
		{"time\n2026-03-29 03:30", Options{}, kyiv, "the clocks in Europe/Kyiv skipped 2026-03-29 03:30"},
		{"time\n2026-10-25 03:40\n2026-10-25 03:10\n2026-10-25 03:50", Options{}, kyiv, "2026-10-25 00:40:00, 2026-10-25 01:10:00, 2026-10-25 01:50:00"},
	} {
		got, err := times([]byte(c.text), c.options, c.zone)
		if got != c.want && (err == nil || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%q: got %q, %v; want %q", c.text, got, err, c.want)
		}
	}
}

// The standard library's formatting is the independent implementation.
func TestAnyTimeIsReadBack(t *testing.T) {
	dates := []string{"2006-01-02", "02.01.2006", "2.1.06", "02/01/2006", "2 Jan 2006", "January 2, 2006", "Mon 02-Jan-06", "20060102"}
	clocks := []string{"15:04:05", "3:04:05 PM", "15:04:05Z07:00", "15:04:05 -0700"}
	seeded.Check(t, func(t *rapid.T) {
		want := time.Unix(rapid.Int64Range(1e9, 3e9).Draw(t, "instant"), 0).UTC()
		zone := time.FixedZone("", 900*rapid.IntRange(-48, 52).Draw(t, "quarters"))
		text := want.In(zone).Format(rapid.SampledFrom(dates).Draw(t, "date") + " " + rapid.SampledFrom(clocks).Draw(t, "clock"))
		got, err := times([]byte("n;time\na;"+text+"\nb;2026-01-01 10:00Z"), Options{DateOrder: DayFirst}, zone)
		if !strings.HasPrefix(got, want.Format(time.DateTime)) {
			t.Fatalf("%q: got %q, %v", text, got, err)
		}
	})
}
