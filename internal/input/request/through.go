package request

import (
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/input/table"
)

var (
	// sortingStems name what a hump yard does to a train.
	sortingStems = table.NewStems(`sorting classification marshal переробк переработк розформ расформ zerleg rozrząd
		przerób przerob triage débranch`)
	withoutStems = table.NewStems("no. without без. kein ohne bez. sans")
	// transitStems name a train that comes from and goes to other yards. It may or may not be sorted on the way.
	transitStems = table.NewStems("transit транзит tranzyt")
	throughStems = table.NewStems("through. thru. bypass durchfahrt durchgehend прохідн проходн")
	// besideThrough are the words that may stand with those, as in "run-through" and "through freight".
	besideThrough = table.NewStems("run. runs. freight goods")
)

// passageOf returns what a cell says of a train's passing the yard unsorted: through, maybeThrough or unknownEvent.
// Its first clause must say so alone, unless it says "with no sorting".
func passageOf(text string) event {
	all := slices.DeleteFunc(table.Words(text), trainWords.Begin)
	if at := slices.IndexFunc(all, sortingStems.Begin); at >= 0 {
		if at > 0 && withoutStems.Begin(all[at-1]) {
			return through
		}
		return unknownEvent
	}
	first := text
	if end := strings.IndexFunc(text, endsClause); end > 0 {
		first = text[:end]
	}
	clause := slices.DeleteFunc(slices.DeleteFunc(table.Words(first), trainWords.Begin), besideThrough.Begin)
	switch {
	case len(clause) == 1 && throughStems.Begin(clause[0]):
		return through
	case transitStems.In(all):
		return maybeThrough
	}
	return unknownEvent
}
