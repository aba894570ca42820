package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
)

// loadWorkbook reads the sheet that the options name, or else the one that fits the layout best.
func (t *Table) loadWorkbook(data []byte, likelyNames []string, l limits.Set) error {
	w, err := openWorkbook(data, l)
	if err != nil {
		return t.placed(err)
	}
	var sheet sheetEntry
	if t.options.Sheet != "" {
		sheet, err = w.sheetCalled(t.options.Sheet)
	} else {
		sheet, err = t.chooseSheet(w, likelyNames)
	}
	if err != nil {
		return t.placed(err)
	}
	if len(w.sheets) > 1 {
		t.name = fmt.Sprintf("%s sheet %.40q", t.name, sheet.name)
	}
	t.grid, err = w.readSheet(sheet, 0)
	return t.placed(err)
}

func (w *workbook) sheetCalled(name string) (sheetEntry, error) {
	var names []string
	for _, sheet := range w.sheets {
		if strings.EqualFold(tidy(sheet.name), tidy(name)) {
			return sheet, nil
		}
		names = append(names, sheet.name)
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && number <= len(w.sheets) {
		return w.sheets[number-1], nil
	}
	return sheetEntry{}, fmt.Errorf("there is no sheet %.40q; %s", name, fault.Suggest(name, names))
}

// chooseSheet rates the first rows of each visible sheet, and refuses to choose between equals.
func (t *Table) chooseSheet(w *workbook, likelyNames []string) (sheetEntry, error) {
	if len(w.sheets) == 1 {
		return w.sheets[0], nil
	}
	var best []sheetEntry
	var bestFit fit
	filled, size := 0, 0
	for _, sheet := range w.sheets {
		if sheet.hidden {
			continue
		}
		head, err := w.readSheet(sheet, 2*headRows)
		if size += head.size(); err == nil {
			err = checkSize(size, &w.limits)
		}
		if err != nil {
			return sheet, err
		}
		if len(head.rows) == 0 {
			continue
		}
		filled++
		f := t.rate(head)
		if slices.ContainsFunc(likelyNames, func(name string) bool { return Key(name) == Key(sheet.name) }) {
			f[1] = 1
		}
		switch order := slices.Compare(f[:], bestFit[:]); {
		case best == nil || order > 0:
			best, bestFit = []sheetEntry{sheet}, f
		case order == 0:
			best = append(best, sheet)
		}
	}
	switch {
	case len(best) == 0:
		return sheetEntry{}, errors.New("the workbook is empty")
	case len(best) > 1:
		names := some(len(best), 12, func(i int) string { return fmt.Sprintf("%.40q", best[i].name) })
		return sheetEntry{}, fmt.Errorf("the table could be on any of the sheets %s; say which with --sheet", names)
	case filled > 1:
		t.Notef("of %d sheets, read %.40q; for another, give --sheet", filled, best[0].name)
	}
	return best[0], nil
}

// fit rates a sheet, by these in turn: whether it has every required column, whether it has a
// likely name, how many columns are known by their headings, and how many are found at all.
type fit [4]int

func (t *Table) rate(head *grid) fit {
	trial := &Table{grid: head, options: t.options, fields: t.fields}
	var f fit
	if trial.findRows(trial.findHeadings()) == nil && trial.findColumns() == nil {
		f[0] = 1
	}
	for _, c := range trial.columns {
		if c.named {
			f[2]++
		}
		if c.index >= 0 {
			f[3]++
		}
	}
	return f
}
