package whole

import (
	"math"
	"testing"
)

func TestRoundingIgnoresTheLastDigit(t *testing.T) {
	for _, c := range []struct {
		x           float64
		floor, ceil int
	}{
		{0, 0, 0}, {-3, 0, 0}, {20.5, 20, 21}, {20.000001, 20, 21},
		{math.Nextafter(21, 0), 21, 21}, {math.Nextafter(21, 22), 21, 21}, {1e300, math.MaxInt32, math.MaxInt32},
	} {
		if floor, ceil := Floor(c.x), Ceil(c.x); floor != c.floor || ceil != c.ceil {
			t.Errorf("%v rounds to %d and %d, want %d and %d", c.x, floor, ceil, c.floor, c.ceil)
		}
	}
}
