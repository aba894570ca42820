package table

import "slices"

// content counts the kinds of value in the first cells of a column.
type content struct {
	sample []string
	// Spelled out as a date with a time, as a date or as a time of day; midnights are among the first.
	stamps, midnights, dates, clocks int
	// numbers counts them all. The rest are those that a spreadsheet could mean as a date with a
	// time, as a date, or as a time of day, and those that a person could mean as one: 1405, 14.05.
	numbers, serialStamps, serialDates, fractions, bareClocks int
	// codes counts the values with digits and no long words, such as numbers of cars.
	codes int
	// wordy counts those with no digit, such as "cancelled" in place of a time.
	wordy int
}

// survey sets s.contents. A row with only one cell, among wider ones, is likely a caption and is left out.
func (s *sheet) survey(whole *block) {
	s.contents = make([]content, s.grid.width)
	lone, wide := 0, 0
	for row := s.body; row < min(len(whole.roles), s.body+headRows); row++ {
		if whole.isLone(row) {
			lone++
		} else {
			wide++
		}
	}
	wanting := len(s.contents) // the columns whose samples are not full
	for row := s.body; row < len(whole.roles) && wanting > 0; row++ {
		if whole.roles[row] != Data || lone <= wide && whole.isLone(row) {
			continue
		}
		for index := range whole.end(row) {
			c := &s.contents[index]
			if text := s.grid.at(row, index).text; len(c.sample) < headRows && text != "" && !isDash(text) {
				c.add(text)
				wanting -= len(c.sample) / headRows
			}
		}
	}
}

func (c *content) add(text string) {
	c.sample = append(c.sample, text)
	if !hasDigit(text) {
		c.wordy++
	} else if !isProse(text) {
		c.codes++
	}
	if _, ok := parseBareClock(text); ok {
		c.bareClocks++
	}
	if m, ok := parseMoment(text); ok {
		switch {
		case !m.hasClock:
			c.dates++
		case !m.hasDate:
			c.clocks++
		case m.clock == 0:
			c.midnights++
			fallthrough
		default:
			c.stamps++
		}
		return
	}
	if _, ok := splitNumber(text); !ok {
		return
	}
	c.numbers++
	switch x, ok := parseSerial(text); {
	case !ok:
	case x < 1:
		c.fractions++
	case x == float64(int(x)):
		c.serialDates++
	default:
		c.serialStamps++
	}
}

// mostly reports whether n cells speak for the column. The rest are then refused one by one, by row.
func (c *content) mostly(n int) bool { return n > 0 && 2*n >= len(c.sample) }

func (c *content) isMoment() bool { return c.mostly(c.stamps + c.dates + c.clocks) }

// mostlyOfFigures is like mostly, for a column whose heading has said what it is. Words in it then count for nothing.
func (c *content) mostlyOfFigures(n int) bool { return n > 0 && 2*n >= len(c.sample)-c.wordy }

func (c *content) dated() int { return c.stamps + c.dates + c.serialStamps + c.serialDates }

func (c *content) hasDates() bool { return c.mostlyOfFigures(c.dated()) }

func (c *content) hasTimesOfDay() bool { return c.stamps+c.serialStamps > c.midnights }

// is reports whether the values alone show the column to be of a kind.
func (c *content) is(kind Kind, wanted measure) bool {
	switch kind {
	case Text:
		return !c.mostly(c.numbers) && !c.isMoment()
	case Number:
		if wanted.unit.dimension == span && c.mostly(c.clocks) {
			return true
		}
		return c.mostly(c.numbers) && (wanted.unit == fraction || c.fractions < c.numbers) && (len(c.sample) < 3 || !isCount(c.sample))
	case Time:
		return c.mostly(c.dated()) && c.hasTimesOfDay() || c.mostly(c.clocks)
	case Date:
		// Train numbers look like serial dates too, but the rows of one day stand together.
		repeated := 2*len(slices.Compact(slices.Clone(c.sample))) <= len(c.sample)
		return c.mostly(c.dates+c.midnights) || c.serialDates == len(c.sample) && repeated
	}
	return false
}

// mayBe reports whether the values can be of the kind that their heading says.
func (c *content) mayBe(kind Kind) bool {
	if kind == Date {
		return c.mostly(c.dates + c.midnights + c.serialDates)
	}
	return c.hasDates() && c.hasTimesOfDay() || c.mostlyOfFigures(c.clocks) || c.mostly(c.fractions) || c.mostly(c.bareClocks)
}
