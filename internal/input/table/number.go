package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// numeral is a number as written, before it is known what a lone point or comma in it means.
type numeral struct {
	plain string      // in Go's syntax, taking mark as the decimal mark
	mark  DecimalMark // the one that the spelling shows, or the lone mark of an ambiguous one
	// ambiguous is set for 1,250 and 1.250, where mark could also group thousands.
	ambiguous bool
	unit      string // the word or sign after the number
}

var numberSigns = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")

// splitNumber reports whether text is a number under either decimal mark.
func splitNumber(text string) (numeral, bool) {
	if allDigits(text) {
		return numeral{plain: text}, true
	}
	text = numberSigns.Replace(text)
	bare := strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsLetter(r) || r == '%' })
	n := numeral{unit: text[len(bare):]}
	if n.unit != "" && !isUnit(n.unit) {
		return n, false
	}
	text = strings.TrimRight(bare, " ")
	sign, exponent := "", ""
	if text != "" && (text[0] == '-' || text[0] == '+') {
		sign, text = text[:1], text[1:]
	}
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		text, exponent = text[:at], text[at:]
	}
	whole, fraction := text, ""
	if at := strings.LastIndexAny(text, ".,"); at >= 0 {
		n.mark = DecimalMark(text[at : at+1])
		if strings.Count(text, string(n.mark)) > 1 {
			n.mark = n.mark.other()
		} else {
			whole, fraction = text[:at], text[at+1:]
			n.ambiguous = len(fraction) == 3 && exponent == "" && len(whole) <= 3 && allDigits(whole) && whole[0] != '0'
		}
	}
	whole, ok := ungroup(whole, n.mark.other())
	if !ok || whole+fraction == "" || !allDigits(whole+fraction) {
		return n, false
	}
	n.plain = sign + whole + "." + fraction + exponent
	_, err := strconv.ParseFloat(n.plain, 64)
	return n, err == nil
}

// ungroup removes the spaces or marks between thousands, and reports whether they stand in threes.
func ungroup(whole string, mark DecimalMark) (string, bool) {
	separator := " "
	if !strings.Contains(whole, " ") {
		separator = string(mark)
	}
	if !strings.Contains(whole, separator) {
		return whole, true
	}
	groups := strings.Split(whole, separator)
	for i, group := range groups {
		if len(group) != 3 && (i > 0 || group == "" || len(group) > 3) {
			return "", false
		}
	}
	return strings.Join(groups, ""), groups[0][0] != '0'
}

func (m DecimalMark) other() DecimalMark {
	if m == Comma {
		return Point
	}
	return Comma
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

// evidence is what the numbers of a column, or of a table, show of the decimal mark.
type evidence struct{ point, comma bool }

func (e evidence) mark() DecimalMark {
	switch {
	case e.point == e.comma:
		return ""
	case e.point:
		return Point
	}
	return Comma
}

// findDecimalMarks settles each column that has a number such as 1,250: by the options, else by the
// column's other numbers, else by the table's, else by the custom of the file's separator.
func (t *Table) findDecimalMarks() error {
	var whole evidence
	firstAmbiguous := make([]int, len(t.fields))
	shown := make([]evidence, len(t.fields))
	for field, f := range t.fields {
		firstAmbiguous[field] = -1
		if f.Kind == Number && t.Has(field) {
			shown[field], firstAmbiguous[field] = t.weigh(field)
			whole = evidence{whole.point || shown[field].point, whole.comma || shown[field].comma}
		}
	}
	for field, row := range firstAmbiguous {
		if row < 0 {
			continue
		}
		c, text := &t.columns[field], t.cell(row, field).text
		n, _ := splitNumber(text)
		switch {
		case t.options.Decimal != "":
			c.mark = t.options.Decimal
		case shown[field].mark() != "":
			c.mark = shown[field].mark()
		case whole.mark() != "":
			c.mark = whole.mark()
		case whole == evidence{} && t.grid.separator == ',' && n.mark == Point:
			c.mark = Point
		default:
			if c.mark = t.customaryMark(field, n, whole); c.mark == "" {
				return t.Errorf(row, field, "%q could be %v or %v; give --decimal point or --decimal comma", text, n.value(Point), n.value(Comma))
			}
			t.Notef("%q in row %d is read as %v; if that is wrong, give --decimal", text, t.RowNumber(row), n.value(c.mark))
		}
	}
	return nil
}

// customaryMark returns the decimal mark that a writer of the ambiguous n would mean, if there is one.
func (t *Table) customaryMark(field int, n numeral, whole evidence) DecimalMark {
	switch {
	case t.fields[field].Whole && !strings.HasSuffix(n.plain, "000"):
		return n.mark.other()
	case whole != evidence{}:
		return ""
	case t.grid.separator == ',':
		return Point
	case t.grid.separator == ';' && n.mark == Comma:
		return Comma
	}
	return ""
}

func (t *Table) weigh(field int) (e evidence, firstAmbiguous int) {
	firstAmbiguous = -1
	for row := range t.rows {
		c := t.cell(row, field)
		if c.kind != written || c.text == "" {
			continue
		}
		switch n, ok := splitNumber(c.text); {
		case !ok:
		case !n.ambiguous:
			e = evidence{e.point || n.mark == Point, e.comma || n.mark == Comma}
		case firstAmbiguous < 0:
			firstAmbiguous = row
		}
	}
	return e, firstAmbiguous
}

func (n numeral) value(decimal DecimalMark) float64 {
	plain := n.plain
	if n.ambiguous && n.mark != decimal {
		plain = strings.Replace(plain, ".", "", 1)
	}
	x, _ := strconv.ParseFloat(plain, 64) // too many digits give an infinity, which Number refuses
	return x
}

// Number returns a cell as a finite number in the field's unit.
func (t *Table) Number(row, field int) (float64, error) {
	text, err := t.Text(row, field)
	if err != nil {
		return 0, err
	}
	n, ok := splitNumber(text)
	scale := t.columns[field].scale
	switch t.cell(row, field).kind {
	case exact:
		n.ambiguous = false
	case share:
		n.ambiguous = false
		if u, _ := unitOf(t.fields[field]); u.dimension["percent"] != 0 {
			scale = shares["fraction"] / u.size
		}
	}
	if ok && n.unit != "" {
		u, _ := unitOf(t.fields[field])
		var rest []string
		rest, scale = u.cut(words(n.unit))
		ok = len(rest) == 0
	}
	x := n.value(t.columns[field].mark)
	if scale < 1 { // 1.1% must give the number that 0.011 does, and 1.1/100 does not
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x*scale, 'g', 15, 64), 64)
	} else {
		x *= scale
	}
	if !ok || math.IsInf(x, 0) {
		return 0, t.Errorf(row, field, "%.60q is not a number", text)
	}
	return x, nil
}
