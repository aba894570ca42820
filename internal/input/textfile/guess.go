package textfile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// likeliestCodePage returns the code page under which the bytes outside ASCII look most like words,
// and whether they do so at all. Of two that score the same, the more common is taken.
func likeliestCodePage(data []byte) (best Encoding, ok bool) {
	const gibberish = 0.5 // words score 3 or more
	bestScore := gibberish
	for _, e := range []Encoding{windows1251, windows1252, windows1250, cp866} {
		if score := plausibility(data, e.codec.(*charmap.Charmap)); score > bestScore {
			best, bestScore = e, score
		}
	}
	return best, bestScore > gibberish
}

// plausibility returns the mean score of a character outside ASCII.
func plausibility(data []byte, page *charmap.Charmap) float64 {
	const enough = 20_000 // characters outside ASCII
	score, seen, previous := 0, 0, ' '
	for i := 0; i < len(data) && seen < enough; i++ {
		r := page.DecodeByte(data[i])
		if r >= utf8.RuneSelf {
			seen++
			score += characterScore(r)
		}
		if r >= utf8.RuneSelf || previous >= utf8.RuneSelf {
			score += pairScore(previous, r)
		}
		previous = r
	}
	return float64(score) / float64(seen)
}

// characterScore rates a character by how common it is in Ukrainian, Russian, French, German and Polish.
func characterScore(r rune) int {
	switch lower := unicode.ToLower(r); {
	case strings.ContainsRune("оаеиінтрсвклé£", lower):
		return 3
	case strings.ContainsRune("дмпузяьбгчйхжшюцыїєèàäöüßçêôąęłż№°\u00a0", lower):
		return 2
	case strings.ContainsRune("щфэёъґâîûëïùáíóúñãõåøæœćńśź«»–—’“”„…€µ²³§±‰", lower):
		return 1
	}
	return -4
}

// pairScore rates two neighbours. Words keep to one script and rarely turn to capitals midway,
// and accented Latin letters stand among plain ones.
func pairScore(a, b rune) int {
	if unicode.IsDigit(a) && b == '\u00a0' {
		return 2 // between thousands; the same byte is а in CP866
	}
	if a == 'm' && b == '³' {
		return 3 // the same byte is ł in Windows-1250
	}
	if a == '£' && unicode.IsLetter(b) || unicode.IsLetter(a) && b == '£' {
		return -4 // the same byte is Ł in Windows-1250
	}
	if !unicode.IsLetter(a) || !unicode.IsLetter(b) {
		return 0
	}
	score := 0
	if unicode.IsLower(a) && unicode.IsUpper(b) {
		score -= 3
	}
	cyrillicA, cyrillicB := unicode.Is(unicode.Cyrillic, a), unicode.Is(unicode.Cyrillic, b)
	switch {
	case cyrillicA && cyrillicB:
		score++
	case cyrillicA != cyrillicB:
		if unicode.ToLower(min(a, b)) != 'i' { // CP866 lacks the Ukrainian і, so the Latin stands in
			score -= 4
		}
	case min(a, b) >= utf8.RuneSelf && (!isPolish(a) || !isPolish(b)):
		score -= 2
	default:
		score++
	}
	return score
}

// isPolish reports whether r is one of the accented letters of Polish, which often stand together, as in "Łódź".
func isPolish(r rune) bool { return strings.ContainsRune("ąćęłńóśźż", unicode.ToLower(r)) }

// firstForeignWord returns the first word with a letter outside ASCII, or failing that any such character.
func firstForeignWord(text string) string {
	at := strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf && unicode.IsLetter(r) })
	if at < 0 {
		at = max(strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }), 0)
	}
	_, size := utf8.DecodeRuneInString(text[at:])
	start := len(strings.TrimRightFunc(text[:at], unicode.IsLetter))
	end := len(text) - len(strings.TrimLeftFunc(text[at+size:], unicode.IsLetter))
	return text[start:end]
}
