package table

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// uncalculated stands for a formula that was saved without its result.
const uncalculated = "#NOT-CALCULATED!"

// sheetReader fills a grid from a worksheet's XML.
type sheetReader struct {
	*workbook
	grid    *grid
	maxRows int // 0 for all

	number       int // of the current row
	cells        []cell
	column       int
	kind, style  string
	value        string
	formula      bool
	inline       richText
	mergedVisits int
}

// readSheet reads the first maxRows rows that are not blank, or all if maxRows is 0.
func (w *workbook) readSheet(sheet sheetEntry, maxRows int) (*grid, error) {
	r := &sheetReader{workbook: w, grid: newGrid(w.limits), maxRows: maxRows}
	err := w.walk(sheet.part, visitor{r.start, r.end})
	if _, placed := errors.AsType[*rowError](err); err != nil && !placed {
		err = damaged(err)
	}
	return r.grid, err
}

func (r *sheetReader) start(e element) error {
	switch e.Name.Local {
	case "row":
		number, _ := strconv.Atoi(e.attribute("r"))
		r.number, r.cells, r.column = max(number, r.number+1), r.cells[:0], -1
	case "c":
		column, _ := cutLetters(e.attribute("r"))
		if r.column++; column >= 0 {
			r.column = column
		}
		r.kind, r.style, r.value, r.formula = e.attribute("t"), e.attribute("s"), "", false
		if r.column >= maxColumns {
			return fmt.Errorf("row %d has more than %d columns", r.number, maxColumns)
		}
	case "f":
		r.formula = true
	case "mergeCell":
		return r.merge(e.attribute("ref"))
	}
	return r.inline.start(e)
}

func (r *sheetReader) end(name string, text []byte) error {
	switch name {
	case "v":
		r.value = string(text)
	case "c":
		c, err := r.cell()
		if err != nil || c.text == "" || r.column < 0 {
			return err
		}
		if missing := r.column + 1 - len(r.cells); missing > 0 {
			r.cells = append(r.cells, make([]cell, missing)...)
		}
		r.cells[r.column] = c
	case "row":
		err := r.grid.add(r.number, r.cells)
		if r.cells = r.cells[:0]; err == nil && r.maxRows > 0 && len(r.grid.rows) == r.maxRows {
			return errEnough
		}
		return err
	default:
		r.inline.end(name, text)
	}
	return nil
}

func (r *sheetReader) cell() (cell, error) {
	switch {
	case r.kind == "inlineStr":
		return cell{text: tidy(r.inline.take())}, nil
	case r.value == "" && r.formula && r.kind != "str":
		return cell{text: uncalculated}, nil
	case r.value == "":
		return cell{}, nil
	case r.kind == "s":
		index, err := strconv.Atoi(r.value)
		if err != nil || index < 0 || index >= len(r.strings) {
			return cell{}, fmt.Errorf("row %d refers to a text that it lacks", r.number)
		}
		return cell{text: r.strings[index]}, nil
	case r.kind == "b":
		return cell{text: strconv.FormatBool(flagWords[r.value])}, nil
	}
	x, err := strconv.ParseFloat(r.value, 64)
	if numeric := err == nil && (r.kind == "" || r.kind == "n"); !numeric {
		return cell{text: tidy(unescape(r.value))}, nil
	}
	var format numberFormat
	if style, _ := strconv.Atoi(r.style); style >= 0 && style < len(r.formats) {
		format = r.formats[style]
	}
	return format.cell(x, r.from1904), nil
}

// merge shows the value of a merged range in each of its rows, as the spreadsheet does.
func (r *sheetReader) merge(reference string) error {
	from, to, _ := strings.Cut(reference, ":")
	column, topText := cutLetters(from)
	_, bottomText := cutLetters(to)
	top, _ := strconv.Atoi(topText)
	bottom, _ := strconv.Atoi(bottomText)
	g := r.grid
	first, found := slices.BinarySearchFunc(g.rows, top, func(row gridRow, number int) int { return cmp.Compare(row.number, number) })
	if !found || g.at(first, column).text == "" {
		return nil
	}
	if g.merged == nil {
		g.merged = map[[2]int]cell{}
	}
	for row := first + 1; row < len(g.rows) && g.rows[row].number <= bottom; row++ {
		if r.mergedVisits++; r.mergedVisits > len(g.merged)+1 {
			return errors.New("its merged cells overlap")
		}
		g.merged[[2]int{row, column}] = g.at(first, column)
		if err := checkSize(g.size(), &g.limits); err != nil {
			return &rowError{top, err.Error()}
		}
	}
	return nil
}

// richText gathers the runs of one string, without the phonetic guides.
type richText struct {
	text     []byte
	phonetic bool
}

func (t *richText) start(e element) error {
	t.phonetic = t.phonetic || e.Name.Local == "rPh"
	return nil
}

func (t *richText) end(name string, text []byte) {
	switch {
	case name == "rPh":
		t.phonetic = false
	case name == "t" && !t.phonetic:
		t.text = append(t.text, text...)
	}
}

func (t *richText) take() string {
	text := string(t.text)
	t.text = t.text[:0]
	return unescape(text)
}

var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// unescape reads _x000D_, a workbook's spelling of a character that XML lacks.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		r, _ := strconv.ParseUint(code[2:6], 16, 16)
		return string(rune(r))
	})
}
