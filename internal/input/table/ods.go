package table

import (
	"cmp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/hirka-rail/hirka/internal/limits"
)

// odsReader reads the sheets of an OpenDocument spreadsheet (ODF 1.3 part 3, section 9). They share one part,
// and so are all read at once.
type odsReader struct {
	limits limits.Set
	tabs   []tab
	size   int // of the sheets before this one

	looks        map[string]look // by the name of a style
	hiddenStyles map[string]bool // of sheets
	styleName    string          // of the style that is being defined

	grid        *grid
	columnLooks []look
	merges      []mergedRange
	number      int // of the last row
	row         element
	cells       []cell
	column      int

	current  element // the open cell
	text     []byte
	textLook look
	inText   bool
	skipped  int // the depth inside a comment or a drawing
}

// mergedRange is a cell that spans the rows with the numbers from top to bottom.
type mergedRange struct{ column, top, bottom int }

func openODS(a archive, l limits.Set) ([]tab, error) {
	r := &odsReader{limits: l, looks: map[string]look{}, hiddenStyles: map[string]bool{}}
	err := a.walk("content.xml", visitor{start: r.start, end: r.end, text: r.addText})
	return r.tabs, err
}

// repeats returns a count such as number-rows-repeated, which is 1 unless it is given.
func repeats(e element, attribute string) int {
	const most = 1 << 24 // more than any spreadsheet has rows
	n, _ := strconv.Atoi(e.attribute(attribute))
	return min(max(n, 1), most)
}

func (r *odsReader) start(e element) error {
	if r.skipped > 0 || e.Name.Local == "annotation" || e.Name.Space == "draw" {
		r.skipped++
		return nil
	}
	switch e.Name.Local {
	case "table":
		return r.startSheet(e)
	case "table-column":
		for range min(repeats(e, "number-columns-repeated"), maxColumns-len(r.columnLooks)) {
			r.columnLooks = append(r.columnLooks, r.looks[e.attribute("default-cell-style-name")])
		}
	case "table-row":
		r.row = e
		r.cells = r.cells[:0]
		r.column = 0
	case "table-cell", "covered-table-cell":
		r.current = e
		r.text = r.text[:0]
		r.textLook = 0
	case "p", "s", "tab", "line-break":
		r.inText = true
		if len(r.text) > 0 || e.Name.Local == "s" {
			r.text = append(r.text, ' ')
		}
	case "span":
		r.textLook |= r.looks[e.attribute("style-name")]
	default:
		r.readStyle(e)
	}
	return nil
}

func (r *odsReader) readStyle(e element) {
	switch e.Name.Local {
	case "style":
		r.styleName = e.attribute("name")
	case "text-properties":
		if line := e.attribute("text-line-through-style"); line != "" && line != "none" {
			r.looks[r.styleName] |= struck
		}
	case "paragraph-properties":
		if strings.ContainsAny(e.attribute("margin-left"), "123456789") {
			r.looks[r.styleName] |= indented
		}
	case "table-properties":
		r.hiddenStyles[r.styleName] = e.attribute("display") == "false"
	}
}

func (r *odsReader) startSheet(e element) error {
	if len(r.tabs) == maxSheets {
		return errTooManySheets
	}
	g := newGrid(r.limits)
	r.grid = g
	r.columnLooks = nil
	r.merges = nil
	r.number = 0
	r.tabs = append(r.tabs, tab{
		name:   e.attribute("name"),
		hidden: r.hiddenStyles[e.attribute("style-name")],
		read:   func(int) (*grid, error) { return g, nil },
	})
	return nil
}

func (r *odsReader) addText(text []byte) {
	if r.inText && r.skipped == 0 {
		r.text = append(r.text, text...)
	}
}

func (r *odsReader) end(name string, _ []byte) error {
	switch {
	case r.skipped > 0:
		r.skipped--
	case r.grid == nil:
	case name == "p":
		r.inText = false
	case name == "table-cell":
		return r.endCell()
	case name == "covered-table-cell":
		r.column += repeats(r.current, "number-columns-repeated")
	case name == "table-row":
		return r.endRow()
	case name == "table":
		return r.endSheet()
	}
	return nil
}

func (r *odsReader) endCell() error {
	first := r.column
	r.column += repeats(r.current, "number-columns-repeated")
	c := r.cell().tidied()
	switch {
	case c.text == "":
		return nil
	case len(c.text) > maxCellBytes:
		return errLongText
	case r.column > maxColumns:
		return tooManyColumns(r.number + 1)
	}
	for column := first; column < r.column; column++ {
		styled := c
		if name := r.current.attribute("style-name"); name != "" {
			styled.look |= r.looks[name]
		} else {
			styled.look |= itemAt(r.columnLooks, column)
		}
		r.cells = withCell(r.cells, column, styled)
	}
	if rows := repeats(r.current, "number-rows-spanned"); rows > 1 {
		r.merges = append(r.merges, mergedRange{column: first, top: r.number + 1, bottom: r.number + rows})
	}
	return nil
}

// cell takes a value from the attributes, and from the text that is shown only its unit or its leading zeros.
func (r *odsReader) cell() cell {
	shown := cell{text: string(r.text), look: r.textLook}
	e := r.current
	x, err := strconv.ParseFloat(e.attribute("value"), 64)
	switch kind := e.attribute("value-type"); {
	case strings.HasPrefix(shown.text, "#"):
		return shown
	case kind == "date":
		return cell{text: strings.TrimSuffix(strings.Replace(e.attribute("date-value"), "T", " ", 1), " 00:00:00")}
	case kind == "time":
		d, err := time.ParseDuration(strings.ToLower(strings.TrimPrefix(e.attribute("time-value"), "PT")))
		if err == nil {
			return numberFormat{clock: true}.cell(float64(d)/float64(day), false)
		}
	case kind == "boolean":
		return cell{text: e.attribute("boolean-value")}
	case kind == "percentage" && err == nil:
		return numberFormat{percent: true}.cell(x, false)
	case kind != "string" && err == nil:
		return formatShown(shown.text).cell(x, false)
	case shown.text == "" && kind == "" && e.attribute("formula") != "":
		return cell{text: uncalculated}
	}
	shown.text = cmp.Or(shown.text, e.attribute("string-value"))
	return shown
}

// formatShown infers a number's format from how it is shown.
func formatShown(text string) numberFormat {
	if allDigits(text) && text[0] == '0' {
		return numberFormat{digits: len(text)}
	}
	after := text[strings.LastIndexAny(text, "0123456789")+1:]
	if strings.ContainsFunc(after, unicode.IsLetter) {
		return numberFormat{unit: strings.TrimSpace(after)}
	}
	return numberFormat{}
}

func (r *odsReader) endRow() error {
	first := r.number + 1
	r.number += repeats(r.row, "number-rows-repeated")
	hidden := cmp.Or(r.row.attribute("visibility"), "visible") != "visible"
	for number := first; number <= r.number; number++ {
		before := len(r.grid.rows)
		if err := r.grid.add(number, r.cells, hidden); err != nil {
			return err
		}
		if len(r.grid.rows) == before {
			break // a sheet ends in a million blank rows
		}
	}
	r.cells = r.cells[:0]
	return nil
}

func (r *odsReader) endSheet() error {
	g := r.grid
	r.grid = nil
	if err := g.mergeAll(r.merges); err != nil {
		return err
	}
	r.size += g.size()
	return checkSize(r.size, &r.limits)
}
