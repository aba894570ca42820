package table

import (
	"strconv"
	"strings"
	"unicode"
)

// numeral is a number as written, before it is known what a lone point or comma in it means.
type numeral struct {
	plain string      // in Go's syntax, taking mark as the decimal mark
	mark  DecimalMark // the one that the spelling shows, or the lone mark of an ambiguous one
	// ambiguous is set for 1,250 and 1.250, where mark could also group thousands.
	ambiguous bool
	unit      string // the words or sign after the number
}

var numberSigns = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "'", " ", "’", " ")

// splitNumber reports whether text is a number under either decimal mark.
func splitNumber(text string) (numeral, bool) {
	if allDigits(text) {
		return numeral{plain: text}, true
	}
	text = numberSigns.Replace(text)
	bare := text[:unitStart(text)]
	n := numeral{unit: text[len(bare):]}
	if !hasDigit(bare) || n.unit != "" && !isUnit(n.unit) {
		return n, false
	}
	text = strings.TrimRight(bare, " ")
	sign, exponent := "", ""
	if text != "" && (text[0] == '-' || text[0] == '+') {
		sign, text = text[:1], text[1:]
	}
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		text, exponent = text[:at], text[at:]
	}
	whole, fraction := text, ""
	if at := strings.LastIndexAny(text, ".,"); at >= 0 {
		n.mark = DecimalMark(text[at : at+1])
		if strings.Count(text, string(n.mark)) > 1 {
			n.mark = n.mark.other()
		} else {
			whole, fraction = text[:at], text[at+1:]
			n.ambiguous = len(fraction) == 3 && exponent == "" && len(whole) <= 3 && allDigits(whole) && whole[0] != '0'
		}
	}
	whole, ok := ungroup(whole, n.mark.other())
	if !ok || whole+fraction == "" || !allDigits(whole+fraction) {
		return n, false
	}
	n.plain = sign + whole + "." + fraction + exponent
	_, err := strconv.ParseFloat(n.plain, 64)
	return n, err == nil
}

// unitStart returns where the words or the sign after a number begin, or the length of text.
func unitStart(text string) int {
	for i, r := range text {
		exponent := (r == 'e' || r == 'E') && i+1 < len(text) && strings.ContainsRune("+-0123456789", rune(text[i+1]))
		per := r == '/' && i+1 < len(text) && !isDigit(text[i+1])
		if unicode.IsLetter(r) && !exponent || per || r == '%' || r == '‰' {
			return i
		}
	}
	return len(text)
}

// ungroup removes the spaces or marks between thousands, and reports whether they stand in threes.
func ungroup(whole string, mark DecimalMark) (string, bool) {
	separator := " "
	if !strings.Contains(whole, " ") {
		separator = string(mark)
	}
	if !strings.Contains(whole, separator) {
		return whole, true
	}
	groups := strings.Split(whole, separator)
	for i, group := range groups {
		if len(group) != 3 && (i > 0 || group == "" || len(group) > 3) {
			return "", false
		}
	}
	return strings.Join(groups, ""), groups[0][0] != '0'
}

func (m DecimalMark) other() DecimalMark {
	if m == Comma {
		return Point
	}
	return Comma
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}

func (n numeral) value(decimal DecimalMark) float64 {
	plain := n.plain
	if n.ambiguous && n.mark != decimal {
		plain = strings.Replace(plain, ".", "", 1)
	}
	x, _ := strconv.ParseFloat(plain, 64) // too many digits give an infinity, which Number refuses
	return x
}
