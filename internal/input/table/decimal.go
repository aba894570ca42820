package table

import (
	"strings"

	"github.com/hirka-rail/hirka/internal/model/reason"
)

// evidence is what the numbers of a column, or of a table, show of the decimal mark.
type evidence struct{ point, comma bool }

func (e evidence) and(other evidence) evidence {
	return evidence{point: e.point || other.point, comma: e.comma || other.comma}
}

func (e evidence) mark() DecimalMark {
	switch {
	case e.point == e.comma:
		return ""
	case e.point:
		return Point
	}
	return Comma
}

// doubt is a column that has a number such as 1,250.
type doubt struct {
	*block
	field, row int // of the first such number
	text       string
	shown      evidence // by the column's other numbers
}

// findDecimalMarks settles each column that has a number such as 1,250: by the options, else by the
// column's other numbers, else by the table's, else by the custom of the file's separator.
func (t *Table) findDecimalMarks() error {
	var whole evidence
	var doubts []doubt
	for _, b := range t.blocks {
		for field, f := range t.layout.Fields {
			if f.Kind != Number {
				continue
			}
			d := b.weighMarks(field)
			whole = whole.and(d.shown)
			if d.text != "" {
				doubts = append(doubts, d)
			}
		}
	}
	var faults Faults
	for _, d := range doubts {
		faults.Add(d.settle(whole))
	}
	return faults.Err()
}

func (b *block) weighMarks(field int) doubt {
	d := doubt{block: b, field: field}
	for _, index := range b.columns[field].terms {
		for row, role := range b.roles {
			c := b.at(row, index)
			if role != Data && role != Total || c.kind != written || !strings.ContainsAny(c.text, ".,") {
				continue
			}
			switch n, ok := splitNumber(c.text); {
			case !ok:
			case !n.ambiguous:
				d.shown = d.shown.and(evidence{point: n.mark == Point, comma: n.mark == Comma})
			case d.text == "" || b.roles[d.row] == Total && role == Data:
				d.row = row
				d.text = c.text
			}
		}
	}
	return d
}

func (d doubt) settle(whole evidence) error {
	c := &d.columns[d.field]
	n, _ := splitNumber(d.text)
	switch {
	case d.options.Decimal != "":
		c.mark = d.options.Decimal
	case d.shown.mark() != "":
		c.mark = d.shown.mark()
	case whole.mark() != "":
		c.mark = whole.mark()
	case d.roles[d.row] == Total: // only a total has grown to thousands
		c.mark = n.mark.other()
	case whole == evidence{} && d.separator == ',' && n.mark == Point:
		c.mark = Point
	default:
		c.mark = d.customaryMark(n, whole)
		if c.mark == "" {
			return d.fault(d.row, d.field, reason.NumberAmbiguous.With(d.text, n.value(Point), n.value(Comma)))
		}
		d.note(reason.NumberReadAs.With(d.text, d.rows[d.row].number, n.value(c.mark)))
	}
	return nil
}

// customaryMark returns the decimal mark that a writer of the ambiguous n would mean, if there is one.
func (d doubt) customaryMark(n numeral, whole evidence) DecimalMark {
	isCount := d.layout.Fields[d.field].Whole && d.columns[d.field].measure.multiplier == 0
	switch {
	case isCount && !strings.HasSuffix(n.plain, "000"):
		return n.mark.other()
	case whole != evidence{}:
		return ""
	case d.separator == ',':
		return Point
	case d.separator == ';' && n.mark == Comma:
		return Comma
	}
	return ""
}
