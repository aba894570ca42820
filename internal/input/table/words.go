package table

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var (
	signs = strings.NewReplacer("№", " no ", "#", " no ", "n°", " no ", "N°", " no ", "Nº", " no ", "%", " percent ",
		"‰", " permille ", "'", "", "’", "", "ʼ", "", "к-сть", "кількість", "К-сть", "кількість", "кол-во", "количество", "Кол-во", "количество")
	fillers     = wordSet("of the per a in at за на в у по з de d du des la le par pro je")
	numberWords = wordSet("number no nr num id номер ном numero nummer")
	// totalWords begin a row of totals whatever follows them; totalLabels do so only on their own,
	// or before totalTails, since a firm may be named Total.
	totalWords  = wordSet("разом всього усього підсумок итого всего итог subtotal insgesamt gesamt gesamtergebnis zwischensumme")
	totalLabels = wordSet("total totals totaux sum summe сума сумма grand загальний общий")
	totalTails  = wordSet("total general cars wagons trains trips for day month підсумок итог")
)

var flagWords = func() map[string]bool {
	values := map[string]bool{}
	for word := range strings.FieldsSeq("true yes y 1 1.0 + x х ✓ так істина да истина oui vrai ja wahr") {
		values[word] = true
	}
	for word := range strings.FieldsSeq("false no n 0 0.0 ні нi хибність хиба нет ложь non faux nein falsch") {
		values[word] = false
	}
	return values
}()

func wordSet(list string) map[string]bool {
	set := map[string]bool{}
	for _, word := range words(list) {
		set[word] = true
	}
	return set
}

// words splits a heading into words in lower case with no accents. The Ukrainian і becomes the
// Latin i, which stands in for it in CP866.
func words(text string) []string {
	const longest = 300 // bytes: more is prose, not a heading
	var b strings.Builder
	previous := ' '
	for _, r := range norm.NFKD.String(signs.Replace(text[:min(len(text), longest)])) {
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			r = ' '
		case unicode.IsUpper(r) && unicode.IsLower(previous) && previous != 'i' || r >= 'A' && r <= 'Z' && previous == 'i':
			b.WriteByte(' ') // camel case
		}
		previous = r
		if r = unicode.ToLower(r); r == 'і' {
			r = 'i'
		}
		b.WriteRune(r)
	}
	return strings.Fields(b.String())
}

// Key returns the form in which two spellings of a name are equal: whatever their case, accents,
// punctuation, small words and order of words.
func Key(name string) string { return keyOf(words(name)) }

func keyOf(all []string) string {
	var kept []string
	for _, word := range all {
		switch {
		case len(all) > 1 && fillers[word]:
		case len(all) > 1 && numberWords[word]:
			kept = append(kept, "no")
		default:
			kept = append(kept, word)
		}
	}
	slices.Sort(kept)
	return strings.Join(kept, " ")
}

// hasStem reports whether any word begins with one of stems, at once or after one letter, as HARR
// has arr. A stem with a full stop is an abbreviation, and must also end the word.
func hasStem(heading string, stems []string) bool {
	for _, word := range words(heading) {
		for _, stem := range stems {
			before, after, found := strings.Cut(word, Key(stem))
			if found && len(before) <= 1 && (after == "" || !strings.HasSuffix(stem, ".")) {
				return true
			}
		}
	}
	return false
}

// isTotalLabel reports whether text, the first in its row, says that the row holds totals.
func isTotalLabel(text string) bool {
	if text[0] >= '0' && text[0] <= '9' {
		return false
	}
	all := words(text)
	switch {
	case len(all) == 0:
		return false
	case totalWords[all[0]]:
		return true
	case !totalLabels[all[0]]:
		return false
	}
	return len(all) == 1 || totalTails[all[1]] || unicode.IsDigit(rune(all[1][0]))
}
