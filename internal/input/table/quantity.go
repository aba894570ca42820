package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/hirka-rail/hirka/internal/model/reason"
)

// Number returns a cell as a finite number in the field's measure.
func (t *Table) Number(row, field int) (float64, error) {
	b, at := t.locate(row)
	return b.number(at, field)
}

func (b *block) number(row, field int) (float64, error) {
	const minutesInHour = 60
	c := &b.columns[field]
	sum := 0.0
	for i, index := range c.terms {
		term := b.at(row, index)
		if len(c.terms) > 1 && (term.text == "" || isDash(term.text)) {
			continue
		}
		x, err := b.figure(row, field, term)
		if err != nil {
			return 0, err
		}
		if c.sixty && i == 0 {
			x *= minutesInHour
		}
		sum += x
	}
	if len(c.terms) > 1 {
		sum = rounded(sum)
	}
	if math.IsInf(sum, 0) || math.IsNaN(sum) {
		return 0, b.fault(row, field, reason.CellNotNumber.With(b.cell(row, field).text))
	}
	// A formula leaves 56.999999999999993 where a spreadsheet shows 57.
	if whole := math.Round(sum); b.layout.Fields[field].Whole && math.Abs(sum-whole) <= 1e-12*math.Abs(whole) {
		return whole, nil
	}
	return sum, nil
}

// rounded drops the binary dust of a conversion: 1.1% must give the number that 0.011 does, and 1.1/100 does not.
func rounded(x float64) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	return x
}

// figure reads one cell of a field.
func (b *block) figure(row, field int, c cell) (float64, error) {
	text, err := b.checked(row, field, c.text)
	if err != nil {
		return 0, err
	}
	wanted := b.matchers[field].wanted
	if c.kind == exact && wanted.unit == (unit{}) && !allDigits(text) {
		if bare, shown, _ := strings.Cut(text, " "); !isUnit(shown) {
			text = bare // a currency, say, after a figure that has no unit to convert
		}
	}
	n, ok := splitNumber(text)
	if !ok && wanted.unit.dimension == span {
		return b.duration(row, field, text)
	}
	n.ambiguous = n.ambiguous && c.kind == written
	if c.kind == share && wanted.unit.dimension == ratio {
		n.unit = "fraction"
	}
	if !ok {
		return 0, b.fault(row, field, reason.CellNotNumber.With(text))
	}
	factor := b.factor(field, n.unit)
	if factor == 0 {
		return 0, b.fault(row, field, reason.CellWrongUnit.With(text, b.layout.Fields[field].Name))
	}
	x := n.value(b.columns[field].mark)
	if factor != 1 {
		x = rounded(x * factor)
	}
	return x, nil
}

// factor returns what turns a figure with a unit of its own, or with none, into the field's measure. It is 0 if nothing does.
func (b *block) factor(field int, own string) float64 {
	c, m := &b.columns[field], b.matchers[field]
	if factor, ok := c.factors[own]; ok {
		return factor
	}
	rest, stated := b.custom.cut(words(own), true, m.wanted)
	all := stated.over(c.measure)
	confirmed := all.period == c.measure.period
	factor := 0.0
	if len(without(without(rest, countWords), fillers)) == 0 && m.problem(all, b.name, "", confirmed) == nil {
		factor = all.factor(m.wanted)
	}
	if c.factors == nil || len(c.factors) > headRows {
		c.factors = map[string]float64{}
	}
	c.factors[own] = factor
	return factor
}

var (
	colonDuration   = regexp.MustCompile(`^(\d{1,5}):([0-5]\d)(?::([0-5]\d))?$`)
	spelledDuration = regexp.MustCompile(`^(\d{1,5}) ?(\pL+)\.? ?(\d{1,2}) ?(\pL*)\.?$`)
)

// duration reads 1:40, 1:40:30 or "1 h 40 min".
func (b *block) duration(row, field int, text string) (float64, error) {
	const sixty, hoursInDay = 60, 24
	c := &b.columns[field]
	h := b.headings[c.terms[0]]
	size := b.matchers[field].wanted.unit.size
	value := func(digits string) float64 {
		n, _ := strconv.Atoi(digits)
		return float64(n)
	}
	if parts := spelledDuration.FindStringSubmatch(text); parts != nil {
		larger, smaller := units[Key(parts[2])], units[Key(parts[4])]
		if larger == hour && (parts[4] == "" || isMinutes(Key(parts[4]))) || larger == minute && smaller == second {
			return rounded((value(parts[1]) + value(parts[3])/sixty) * larger.size / size), nil
		}
	}
	parts := colonDuration.FindStringSubmatch(text)
	if parts == nil {
		return 0, b.fault(row, field, reason.CellNotNumber.With(text))
	}
	first := hour
	_, given := b.options.Units[b.layout.Fields[field].Name]
	switch {
	case parts[3] != "" || h.hoursFirst:
	case h.minutesFirst || given && c.measure.unit == minute:
		first = minute
	case c.measure.unit != hour && value(parts[1]) >= hoursInDay/2:
		// Few operations take half a day, so 38:30 is likelier minutes and seconds.
		name := b.layout.Fields[field].Name
		return 0, b.fault(row, field, reason.CellDurationAmbiguous.With(text, name, name))
	}
	return rounded((value(parts[1]) + (value(parts[2])+value(parts[3])/sixty)/sixty) * first.size / size), nil
}

// checkMagnitudes refuses a column with no unit whose figures are mostly too great for the field's, as kilograms are for tonnes.
func (b *block) checkMagnitudes() error {
	var faults Faults
	for field, f := range b.layout.Fields {
		wanted := b.matchers[field].wanted
		if f.Most == 0 || !b.has(field) || wanted.unit == (unit{}) || b.columns[field].measure.unit != (unit{}) {
			continue
		}
		var over []int
		all := 0
		for row := b.body; row < len(b.roles) && all < headRows; row++ {
			if b.roles[row] != Data || b.blank(row, field) {
				continue
			}
			all++
			if x, err := b.number(row, field); err == nil && x > f.Most {
				over = append(over, row)
			}
		}
		if smaller, ok := smallerUnits[wanted.unit]; ok && 2*len(over) > all {
			cause := reason.UnitTooGreat.With(b.cell(over[0], field).text, f.Name, smaller, f.Name)
			faults.Add(b.fault(over[0], field, cause))
		}
	}
	return faults.Err()
}

// smallerUnits has the likely units of figures that are too great.
var smallerUnits = map[unit][]string{
	tonne:          {"kg", "lb"},
	{length, 1000}: {"mm", "cm"},
	{length, 1e6}:  {"m"},
	minute:         {"s"},
	hour:           {"min"},
	fraction:       {"percent"},
}
