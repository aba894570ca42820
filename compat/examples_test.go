//go:build long

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestLongReleasedExamplesRunAndKeepTheirFields(t *testing.T) {
	eachRelease(t, func(t *testing.T, hirka binary, release string) {
		t.Helper()
		text := strings.TrimSpace(string(must[[]byte](t)(os.ReadFile(filepath.Join(release, "fields.txt")))))
		for example := range strings.SplitSeq(text, "\n\n") {
			command, released, _ := strings.Cut(example, "\n")
			present := must[[]string](t)(hirka.fields(t.Context(), filepath.Join(release, "examples"), command))
			for field := range strings.SplitSeq(released, "\n") {
				if !slices.Contains(present, field) {
					t.Errorf("hirka %s: the answer has lost %s", command, field)
				}
			}
		}
	})
}
