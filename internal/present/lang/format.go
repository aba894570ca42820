package lang

import (
	"fmt"
	"reflect"
	"regexp"
	"strconv"
	"strings"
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
//     Ukrainian has three, as for 1, 2 and 5, and may have a fourth for fractions: "%v {вагон|вагони|вагонів|вагона}".
func (p Printer) F(format Phrase, args ...any) string {
	next, last := 0, ""
	return blanks.ReplaceAllStringFunc(p.T(format), func(blank string) string {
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
	}
	text := fmt.Sprintf(verb, arg)
	switch {
	case reflect.ValueOf(arg).CanFloat():
		return p.decimal(text)
	case p.ukrainian && verb == "%q":
		return "«" + text[1:len(text)-1] + "»"
	}
	return text
}

// form returns which of a word's forms follows a printed number, by the plural rules of Unicode's CLDR.
func (p Printer) form(number string, forms int) int {
	const one, few, many, fraction = 0, 1, 2, 3
	ends := func(digits string) bool { return strings.ContainsAny(number[max(len(number)-1, 0):], digits) }
	switch {
	case number == "1":
		return one
	case !p.ukrainian || forms <= many:
		return few
	case strings.Contains(number, ",") && forms > fraction:
		return fraction
	case strings.Contains(number, ","):
		return few
	case len(number) > 1 && number[len(number)-2] == '1':
		return many
	case ends("1"):
		return one
	case ends("234"):
		return few
	}
	return many
}
