package request

import (
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/input/table"
)

var (
	locomotiveStems = table.NewStems(`loco. locos. locomotive lok. lokomot engine. tfz. triebfahrzeug zuglok лок. локомотив
		тепловоз електровоз электровоз`)
	withdrawnStems = table.NewStems(`withdrawn removed detached cancel retiré supprim ausgesetzt gestrichen entfällt storn
		wycofan wyłączon odczepion skreślon anulow відчеплен вилучен виключен викреслен отцеплен исключен вычеркнут`)
	// trainPhraseStems may stand beside those words without changing what they say.
	trainPhraseStems = table.NewStems(`train from. the. car. wagon. wagen. du. aus. dem. zug. z. ze. składu. pociągu. вагон.
		з. зі. із. від. из. от. складу. состава. поїзда. поезда.`)
)

// chooseCars leaves out the rows of a train's list that are not its cars: locomotives, withdrawn cars and closing lines.
func (f *filler) chooseCars() error {
	t := f.table
	position, number := f.layout.Index("position"), f.layout.Index("number")
	destination, mass := f.layout.Index("destination"), f.layout.Index("gross_mass_t")
	names := []int{position, number, f.layout.Index("type")}
	isLocomotive := memo(func(text string) bool { return saysOnly(text, locomotiveStems) })
	isWithdrawn := memo(func(text string) bool { return saysOnly(text, withdrawnStems) })
	numbered := f.mostlyHasDigits(position)
	roles := make([]table.Role, t.Len())
	for row := range roles {
		// A list that numbers its cars gives no number to what it does not count.
		uncounted := numbered && !hasDigit(f.text(row, position))
		for _, field := range names {
			if text := f.text(row, field); !beginsWithDigit(text) && isLocomotive(text) {
				roles[row] = table.NotCar
			}
		}
		for heading, text := range t.Unread(row) {
			switch {
			case beginsWithDigit(text):
			case isWithdrawn(text) && isAboutCar(heading), uncounted && withdrawnStems.In(table.Words(text)):
				roles[row] = table.Withdrawn
			case (uncounted || t.Blank(row, destination) && t.Blank(row, mass)) && isLocomotive(text):
				roles[row] = table.NotCar
			}
		}
	}
	if f.mostlyHasDigits(number) {
		for row := t.Len() - 1; row > 0 && f.isClosingLine(row); row-- {
			roles[row] = table.NotCar
		}
	}
	return t.Classify(func(row int) table.Role { return roles[row] })
}

// isAboutCar reports whether a column speaks of the car as a whole, and not of its brake or its seals.
func isAboutCar(heading string) bool {
	return isRemarkHeading(heading) || statusStems.In(table.Words(heading))
}

// isClosingLine reports whether a row has a label, such as "Gross mass", where a car has its position or number.
func (f *filler) isClosingLine(row int) bool {
	label := f.text(row, f.layout.Index("position")) + f.text(row, f.layout.Index("number"))
	return len(table.Words(label)) > 0 && !hasDigit(label) && f.table.Blank(row, f.layout.Index("destination"))
}

// mostlyHasDigits reports whether most of the first rows have digits in a field.
func (f *filler) mostlyHasDigits(field int) bool {
	const firstRows = 100
	rows := min(f.table.Len(), firstRows)
	count := 0
	for row := range rows {
		if hasDigit(f.text(row, field)) {
			count++
		}
	}
	return 2*count > rows
}

// saysOnly reports whether text has one of the stems and no other word of weight, as "train engine" and "loco 2" have.
func saysOnly(text string, stems table.Stems) bool {
	all := slices.DeleteFunc(table.Words(text), func(word string) bool { return hasDigit(word) || trainPhraseStems.Begin(word) })
	return len(all) == 1 && stems.Begin(all[0])
}

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }
