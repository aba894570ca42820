package fault

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Suggest returns the end of a message about an unknown name: the nearest known name if one is
// close, and otherwise the known names themselves.
func Suggest(name string, known []string) string {
	const maxListed = 24
	lower := strings.ToLower(name)
	best, bestDistance := "", utf8.RuneCountInString(name)/3+2
	for _, k := range known {
		if len(name) > 4*len(k)+8 {
			continue // too long to be a slip, and costly to compare
		}
		distance := levenshtein.ComputeDistance(lower, strings.ToLower(k))
		if strings.HasPrefix(k, lower+"_") {
			distance = min(distance, 1) // the unit was left off
		}
		if distance < bestDistance {
			best, bestDistance = k, distance
		}
	}
	switch {
	case best != "":
		return fmt.Sprintf("did you mean %q?", best)
	case len(known) == 0:
		return "none is expected here"
	case len(known) > maxListed:
		return "use one of " + strings.Join(known[:maxListed], ", ") + ", …"
	}
	return "use one of " + strings.Join(known, ", ")
}
