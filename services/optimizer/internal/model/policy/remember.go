package policy

import (
	"context"
	"fmt"

	"github.com/hirka-rail/hirka/internal/model/regime"
)

// Remembered returns costs with a memory, so that no policy is evaluated twice.
// The result is not safe for concurrent use.
func Remembered(costs Costs) Costs {
	known := map[string]float64{}
	return func(ctx context.Context, policies []regime.Policy) ([]float64, error) {
		keys := make([]string, len(policies))
		var unknown []regime.Policy
		place := map[string]int{} // in unknown
		for i, p := range policies {
			keys[i] = fmt.Sprint(p.Shortest())
			_, isKnown := known[keys[i]]
			if _, isAsked := place[keys[i]]; !isKnown && !isAsked {
				place[keys[i]] = len(unknown)
				unknown = append(unknown, p)
			}
		}
		if len(unknown) > 0 {
			found, err := costs(ctx, unknown)
			if err != nil {
				return nil, err
			}
			for key, i := range place {
				known[key] = found[i]
			}
		}
		result := make([]float64, len(policies))
		for i, key := range keys {
			result[i] = known[key]
		}
		return result, nil
	}
}
