package main

import (
	"bytes"
	"context"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/hirka-rail/hirka/internal/cli"
	"github.com/hirka-rail/hirka/internal/testkit/clitest"
)

func TestMain(m *testing.M) {
	clitest.Main(m, func() {
		ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
		code := cli.Run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr)
		stop()
		os.Exit(code)
	})
}

// eachRelease runs a test for every recorded release, with the present code as the binary.
func eachRelease(t *testing.T, test func(t *testing.T, hirka binary, release string)) {
	t.Helper()
	if testing.Short() {
		t.Skip("runs whole studies, and starts servers")
	}
	releases, err := os.ReadDir("testdata")
	if err != nil || len(releases) == 0 {
		t.Fatalf("no release is recorded: %v", err)
	}
	for _, release := range releases {
		t.Run(release.Name(), func(t *testing.T) {
			hirka := func(_ context.Context, args ...string) *exec.Cmd { return clitest.Command(t, nil, args...) }
			test(t, hirka, filepath.Join("testdata", release.Name()))
		})
	}
}

// must returns a function that fails the test on an error, for use as must[T](t)(call()).
func must[T any](t *testing.T) func(T, error) T {
	t.Helper()
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func open(t *testing.T, hirka binary, release string) *session {
	t.Helper()
	s := must[*session](t)(openRelease(t.Context(), hirka, release, t.TempDir()))
	t.Cleanup(func() { _ = s.stop() }) // the end of the test's context has killed it
	return s
}

func TestReleasedDataOpensWholeAndCarriesOn(t *testing.T) {
	eachRelease(t, func(t *testing.T, hirka binary, release string) {
		t.Helper()
		s := open(t, hirka, release)
		var answers map[string]json.RawMessage
		if err := json.Unmarshal(must[[]byte](t)(os.ReadFile(filepath.Join(release, "answers.json"))), &answers); err != nil {
			t.Fatal(err)
		}
		for path, released := range answers {
			answer := must[[]byte](t)(s.server.get(t.Context(), path))
			if err := contains(withReleasedToken(t, s.server, path, answer, released), released); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
		if err := s.follow(t.Context(), filepath.Join(release, "carry-on.yaml")); err != nil {
			t.Error(err)
		}
	})
}

// withReleasedToken puts the release's page token in an answer, if it leads to the same page as the answer's own.
// A token is opaque, so its text may change.
func withReleasedToken(t *testing.T, s *server, path string, answer, released []byte) []byte {
	t.Helper()
	var tokens, pages [2][]byte
	for i, page := range [][]byte{answer, released} {
		var list struct {
			Next string `json:"next_page_token"`
		}
		if json.Unmarshal(page, &list) != nil || list.Next == "" {
			return answer
		}
		next := must[*url.URL](t)(url.Parse(path))
		query := next.Query()
		query.Set("page_token", list.Next)
		next.RawQuery = query.Encode()
		tokens[i] = []byte(strconv.Quote(list.Next))
		pages[i] = must[[]byte](t)(s.get(t.Context(), next.String()))
	}
	if !bytes.Equal(pages[0], pages[1]) {
		return answer
	}
	return bytes.Replace(answer, tokens[0], tokens[1], 1)
}

func TestReleasedSurfaceOnlyGrows(t *testing.T) {
	eachRelease(t, func(t *testing.T, hirka binary, release string) {
		t.Helper()
		present := must[[]string](t)(hirka.surface(t.Context(), "..", "scripts/surface.yaml", t.TempDir()))
		for _, line := range must[[]string](t)(readLines(filepath.Join(release, "surface.txt"))) {
			if !slices.Contains(present, line) {
				t.Errorf("released, and now gone: %s", line)
			}
		}
	})
}

// The next release is recorded from examples.txt, so an example that it leaves out would go unguarded.
func TestEveryExampleIsInAScript(t *testing.T) {
	var named string
	for _, script := range []string{"examples.txt", "write.yaml"} {
		named += string(must[[]byte](t)(os.ReadFile(filepath.Join("scripts", script))))
	}
	requests := must[[]string](t)(filepath.Glob("../examples/*/*.yaml"))
	if len(requests) == 0 {
		t.Fatal("found no examples")
	}
	for _, path := range requests {
		if name := strings.TrimPrefix(filepath.ToSlash(path), "../examples/"); !strings.Contains(named, name) {
			t.Errorf("scripts/examples.txt has no command for %s", name)
		}
	}
}

func TestAnAnswerMayGainFieldsButNotLoseOrChangeThem(t *testing.T) {
	const released = `{"a": 1, "list": [{"b": "x"}], "empty": {}}`
	for answer, fault := range map[string]string{
		`{"a": 1, "list": [{"b": "x", "c": 2}], "empty": {}, "d": 3}`: "",
		`{"a": 2, "list": [{"b": "x"}], "empty": {}}`:                 ".a is 2",
		`{"a": 1, "list": [{}], "empty": {}}`:                         ".list[0].b is <nil>",
		`{"a": 1, "list": [], "empty": {}}`:                           "want a list of 1",
		`{"a": 1, "list": [{"b": "x"}]}`:                              "want an object",
	} {
		err := contains([]byte(answer), []byte(released))
		if (err == nil) != (fault == "") || err != nil && !strings.Contains(err.Error(), fault) {
			t.Errorf("%s: got %v, want %q", answer, err, fault)
		}
	}
}
