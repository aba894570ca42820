// Package near compares floats in tests, so that NaN fails.
//
// Every comparison with NaN is false, so a test that fails "if the difference is over the tolerance" passes
// on it. Use this package, or say what must hold and negate that: !(x <= limit).
package near

import (
	"math"
	"testing"
)

// Equal reports whether two numbers differ by no more than a tolerance. It is false if any of them is NaN.
func Equal(got, want, tolerance float64) bool { return math.Abs(got-want) <= tolerance }

// Check fails the test unless a named figure is within a tolerance of what is wanted.
func Check(tb testing.TB, name string, got, want, tolerance float64) {
	tb.Helper()
	if !Equal(got, want, tolerance) {
		tb.Errorf("%s is %v, want %v ± %v", name, got, want, tolerance)
	}
}
