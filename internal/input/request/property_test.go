package request

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

// clerk writes a known table in a random way.
type clerk struct {
	*rapid.T
	rows [][]string
	// refusal, if set, is the cause for which the table must be refused.
	refusal string
	comma   bool // for decimals
}

func oneOf[T any](c *clerk, choices ...T) T { return rapid.SampledFrom(choices).Draw(c.T, "choice") }

func (c *clerk) maybe() bool { return rapid.Bool().Draw(c.T, "maybe") }

func (c *clerk) between(least, most int) int { return rapid.IntRange(least, most).Draw(c.T, "number") }

func (c *clerk) add(cells ...string) { c.rows = append(c.rows, cells) }

func (c *clerk) number(x float64) string {
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if x != float64(int(x)) {
		text = strconv.FormatFloat(x, 'f', 6, 64)
	}
	if c.comma {
		return strings.Replace(text, ".", ",", 1)
	}
	return text
}

// head writes headings whose last has a unit: in it, under it or in the title.
func (c *clerk) head(unit string, headings ...string) {
	last := len(headings) - 1
	switch oneOf(c, "brackets", "comma", "row", "title") {
	case "brackets":
		headings[last] += " (" + unit + ")"
	case "comma":
		headings[last] += ", " + unit
	case "row":
		defer c.add(append(make([]string, last), unit)...)
	case "title":
		if c.refusal == "" {
			c.add("Statement, " + unit)
		} else {
			headings[last] += " [" + unit + "]"
		}
	}
	c.add(headings...)
}

// text returns the file, perhaps with a title and a signature.
func (c *clerk) text() string {
	if c.maybe() {
		c.rows = slices.Insert(c.rows, 0, []string{oneOf(c, "East yard", "Відомість")}, nil)
	}
	if c.maybe() {
		c.add(oneOf(c, "Checked by the duty officer", "Склав: черговий"))
	}
	separator := oneOf(c, ";", "\t")
	width := len(slices.MaxFunc(c.rows, func(a, b []string) int { return len(a) - len(b) }))
	var lines []string
	for _, row := range c.rows {
		lines = append(lines, strings.Join(row, separator)+strings.Repeat(separator, width-len(row)))
	}
	return strings.Join(lines, "\n")
}

// checkWritten checks that each table is read as it was meant, also by its printed reading, or is refused for its cause.
func checkWritten(t *testing.T, k kind, write func(*clerk) (want []string)) {
	t.Helper()
	seeded.Check(t, func(t *rapid.T) {
		c := &clerk{T: t}
		c.comma = c.maybe()
		want := write(c)
		text := c.text()
		got, _, source, err := k.read(text, table.Options{}, "")
		if c.refusal != "" {
			if !strings.Contains(fmt.Sprint(err), c.refusal) {
				t.Fatalf("%s\ngot %q, %v; want a refusal with %q", text, got, err, c.refusal)
			}
			return
		}
		items := strings.Fields(got)
		if k.field != "train" { // only cars have an order
			slices.Sort(items)
			slices.Sort(want)
		}
		if err != nil || !slices.Equal(items, want) {
			t.Fatalf("%s\ngot %q, %v; want %q", text, items, err, want)
		}
		if err := k.readsAgainAsPrinted(text, "", got, source); err != nil {
			t.Fatalf("%s\n%v", text, err)
		}
	})
}

// written is a unit, with the size of the field's own in it, or the cause for refusing it.
type written struct {
	name    string
	perUnit float64
	refusal string
}

func (c *clerk) unit(choices ...written) written {
	u := oneOf(c, choices...)
	c.refusal = u.refusal
	return u
}

var places = []string{"Ash", "Elm", "Oak", "Yew", "Схід", "Захід"}

func TestAnyTableOfFlowsIsReadRightOrRefused(t *testing.T) {
	checkWritten(t, flowsKind, func(c *clerk) (want []string) {
		u := c.unit(written{"per month", 1, ""}, written{"за місяць", 1, ""}, written{"на добу", 1, ""},
			written{"thousand per month", 1e-3, ""}, written{"per year", 12, "per year"}, written{"за зміну", 1, "shift"})
		names := places[:c.between(2, len(places))]
		cars := map[string]float64{}
		for _, name := range names {
			cars[name] = float64(1000 + 100*c.between(0, 8) + 1) // so that no figure is a sum of others
			want = append(want, fmt.Sprintf("%s=%v", name, cars[name]))
			if u.name == "на добу" {
				want[len(want)-1] += "/day"
			}
		}
		figure := func(x float64) string { return c.number(x * u.perUnit) }
		if c.refusal == "" && c.maybe() {
			writeFlowMatrix(c, u.name, names, cars, figure)
			return want
		}
		c.head(u.name, oneOf(c, "Destination", "Ст. призн.", "Zielbahnhof"), oneOf(c, "Cars", "Вагонопотік", "Liczba wagonów"))
		subtotals := oneOf(c, "", "Line Total", "Разом по напрямку")
		all := 0.0
		for group := range slices.Chunk(names, 2) {
			sum := 0.0
			for _, name := range group {
				c.add(name, figure(cars[name]))
				if c.maybe() {
					c.add(oneOf(c, "of which grain", "у т.ч. порожні", "davon leer"), figure(250))
				}
				sum += cars[name]
			}
			if subtotals != "" {
				c.add(subtotals, figure(sum))
			}
			all += sum
		}
		if c.maybe() {
			c.add(oneOf(c, "Total", "Усього", "All stations", ""), figure(all))
		}
		return want
	})
}

func writeFlowMatrix(c *clerk, unit string, names []string, cars map[string]float64, figure func(float64) string) {
	c.add("Flows, " + unit)
	c.add(append([]string{oneOf(c, "from / to", "Звідки", "")}, names...)...)
	first, second, total := []string{"Upper"}, []string{"Lower"}, []string{"Total"}
	for _, name := range names {
		part := float64(c.between(0, 900))
		first = append(first, figure(part))
		second = append(second, figure(cars[name]-part))
		total = append(total, figure(cars[name]))
	}
	c.add(first...)
	c.add(second...)
	if c.maybe() {
		c.add(total...)
	}
}

func TestAnyLogIsReadRightOrRefused(t *testing.T) {
	checkWritten(t, logKind, func(c *clerk) (want []string) {
		dates := oneOf(c, "with the time", "in every row", "once a day", "once a shift", "above the day")
		dateFormat := oneOf(c, "02.01.2006", time.DateOnly, "2 Jan 2006")
		planned := c.maybe() && dates != "once a shift"
		head := []string{oneOf(c, "Train", "№ поїзда"), oneOf(c, "Arrival actual", "Прибуття факт"), oneOf(c, "Cars", "Вагонів"), "Note"}
		if planned {
			head = append(head, oneOf(c, "Scheduled arrival", "Прибуття за графіком"))
		}
		hasDates := dates != "with the time" && dates != "above the day"
		if hasDates {
			head = append([]string{"Date"}, head...)
		}
		c.add(head...)
		at := time.Date(2027, 5, 30, 9, 0, 0, 0, time.UTC)
		day := ""
		for i := range c.between(3, 14) {
			at = at.Add(time.Duration(c.between(20, 280)) * time.Minute)
			date, clock := at.Format(dateFormat), at.Format("15:04")
			switch dates {
			case "with the time":
				clock = date + " " + clock
			case "once a shift": // which begins at 08:00, and so has its first train before midnight
				date = at.Add(-8 * time.Hour).Format(dateFormat)
			}
			train, cars := strconv.Itoa(2001+2*i), c.between(20, 70)
			row := []string{train, clock, strconv.Itoa(cars), ""}
			if i > 1 && dates != "once a shift" && c.between(0, 4) == 0 {
				row[oneOf(c, 1, 3)] = oneOf(c, "cancelled", "скасовано")
			} else {
				want = append(want, fmt.Sprintf("%s@%s×%d", train, at.Format("01-02T15:04"), cars))
			}
			if planned {
				row = append(row, strings.Replace(clock, at.Format("15:04"), at.Format("15:00"), 1))
			}
			switch {
			case dates == "above the day" && date != day:
				c.add(date)
			case hasDates && (date != day || dates == "in every row"):
				row = append([]string{date}, row...)
			case hasDates:
				row = append([]string{""}, row...)
			}
			day = date
			c.add(row...)
		}
		return want
	})
}

func TestAnyConsistIsReadRightOrRefused(t *testing.T) {
	checkWritten(t, consistKind, func(c *clerk) (want []string) {
		u := c.unit(written{"t", 1, ""}, written{"кг", 1000, ""}, written{"lb", 1000 / 0.45359237, ""},
			written{"short tons", 1 / 0.90718474, ""}, written{"пудів", 61, "not a unit"}, written{"m", 1, "cannot be converted"})
		c.head(u.name, "Position", oneOf(c, "Wagon No.", "№ вагона"), oneOf(c, "Destination", "Stacja przeznaczenia"),
			oneOf(c, "Remarks", "Особливі відмітки"), oneOf(c, "Gross weight", "Маса брутто", "Gesamtgewicht"))
		var rows [][]string
		sum := 0.0
		for i := range c.between(2, 8) {
			number, place, mass := strconv.Itoa(50000017+i), oneOf(c, places...), float64(c.between(22, 94))
			remark := oneOf(c, [2]string{}, [2]string{"no humping", "!"}, [2]string{"UN 1230", "*"}, [2]string{"sealed", ""})
			want = append(want, fmt.Sprintf("%s>%s,%vt%s", number, place, mass, remark[1]))
			rows = append(rows, []string{strconv.Itoa(i + 1), number, place, remark[0], c.number(mass * u.perUnit)})
			sum += mass
		}
		above := ""
		for _, row := range rapid.Permutation(rows).Draw(c.T, "order") {
			place := row[2]
			if place == above {
				row[2] = oneOf(c, place, "-//-", "те саме")
			}
			above = place
			c.add(row...)
		}
		if c.maybe() {
			c.add("", oneOf(c, "Total", "Разом", ""), "", "", c.number(sum*u.perUnit))
		}
		return want
	})
}

func TestAnyTableOfRoutesIsReadRightOrRefused(t *testing.T) {
	checkWritten(t, routesKind, func(c *clerk) (want []string) {
		u := c.unit(written{"min", 1, ""}, written{"год", 1.0 / 60, ""}, written{"secs", 60, ""}, written{"km", 1, "cannot be converted"})
		dumps := places[:c.between(2, 4)]
		matrix := c.refusal == "" && c.maybe()
		if matrix {
			c.add("Cycle time, " + u.name)
			c.add(append([]string{oneOf(c, "Face", `Вибій \ Відвал`)}, dumps...)...)
		} else {
			c.head(u.name, oneOf(c, "Face", "Вибій"), oneOf(c, "Dump", "Відвал"), oneOf(c, "Cycle time", "Тривалість циклу"))
		}
		once, colons := c.maybe(), c.maybe() && u.name == "год"
		for i := range c.between(2, 4) {
			face := fmt.Sprintf("E%d", i+1)
			row := []string{face}
			for j, dump := range dumps {
				minutes := 3 * c.between(12, 60)
				figure := c.number(float64(minutes) * u.perUnit)
				if colons {
					figure = fmt.Sprintf("%d:%02d", minutes/60, minutes%60)
				}
				if i > 0 && c.between(0, 3) == 0 {
					figure = "-"
				} else {
					want = append(want, fmt.Sprintf("%s>%s=%d", face, dump, minutes))
				}
				switch {
				case matrix:
					row = append(row, figure)
				case once && j > 0:
					c.add("", dump, figure)
				default:
					c.add(face, dump, figure)
				}
			}
			if matrix {
				c.add(row...)
			}
		}
		return want
	})
}
