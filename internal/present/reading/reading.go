// Package reading presents how a table is read, for `hirka inspect`.
package reading

import (
	"fmt"
	"maps"
	"slices"

	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
)

// Present describes the columns and the rows of each sheet of a file.
func Present(p lang.Printer, file string, found *request.Inspection) report.Document {
	d := report.Document{
		Language: p,
		Title:    file,
		Answer:   []string{p.F("Read as %s. For another kind of table, give --as.", found.List)},
		Warnings: report.Notices(p, found.Warnings),
	}
	for _, sheet := range found.Reading.Sheets {
		title := func(what string) string {
			if sheet.Name == "" {
				return what
			}
			return p.F("%s of the sheet %q", what, sheet.Name)
		}
		if len(sheet.Columns) > 0 {
			d.Sections = append(d.Sections, report.Section{Title: title(p.T("Columns")), Blocks: []report.Block{columns(p, sheet)}})
		}
		if len(sheet.Rows) > 0 {
			d.Sections = append(d.Sections, report.Section{Title: title(p.T("Rows")), Blocks: []report.Block{rows(p, sheet), counts(p, sheet)}})
		}
	}
	return d
}

var bases = map[table.Basis]lang.Phrase{table.ByOption: "the options", table.ByHeading: "its heading", table.ByContent: "its content"}

func columns(p lang.Printer, sheet table.SheetReading) report.Table {
	t := report.Table{Columns: p.List("Column", "Heading", "Field", "Unit // in which a column is written", "Known by")}
	for _, c := range sheet.Columns {
		field, basis := p.T("not read"), ""
		if c.Field != "" {
			field = c.Field
			basis = p.T(bases[c.Basis])
		}
		t.Add(report.String(c.Letter), shortened(c.Heading), report.String(field), report.String(c.Unit), report.String(basis))
	}
	return t
}

func rows(p lang.Printer, sheet table.SheetReading) report.Table {
	const maxColumns = 12 // as many as a terminal can show
	shown := min(len(sheet.Columns), maxColumns)
	t := report.Table{Columns: p.List("Row", "Role")}
	for _, c := range sheet.Columns[:shown] {
		t.Columns = append(t.Columns, c.Letter)
	}
	for _, row := range sheet.Rows {
		cells := []report.Cell{report.Int(row.Number), report.String(p.Notice(row.Role.Words()))}
		for _, text := range row.Cells[:shown] {
			cells = append(cells, shortened(text))
		}
		t.Add(cells...)
	}
	return t
}

func counts(p lang.Printer, sheet table.SheetReading) report.Facts {
	var facts report.Facts
	for _, role := range slices.Sorted(maps.Keys(sheet.Counts)) {
		facts = append(facts, report.Fact{Name: p.Notice(role.Words()), Value: report.Int(sheet.Counts[role])})
	}
	return facts
}

func shortened(text string) report.Cell {
	const most = 32
	if short := fmt.Sprintf("%.*s", most, text); short != text {
		return report.String(short + "…")
	}
	return report.String(text)
}
