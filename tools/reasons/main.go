// Reasons prints the manual's list of warnings and refusals, from their catalogue.
package main

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

const preface = `# Reasons

<!-- make generate writes this page from internal/model/reason. -->

Every warning and refusal that Hirka gives, by its ` + "`message_id`" + `. The reason is the id up to any full stop.
Braces name the values. [The API](api.md#warnings-and-refusals) describes the fields and the severities.

| Id | Severity | Field | Message |
|---|---|---|---|
`

const partsPreface = `
## Parts

These word the advice, or stand in or round other messages. One that holds a warning takes that warning's reason.

| Id | Message |
|---|---|
`

var (
	severities = map[fault.Severity]string{fault.Note: "Note", fault.Caution: "Caution", fault.Danger: "Danger", fault.Refusal: "Refusal"}
	verb       = regexp.MustCompile(`%%|%[-+0-9.]*[a-z]`)
)

func main() { write(os.Stdout) }

func write(w io.Writer) {
	fmt.Fprint(w, preface)
	for _, k := range reason.All() {
		if k.Reason() == "" {
			continue
		}
		field := ""
		if k.Field != "" {
			field = "`" + k.Field + "`"
		}
		fmt.Fprintf(w, "| `%s` | %s | %s | %s |\n", k.ID, severities[k.Severity], field, message(k))
	}
	fmt.Fprint(w, partsPreface)
	for _, k := range reason.All() {
		if k.Reason() == "" {
			fmt.Fprintf(w, "| `%s` | %s |\n", k.ID, message(k))
		}
	}
}

// message returns a kind's English on one line, with the names of its values in place of the verbs.
func message(k *reason.Kind) string {
	next := 0
	named := verb.ReplaceAllStringFunc(k.English, func(v string) string {
		if v == "%%" {
			return "%"
		}
		next++
		return "{" + k.Values[next-1] + "}"
	})
	return strings.NewReplacer("\n", " ", "|", `\|`).Replace(named)
}
