package chance

import "testing"

func TestEverySeedPurposeAndPlaceHasItsOwnStream(t *testing.T) {
	seen := map[uint64]bool{}
	for seed := range uint32(3) {
		for _, purpose := range []string{"arrivals", "lengths"} {
			for _, place := range [][]int{nil, {0}, {1}, {0, 0}, {0, 1}, {1, 0}} {
				first := Source(seed, purpose, place...).Uint64()
				if seen[first] || first != Stream(seed, purpose, place...).Uint64() {
					t.Errorf("seed %d, %s at %v is shared or does not repeat", seed, purpose, place)
				}
				seen[first] = true
			}
		}
	}
}
