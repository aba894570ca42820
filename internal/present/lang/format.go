package lang

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/feature/plural"

	"github.com/hirka-rail/hirka/internal/fault"
)

// Value is something that prints differently in each language.
type Value interface {
	In(Printer) string
}

// blanks matches what [Printer.F] fills in. Its groups are an argument's number and its verb.
var blanks = regexp.MustCompile(`%%|%(?:\[(\d)\])?([-+0]*\d*(?:\.\d+)?[a-z])|\{[^{}]*\|[^{}]*\}`)

// F translates a format and fills it in as fmt.Sprintf does, with these differences:
//
//   - A float has the language's decimal mark, and %q its quotation marks.
//   - An argument that is a [Phrase] or a [Value] is printed in the language.
//   - An argument's number comes first in its verb: %[2].1f.
//   - Braces hold the forms of a word, of which the argument printed last chooses one: "%d {car|cars}".
//     They are the language's plural forms in Unicode's CLDR. Ukrainian has three, as for 1, 2 and 5, and a
//     fourth for fractions: "%v {вагон|вагони|вагонів|вагона}". The second stands in for any that is left out.
func (p Printer) F(format Phrase, args ...any) string { return p.fill(p.T(format), args) }

func (p Printer) fill(format string, args []any) string {
	next := 0
	last := ""
	return blanks.ReplaceAllStringFunc(format, func(blank string) string {
		if blank == "%%" {
			return "%"
		}
		if blank[0] == '{' {
			forms := strings.Split(blank[1:len(blank)-1], "|")
			return forms[p.form(last, len(forms))]
		}
		parts := blanks.FindStringSubmatch(blank)
		if n, err := strconv.Atoi(parts[1]); err == nil {
			next = n - 1
		}
		if next < 0 || next >= len(args) {
			return "%!" + parts[2] + "(MISSING)"
		}
		last = p.argument("%"+parts[2], args[next])
		next++
		return last
	})
}

func (p Printer) argument(verb string, arg any) string {
	switch a := arg.(type) {
	case Phrase:
		arg = p.T(a)
	case Value:
		arg = a.In(p)
	case fault.Data:
		return p.datum(verb, a)
	}
	text := fmt.Sprintf(verb, arg)
	switch {
	case reflect.ValueOf(arg).CanFloat():
		return strings.ReplaceAll(text, ".", p.dictionary().decimalMark)
	case strings.HasSuffix(verb, "q"):
		quotes := p.dictionary().Quotes
		return quotes[0] + text[1:len(text)-1] + quotes[1]
	}
	return text
}

// form returns which of so many forms of a word follows a printed number.
func (p Printer) form(printed string, forms int) int {
	d := p.dictionary()
	whole, fraction, _ := strings.Cut(printed, d.decimalMark)
	digits := digitsOf(whole)
	wholeDigits := len(digits)
	digits = append(digits, digitsOf(fraction)...)
	i := slices.Index(d.forms, plural.Cardinal.MatchDigits(d.tag, digits, wholeDigits, len(digits)-wholeDigits))
	if i < 0 || i >= forms {
		return 1
	}
	return i
}

// digitsOf returns the value of each digit in a text.
func digitsOf(text string) []byte {
	var digits []byte
	for _, c := range []byte(text) {
		if '0' <= c && c <= '9' {
			digits = append(digits, c-'0')
		}
	}
	return digits
}
