package request

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// These stems are in the headings of columns that may have a field, though the headings are not known.
var (
	carStems    = table.NewStems("car. cars. wag wgn ваг vehicles")
	massStems   = table.NewStems("mass masa. weight wt. ton t. kg. lb. lbs. gewicht poids waga. мас вага. вес. т. тонн кг.")
	lengthStems = table.NewStems("length lgth ft. feet länge longueur długoś довж длин")
	brakeStems  = table.NewStems("brak brems frein hamuj гальм тормоз")
)

// checkMissedOfCars warns of columns that seem to have the cars' masses or lengths, and are not read.
func (f *filler) checkMissedOfCars() {
	if !f.table.Has(f.layout.Index("tare_t")) || !f.table.Has(f.layout.Index("load_t")) {
		f.checkMissed(f.layout.Index("gross_mass_t"), massStems, brakeStems)
	}
	f.checkMissed(f.layout.Index("length_m"), lengthStems, nil)
}

// checkMissed warns if the table lacks a field, while an unread column of figures has one of the stems in its heading.
// With no stems, any such column will do.
func (f *filler) checkMissed(field int, stems, avoid table.Stems) {
	const firstRows = 20
	t := f.table
	if t.Has(field) || t.Given(field) {
		return
	}
	var headings []string
	for row := range min(t.Len(), firstRows) {
		for heading, text := range t.Unread(row) {
			all := table.Words(heading)
			if beginsWithDigit(text) && (stems == nil || stems.In(all)) && !avoid.In(all) && !slices.Contains(headings, heading) {
				headings = append(headings, heading)
			}
		}
	}
	if len(headings) > 0 {
		name := f.layout.Fields[field].Name
		t.Note(reason.ColumnMissed.With(name, headings, name))
	}
}

func beginsWithDigit(text string) bool { return text != "" && text[0] >= '0' && text[0] <= '9' }
