package table

import (
	"slices"
	"strings"
)

// dimension maps the words for the units of one quantity to their sizes.
type dimension map[string]float64

func newDimension(sizes map[float64]string) dimension {
	d := dimension{}
	for size, names := range sizes {
		for _, word := range words(names) {
			d[word] = size
		}
	}
	return d
}

var (
	mass   = newDimension(map[float64]string{1000: "t т тн тонн тонни tonnes tons", 1: "kg кг"})
	length = newDimension(map[float64]string{1e6: "km км", 1000: "m м metres meters метрів метров", 10: "cm см", 1: "mm мм"})
	span   = newDimension(map[float64]string{
		3600: "h hr hours ч час часов год годин std", 60: "min mins minutes хв хвилин мин минут", 1: "s sec seconds с сек",
	})
	shares = newDimension(map[float64]string{100: "fraction", 1: "percent pct відсотків процентов"})
	// periods are never converted, since months and working days differ in length.
	periods = newDimension(map[float64]string{
		1: "hour hourly годину",
		2: "day daily добу доба день сутки сут добовий суточный jour tag",
		3: "week weekly тиждень неделю semaine woche",
		4: "month monthly місяць міс місячний месяц мес месячный mois monat",
		5: "year yearly annual рік річний год годовой an annee jahr",
	})
	thousands  = wordSet("thousand thousands тис тыс млн")
	countWords = wordSet("шт од ед ваг pcs count units")
)

// unit is the unit that a field's name gives it.
type unit struct {
	dimension dimension // nil if there is none
	size      float64
	isShare   bool
}

// unitOf returns a field's unit, and the words of its name without it.
func unitOf(f Field) (unit, []string) {
	name := strings.Split(f.Name, "_")
	last := len(name) - 1
	if f.Kind != Number {
		return unit{}, name
	}
	if name[last] == "probability" || name[last] == "share" {
		return unit{shares, shares["fraction"], true}, name
	}
	// Compound units, such as km_h and per_t, are matched only in full.
	if last > 0 && !slices.Contains([]string{"per", "m", "km", "kg", "n"}, name[last-1]) {
		for _, d := range []dimension{mass, length, span, shares} {
			if size, ok := d[name[last]]; ok {
				return unit{dimension: d, size: size}, name[:last]
			}
		}
	}
	return unit{}, name
}

// cut removes a unit from the end of a heading, and returns the factor from it to u.
func (u unit) cut(heading []string) (rest []string, scale float64) {
	if last := len(heading) - 1; last >= 0 {
		if size, ok := u.dimension[heading[last]]; ok {
			return heading[:last], size / u.size
		}
		if countWords[heading[last]] {
			return heading[:last], 1
		}
	}
	if u.isShare && slices.Contains(heading, "percent") {
		return slices.DeleteFunc(slices.Clone(heading), func(word string) bool { return word == "percent" }), 0.01
	}
	return heading, 1
}

// countsOtherwise reports whether a heading measures another quantity than the field, or counts in
// thousands, or by another period, as "cars per day" does for cars_per_month.
func countsOtherwise(f Field, heading string) bool {
	all := words(heading)
	if f.Kind != Number || len(all) == 0 {
		return false
	}
	u, _ := unitOf(f)
	last := all[len(all)-1]
	if len(all) > 1 && measures(last) && u.dimension[last] == 0 && !strings.HasSuffix(f.Name, "_"+last) {
		return true
	}
	_, per, _ := strings.Cut(f.Name, "_per_")
	return slices.ContainsFunc(all, func(word string) bool {
		return thousands[word] || periods[per] != 0 && periods[word] != 0 && periods[word] != periods[per]
	})
}

// measures reports whether a word is a unit that can be converted.
func measures(word string) bool { return mass[word]+length[word]+span[word]+shares[word] != 0 }

// changesCount reports whether a word says what a number counts by.
func changesCount(word string) bool { return periods[word] != 0 || thousands[word] }

// isUnit reports whether text is nothing but a unit, as in a row of them under the headings.
func isUnit(text string) bool {
	if strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") || strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		return true
	}
	all := slices.DeleteFunc(words(text), func(word string) bool { return fillers[word] })
	return len(all) > 0 && !slices.ContainsFunc(all, func(word string) bool {
		return !measures(word) && periods[word] == 0 && !countWords[word] && !formatWords[word]
	})
}

var formatWords = wordSet("dd mm yy yyyy hh ss дд мм рр рррр гг гггг хх чч cars trips wagons вагонів вагонов рейсів рейсов permille")
