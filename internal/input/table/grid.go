package table

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/hirka-rail/hirka/internal/limits"
)

const (
	// maxColumns is as many as Excel has.
	maxColumns = 16384
	// headRows is how far down the headings are looked for, and how many rows show a column's content.
	headRows = 200
	// cellBytes is the least that a cell counts against the limit on a file's size.
	cellBytes = 8
)

// cellType is what a workbook says that a cell holds. A text file says nothing.
type cellType uint8

const (
	written cellType = iota // as a person would type it
	exact                   // a number in Go's syntax
	share                   // the same, shown as a percentage
)

type cell struct {
	text string
	kind cellType
}

// grid holds the rows of a file that are not blank. The cells share one string, so that a million
// rows cost the collector a few objects.
type grid struct {
	text      strings.Builder
	ends      []int // of each cell in text
	kinds     []cellType
	rows      []gridRow
	merged    map[[2]int]cell // by row and column: cells that show the one above them
	separator byte            // 0 in a workbook
	limits    limits.Set
}

type gridRow struct {
	number int // as the user sees it
	first  int // index of its first cell
	width  int // up to its last cell that is not empty
	fields int // with the empty cells at its end
}

func newGrid(l limits.Set) *grid { return &grid{limits: l} }

// reserve makes room for a file's bytes, rows and cells, as far as the limits would let them in.
func (g *grid) reserve(bytes, rows, cells int) {
	cells = int(min(int64(cells), g.limits.WorkbookBytes.Max/cellBytes))
	g.text.Grow(bytes)
	g.rows = make([]gridRow, 0, min(int64(rows), g.limits.TableRows.Max))
	g.ends, g.kinds = make([]int, 0, cells), make([]cellType, 0, cells)
}

// add appends a row, unless it is blank or only a rule of dashes.
func (g *grid) add(number int, cells []cell) error {
	width, ruled := 0, true
	for i := range cells {
		if cells[i].text = tidy(cells[i].text); cells[i].text != "" {
			width, ruled = i+1, ruled && strings.Trim(cells[i].text, "-–—=_") == ""
		}
	}
	if ruled {
		return nil
	}
	if int64(len(g.rows))-headRows > g.limits.TableRows.Max {
		return &rowError{number, fmt.Sprintf("too many rows: %v", g.limits.TableRows.Check("", float64(len(g.rows))))}
	}
	g.rows = append(g.rows, gridRow{number, len(g.ends), width, len(cells)})
	for _, c := range cells[:width] {
		g.text.WriteString(c.text)
		g.ends, g.kinds = append(g.ends, g.text.Len()), append(g.kinds, c.kind)
		if err := checkSize(g.size(), &g.limits); err != nil {
			return &rowError{number, err.Error()}
		}
	}
	return nil
}

// size is what the grid counts against the limit on a file's size, which so bounds what a small
// file can grow to through shared strings, far-flung cells and merged ones.
func (g *grid) size() int { return max(g.text.Len(), cellBytes*(len(g.ends)+8*len(g.merged))) }

func checkSize(size int, l *limits.Set) error {
	if err := l.WorkbookBytes.Check("", float64(size)); err != nil {
		return fmt.Errorf("the table's size in bytes: %w", err)
	}
	return nil
}

// at returns a cell, which is empty outside the row.
func (g *grid) at(row, column int) cell {
	if c, ok := g.merged[[2]int{row, column}]; ok {
		return c
	}
	r := g.rows[row]
	if column < 0 || column >= r.width {
		return cell{}
	}
	i, start := r.first+column, 0
	if i > 0 {
		start = g.ends[i-1]
	}
	return cell{g.text.String()[start:g.ends[i]], g.kinds[i]}
}

// filled returns the texts of a row's cells that are not empty.
func (g *grid) filled(row int) []string {
	var texts []string
	for column := range g.rows[row].width {
		if text := g.at(row, column).text; text != "" {
			texts = append(texts, text)
		}
	}
	return texts
}

// first returns the text of a row's first cell that is not empty.
func (g *grid) first(row int) string {
	for column := 0; ; column++ {
		if text := g.at(row, column).text; text != "" {
			return text
		}
	}
}

func (g *grid) same(a, b int) bool {
	if g.rows[a].width != g.rows[b].width {
		return false
	}
	for column := range g.rows[a].width {
		if g.at(a, column).text != g.at(b, column).text {
			return false
		}
	}
	return true
}

// tidy trims what cannot be seen, composes accents and makes no-break spaces plain, so that names
// that look alike are equal.
func tidy(text string) string {
	text = strings.ReplaceAll(text, "\u00a0", " ")
	return norm.NFC.String(strings.TrimFunc(text, func(r rune) bool {
		return unicode.IsSpace(r) || r == 0 || r == '\ufeff' || r == '\u200b' || r == '\u200e' || r == '\u200f'
	}))
}

// letters returns a column's name in a spreadsheet: A for 0, AA for 26.
func letters(column int) string {
	if column < 26 {
		return string(rune('A' + column))
	}
	return letters(column/26-1) + letters(column%26)
}

// cutLetters returns the column that a reference such as B7 begins with, or -1, and the rest.
func cutLetters(reference string) (column int, rest string) {
	i := 0
	for ; i < min(len(reference), 3) && reference[i] >= 'A' && reference[i] <= 'Z'; i++ {
		column = column*26 + int(reference[i]-'A') + 1
	}
	return column - 1, reference[i:]
}
