// Package lang prints Hirka's own words and numbers in English or Ukrainian.
//
// The English is written where it is used, as a [Phrase]. The folder uk has its translation, in one
// file for each area of the product.
package lang

import (
	"embed"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"sync"
)

// Phrase is a constant text of Hirka's own. Since a string variable is not a Phrase, the compiler keeps
// users' text from being translated.
//
// Where the same English needs two translations, a remark tells them apart: "Cars // how many".
// The remark is never printed.
type Phrase string

// Printer prints in one language. The zero Printer is [English]. It is a command-line flag value.
type Printer struct{ ukrainian bool }

// The languages.
var (
	English   = Printer{}
	Ukrainian = Printer{ukrainian: true}
)

//go:embed uk/*.json
var catalogue embed.FS

var translations = sync.OnceValue(func() map[Phrase]string {
	all := map[Phrase]string{}
	files, _ := catalogue.ReadDir("uk") // what is embedded can be read
	for _, file := range files {
		data, _ := catalogue.ReadFile("uk/" + file.Name())
		if err := json.Unmarshal(data, &all); err != nil {
			panic(fmt.Sprintf("%s: %v", file.Name(), err))
		}
	}
	return all
})

// T returns a phrase in the printer's language.
func (p Printer) T(phrase Phrase) string {
	if p.ukrainian {
		if text, ok := translations()[phrase]; ok {
			return text
		}
	}
	english, _, _ := strings.Cut(string(phrase), " // ")
	return english
}

// List returns each of several phrases, such as a table's headings.
func (p Printer) List(phrases ...Phrase) []string {
	texts := make([]string, len(phrases))
	for i, phrase := range phrases {
		texts[i] = p.T(phrase)
	}
	return texts
}

// Explain returns a service's message, which is English. In another language, a sentence for the message's
// stable reason comes first, if there is one.
func (p Printer) Explain(reason, message string) string {
	if sentence := p.T(Phrase(reason)); p.ukrainian && sentence != reason {
		return sentence + " (" + message + ")"
	}
	return message
}

// Number returns x to a number of decimal places, with its thousands grouped: 1,234.5 or 1 234,5.
// It never prints a negative zero.
func (p Printer) Number(x float64, decimals int) string {
	digits, negative := strings.CutPrefix(strconv.FormatFloat(x, 'f', decimals, 64), "-")
	whole, _, _ := strings.Cut(digits, ".")
	digits = p.decimal(digits)
	gap := ","
	if p.ukrainian {
		gap = "\u00a0"
	}
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + gap + digits[i:]
	}
	if negative && strings.ContainsAny(digits, "123456789") {
		return "-" + digits
	}
	return digits
}

// decimal gives a number, as Go prints it, the language's decimal mark.
func (p Printer) decimal(number string) string {
	if p.ukrainian {
		return strings.ReplaceAll(number, ".", ",")
	}
	return number
}

// String returns the language's code in ISO 639-1.
func (p Printer) String() string {
	if p.ukrainian {
		return "uk"
	}
	return "en"
}

// Set chooses a language by its code.
func (p *Printer) Set(code string) error {
	for _, known := range []Printer{English, Ukrainian} {
		if strings.EqualFold(code, known.String()) {
			*p = known
			return nil
		}
	}
	return fmt.Errorf("no language has the code %.20q; use en for English or uk for Ukrainian", code)
}

// Type names the flag's value in help.
func (p *Printer) Type() string { return "en|uk" }
