package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

var (
	signs = strings.NewReplacer(
		"№", " no ", "#", " no ", "n°", " no ", "N°", " no ", "Nº", " no ", "%", " percent ", "‰", " permille ", "Σ", " sum ", "∑", " sum ",
		"'", "", "’", "", "ʼ", "", "ł", "l", "Ł", "L", "ß", "ss",
		"к-сть", "кількість", "К-сть", "кількість", "кол-во", "количество", "Кол-во", "количество",
	)
	fillers     = wordSet("of the per a in at за на в у по з de d du des la le l par en pro je der w na")
	numberWords = wordSet("number no nr num id номер ном numero nummer numer")
)

var flagWords = func() map[string]bool {
	values := map[string]bool{}
	for word := range strings.FieldsSeq("true yes y 1 1.0 + x х ✓ так істина да истина oui vrai ja wahr tak prawda") {
		values[word] = true
	}
	for word := range strings.FieldsSeq("false no n 0 0.0 ні нi хибність хиба нет ложь non faux nein falsch nie fałsz") {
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

// words splits a heading into words in lower case with no accents.
func words(text string) []string {
	const longest = 300 // bytes: more is prose, not a heading
	return Words(text[:min(len(text), longest)])
}

// Words splits text into words in lower case with no accents. The Ukrainian і becomes the Latin i,
// which stands in for it in CP866.
func Words(text string) []string {
	var b strings.Builder
	b.Grow(len(text))
	previous := ' '
	for _, r := range norm.NFKD.String(signs.Replace(text)) {
		switch {
		case r >= utf8.RuneSelf && unicode.Is(unicode.Mn, r):
			continue
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			r = ' '
		case unicode.IsUpper(r) && unicode.IsLower(previous) && previous != 'i' || r >= 'A' && r <= 'Z' && previous == 'i':
			b.WriteByte(' ') // camel case
		}
		previous = r
		r = unicode.ToLower(r)
		if r == 'і' {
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
	kept := significant(all)
	slices.Sort(kept)
	return strings.Join(kept, " ")
}

// significant drops the small words from a name of several, and spells "number" one way.
func significant(all []string) []string {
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
	return kept
}

// without returns the words that are not in a set.
func without(all []string, set map[string]bool) []string {
	return slices.DeleteFunc(slices.Clone(all), func(word string) bool { return set[word] })
}

func hasAny(all []string, set map[string]bool) bool {
	return slices.ContainsFunc(all, func(word string) bool { return set[word] })
}

// Stems are beginnings of words.
type Stems []stem

type stem struct {
	text  string
	whole bool
}

// NewStems splits a list at its spaces. A stem with a full stop after it must also end the word.
func NewStems(list string) Stems {
	var stems Stems
	for text := range strings.FieldsSeq(list) {
		stems = append(stems, stem{text: Key(text), whole: strings.HasSuffix(text, ".")})
	}
	return stems
}

// Begin reports whether one of the stems begins a word from [Words].
func (stems Stems) Begin(word string) bool {
	return slices.ContainsFunc(stems, func(s stem) bool {
		return word == s.text || !s.whole && strings.HasPrefix(word, s.text)
	})
}

// In reports whether one of the stems begins any of the words.
func (stems Stems) In(all []string) bool { return slices.ContainsFunc(all, stems.Begin) }

// inHeading is like In, but also finds a stem after one Latin letter, as databases shorten names: HARR has arr.
func (stems Stems) inHeading(all []string) bool {
	return slices.ContainsFunc(all, func(word string) bool {
		return stems.Begin(word) || word[0] < utf8.RuneSelf && stems.Begin(word[1:])
	})
}

func hasDigit(text string) bool { return strings.ContainsAny(text, "0123456789") }

// isDash reports whether text is a dash, or the "nil" that British forms have in its place.
func isDash(text string) bool {
	return text == "-" || text == "–" || text == "—" || len(text) == len("nil") && strings.EqualFold(text, "nil")
}
