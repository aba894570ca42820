package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"
)

func TestTokensMadeAtOnceAreAllKept(t *testing.T) {
	const callers = 8
	path := filepath.Join(t.TempDir(), "callers.yaml")
	var issuing errgroup.Group
	for n := range callers {
		issuing.Go(func() error {
			cmd := newTokenCommand()
			cmd.SetArgs([]string{fmt.Sprint("caller", n), "--callers", path, "--scope", "models"})
			cmd.SetOut(io.Discard)
			return cmd.Execute()
		})
	}
	if err := issuing.Wait(); err != nil {
		t.Fatal(err)
	}
	if file, err := os.ReadFile(path); err != nil || strings.Count(string(file), "name: caller") != callers {
		t.Errorf("got %s, %v", file, err)
	}
}
