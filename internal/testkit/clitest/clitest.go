// Package clitest runs the command line inside a test.
package clitest

import (
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/cli"
)

// Outcome is what a command printed and returned.
type Outcome struct {
	Stdout, Stderr string
	Code           int
}

// Run runs hirka with args. A request given as stdin is read by the argument "-".
func Run(tb testing.TB, stdin string, args ...string) Outcome {
	tb.Helper()
	var stdout, stderr strings.Builder
	code := cli.Run(tb.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return Outcome{stdout.String(), stderr.String(), code}
}

// Succeed is [Run] for a command that must succeed. It returns what the command printed.
func Succeed(tb testing.TB, stdin string, args ...string) string {
	tb.Helper()
	outcome := Run(tb, stdin, args...)
	if outcome.Code != 0 {
		tb.Fatalf("hirka %s: exit %d: %s", strings.Join(args, " "), outcome.Code, outcome.Stderr)
	}
	return outcome.Stdout
}

// JSON runs a command with --json and reads its output into result.
func JSON(tb testing.TB, result proto.Message, stdin string, args ...string) {
	tb.Helper()
	if err := protojson.Unmarshal([]byte(Succeed(tb, stdin, append(args, "--json")...)), result); err != nil {
		tb.Fatal(err)
	}
}

// Refused fails the test unless the command exited with 2 and its message has every fragment.
func (o Outcome) Refused(tb testing.TB, fragments ...string) {
	tb.Helper()
	if o.Code != 2 {
		tb.Errorf("exit %d, want 2; standard error: %s", o.Code, o.Stderr)
	}
	for _, fragment := range fragments {
		if !strings.Contains(o.Stderr, fragment) {
			tb.Errorf("the message lacks %q: %s", fragment, o.Stderr)
		}
	}
}

// Example returns the path of a file under examples, such as "yard/study.yaml".
func Example(path string) string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(here), "..", "..", "..", "examples", filepath.FromSlash(path))
}
