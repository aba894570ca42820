// Package seeded runs property tests on the same cases every time, so that a change cannot fail
// by chance. To explore other cases, set RAPID_SEED, and RAPID_CHECKS for more of them.
package seeded

import (
	"flag"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

var fixSeed = sync.OnceValue(func() error {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" { // which rapid takes as "at random"
		return seed.Set("1")
	}
	return nil
})

// Check is [rapid.Check] with a fixed seed, unless one was given.
func Check(t *testing.T, property func(*rapid.T)) {
	t.Helper()
	if err := fixSeed(); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, property) //nolint:forbidigo // the one call
}
