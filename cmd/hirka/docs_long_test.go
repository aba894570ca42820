//go:build long

package main

import (
	"os"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/examples"
	"github.com/hirka-rail/hirka/internal/testkit/clitest"
)

func TestLongManualsCommandsRun(t *testing.T) {
	all := commands(t, "sh")
	t.Chdir(t.TempDir())
	if err := os.CopyFS("examples", examples.Files); err != nil {
		t.Fatal(err)
	}
	for _, args := range all {
		if out := clitest.Succeed(t, "", args...); out == "" || strings.Contains(out, "NaN") || strings.Contains(out, "%!") {
			t.Errorf("hirka %s printed:\n%s", strings.Join(args, " "), out)
		}
	}
}
