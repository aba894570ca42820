// Package archive_test tries a release archive as a new user would.
package archive_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestAnArchiveWorksInAnEmptyFolder(t *testing.T) {
	run := func(dir, want string, args ...string) {
		t.Helper()
		cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
		cmd.Dir = dir
		if out, err := cmd.CombinedOutput(); err != nil || !strings.Contains(string(out), want) {
			t.Fatalf("%q: %v, want %q in:\n%s", args, err, want, out)
		}
	}
	dist, unpacked, empty := t.TempDir(), t.TempDir(), t.TempDir()
	target := runtime.GOOS + "-" + runtime.GOARCH
	name := "hirka-v9.8.7-" + target
	run("../../..", "", "make", "dist", "TRIMPATH=", "VERSION=v9.8.7", "TARGETS="+target, "DIST="+dist)
	run(dist, name+".tar.gz: OK", "sha256sum", "--check", "SHA256SUMS")
	run(unpacked, "", "tar", "-xzf", filepath.Join(dist, name+".tar.gz"))
	if _, err := os.Stat(filepath.Join(unpacked, name, "LICENSE")); err != nil {
		t.Error(err)
	}
	hirka := filepath.Join(unpacked, name, "hirka")
	run(empty, "hirka v9.8.7 ", hirka, "version")
	run(empty, "", hirka, "example", "yard")
	run(empty, "EUR", hirka, "study", "yard/study.yaml")
}
