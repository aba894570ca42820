package table

import (
	"slices"
	"strings"
	"unicode"
)

// label is what the first words of a row say that it is.
type label uint8

const (
	noLabel        label = iota
	totalLabel           // "Total", "Разом по станції"
	maybeTotal           // "North Total" or "All stations", which a customer could also be called
	partLabel            // "of which grain"
	signatureLabel       // "Checked by", "Примітка:"
)

var (
	// totalWords make a total at either end of a label. totalLabels do so only on their own,
	// or before totalTails, since a firm may be named Total.
	totalWords = wordSet(`разом всього усього підсумок итого всего итог subtotal insgesamt gesamt gesamtergebnis zwischensumme
		razem ogółem`)
	totalLabels = wordSet("total totals totaux sum summe сума сумма suma grand загальний общий")
	totalTails  = wordSet("total general cars wagons trains trips for day month підсумок итог")
	sumHints    = wordSet(`all overall together altogether combined whole count ergebnis anzahl alle zusammen ensemble
		tous toutes łącznie wszystkie усі всі все цілому целом загалом`)
	// wholeStems begin labels such as "overall length".
	wholeStems = NewStems("gesamt загальн общая. общее. сумарн суммарн łączn całkowit")
	// meanLabels head a row of figures that are worked out from the others, as totals are.
	meanLabels = wordSet("average mean середнє среднее mittelwert durchschnitt moyenne średnia")

	partPrefixes = splitAll(`of which, of these, including, incl, thereof, у т ч, в т ч, втч, у тому числі,
		в тому числі, в том числе, з них, із них, из них, з нього, из него, зокрема, davon, darunter, w tym, z tego,
		dont`)
	signatureStems = NewStems(`signed signature checked prepared compiled approved printed exported generated issued
		source. note. notes. page. підпис склав склала уклав виконав перевірив затвердж черговий чергова начальник
		надруков сформован джерело примітк сторінка подпис составил исполнит проверил утвержд дежурн отпечат распечат
		сформирован источник примечан страница unterschrift geprüft erstellt gedruckt quelle. seite. vérifié établi
		imprimé podpis sporządzi sprawdzi wydrukow źródło strona.`)
)

func splitAll(list string) [][]string {
	var all [][]string
	for text := range strings.SplitSeq(list, ",") {
		all = append(all, words(text))
	}
	return all
}

func labelOf(text string) label {
	all := words(text)
	if len(all) == 0 {
		return noLabel
	}
	first := all[0]
	switch {
	case allDigits(first) && countWords[itemAt(all, 1)]: // "57 cars"
		return maybeTotal
	case isDigit(first[0]):
		return noLabel
	case partPrefixLength(all) > 0:
		return partLabel
	case totalWords[first], totalWords[all[len(all)-1]], meanLabels[first] && len(all) == 1:
		return totalLabel
	case totalLabels[first] && (len(all) == 1 || totalTails[all[1]] || isDigit(all[1][0])):
		return totalLabel
	case hasAny(all, totalLabels), hasAny(all, totalWords), hasAny(all, sumHints), wholeStems.Begin(first),
		len(all) > 1 && (first == "по" || first == "за"):
		return maybeTotal
	case signatureStems.Begin(first), strings.HasSuffix(text, ":"), strings.Contains(text, "___"):
		return signatureLabel
	}
	return noLabel
}

// partPrefixLength returns how many of the first words say "of which".
func partPrefixLength(all []string) int {
	for _, prefix := range partPrefixes {
		if len(all) >= len(prefix) && slices.Equal(all[:len(prefix)], prefix) {
			return len(prefix)
		}
	}
	return 0
}

// afterPartPrefix returns what follows "of which" in a label, as it is written.
func afterPartPrefix(text string) string {
	isSign := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for range partPrefixLength(words(text)) {
		text = strings.TrimLeftFunc(strings.TrimLeftFunc(text, isSign), unicode.IsLetter)
	}
	return strings.TrimLeftFunc(text, isSign)
}

// isProse reports whether text has a word too long for a code, such as the four letters of a car's owner.
func isProse(text string) bool {
	const longestCode = 4
	run := 0
	for _, r := range text {
		run++
		if !unicode.IsLetter(r) {
			run = 0
		}
		if run > longestCode {
			return true
		}
	}
	return false
}
