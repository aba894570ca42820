// Package names finds a make of locomotive or retarder by its name, typed in Latin or in Cyrillic letters.
package names

import (
	"slices"
	"strings"
)

// latin spells Cyrillic letters as the built-in names do, and drops the signs that people put in a name or leave out.
var latin = strings.NewReplacer(
	"а", "a", "б", "b", "в", "v", "г", "g", "д", "d", "е", "e", "є", "e", "э", "e", "ж", "zh", "з", "z", "и", "i", "і", "i",
	"к", "k", "л", "l", "м", "m", "н", "n", "о", "o", "п", "p", "р", "r", "с", "s", "т", "t", "у", "u", "ф", "f", "х", "kh",
	"ц", "ts", "ч", "ch", "ш", "sh", "č", "ch", "-", "", "–", "", " ", "",
)

// Index returns the index of name in known, or -1. One that is spelled exactly so comes first.
func Index(known []string, name string) int {
	if exact := slices.Index(known, name); exact >= 0 {
		return exact
	}
	key := func(name string) string { return latin.Replace(strings.ToLower(name)) }
	wanted := key(name)
	return slices.IndexFunc(known, func(other string) bool { return key(other) == wanted })
}
