//go:build long

package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// These tests run a release's own binary, which takes minutes to build. `make test-long` runs them.

func TestLongAReleaseWorksWithThePresentCode(t *testing.T) {
	eachRelease(t, func(t *testing.T, present binary, release string) {
		t.Helper()
		released := buildRelease(t, filepath.Base(release))
		examples := t.TempDir()
		if err := os.CopyFS(examples, os.DirFS(filepath.Join(release, "examples"))); err != nil {
			t.Fatal(err)
		}
		t.Run("its client", func(t *testing.T) { testClient(t, released, present, release, examples) })
		t.Run("its optimizer", func(t *testing.T) { testPair(t, present, released, examples) })
		t.Run("its yardqueue", func(t *testing.T) { testPair(t, released, present, examples) })
		t.Run("its worker", func(t *testing.T) { testSharedQueue(t, released, present, examples) })
	})
}

// buildRelease builds a commit from the repository's history, unless HIRKA_RELEASE_COMMIT names its binary.
func buildRelease(t *testing.T, commit string) binary {
	t.Helper()
	if program := os.Getenv("HIRKA_RELEASE_" + commit); program != "" {
		return func(ctx context.Context, args ...string) *exec.Cmd { return exec.CommandContext(ctx, program, args...) }
	}
	scratch := t.TempDir()
	r := &recording{scratch: scratch, source: filepath.Join(scratch, "source")}
	if err := r.build(t.Context(), commit); err != nil {
		t.Fatal(err)
	}
	return r.hirka
}

func start(t *testing.T, hirka binary, args ...string) *server {
	t.Helper()
	s := must[*server](t)(hirka.start(t.Context(), args...))
	t.Cleanup(func() { _ = s.stop() }) // the end of the test's context has killed it
	return s
}

func follow(t *testing.T, s *session, script string) {
	t.Helper()
	if err := s.follow(t.Context(), filepath.Join("scripts", script)); err != nil {
		t.Fatal(err)
	}
}

// testClient calls the present server through a release's generated code: its commands run every example, and its
// gateway makes the live calls.
func testClient(t *testing.T, released, present binary, release, examples string) {
	t.Helper()
	server := start(t, present, "--data", t.TempDir(), "--nats-listen", anyPort)
	text := strings.TrimSpace(string(must[[]byte](t)(os.ReadFile(filepath.Join(release, "fields.txt")))))
	for example := range strings.SplitSeq(text, "\n\n") {
		command, want, _ := strings.Cut(example, "\n")
		fields := must[[]string](t)(released.fields(t.Context(), examples, command+" --server "+server.GRPC))
		if missing := without(strings.Split(want, "\n"), fields); len(missing) > 0 {
			t.Errorf("hirka %s: the answer has lost %q", command, missing)
		}
	}
	args := []string{"gateway"}
	for _, name := range []string{"humpsim", "optimizer", "quarry", "trainsets", "yardqueue"} {
		args = append(args, "--peer", name+"="+server.GRPC)
	}
	gateway := start(t, released, args...)
	gateway.NATS = server.NATS
	follow(t, &session{hirka: released, examples: examples, server: gateway}, "mixed.yaml")
}

func without(all, these []string) []string {
	return slices.DeleteFunc(all, func(item string) bool { return slices.Contains(these, item) })
}

// testPair runs the optimizer and the gateway of one version, and the other services and NATS of another.
func testPair(t *testing.T, withYardqueue, withOptimizer binary, examples string) {
	t.Helper()
	back := start(t, withYardqueue, "yardqueue", "humpsim", "trainsets", "--data", t.TempDir(), "--nats-listen", anyPort)
	front := start(t, withOptimizer, "optimizer", "gateway", "--nats", back.NATS,
		"--peer", "yardqueue="+back.GRPC, "--peer", "humpsim="+back.GRPC, "--peer", "trainsets="+back.GRPC)
	front.NATS = back.NATS
	follow(t, &session{hirka: withOptimizer, examples: examples, server: front}, "mixed.yaml")
}

// testSharedQueue leaves a release's optimizer alone with a study and a job of another call.
func testSharedQueue(t *testing.T, released, present binary, examples string) {
	t.Helper()
	back := start(t, present, "yardqueue", "humpsim", "trainsets", "quarry", "--data", t.TempDir(), "--nats-listen", anyPort)
	alone := []string{"optimizer", "gateway", "--nats", back.NATS}
	withPeers := slices.Clone(alone)
	for _, name := range []string{"humpsim", "quarry", "trainsets", "yardqueue"} {
		withPeers = append(withPeers, "--peer", name+"="+back.GRPC)
	}
	s := &session{examples: examples}
	use := func(hirka binary, args []string, steps ...step) {
		t.Helper()
		s.hirka = hirka
		s.server = start(t, hirka, args...)
		for _, st := range steps {
			if err := s.take(t.Context(), st); err != nil {
				t.Fatalf("%s: %v", st.Run+st.Get+st.Post, err)
			}
		}
		if err := s.stop(); err != nil {
			t.Fatal(err)
		}
	}
	succeeded := document{"state": "JOB_STATE_SUCCEEDED"}
	quick := document{"skip_sensitivity": true, "search": document{"days": 20}}
	use(present, alone,
		step{Run: "job submit quarry wait quarry/wait.yaml --id wait", Server: true},
		step{Post: "/v1/studies", Body: document{"id": "study"}, File: "yard/study.yaml", Under: "study", With: quick},
		step{Post: "/v1/jobs/study:cancel", Body: document{}},
		step{Post: "/v1/jobs/study:retry", Body: document{}})
	use(released, withPeers,
		step{Get: "/v1/studies", Want: document{"jobs": []document{succeeded}}})
	use(present, withPeers,
		step{Get: "/v1/jobs/study", Want: document{"state": "JOB_STATE_SUCCEEDED", "retries": 1}},
		step{Get: "/v1/jobs/wait", Want: succeeded},
		step{Run: "job fetch study", Server: true},
		step{Run: "job fetch wait", Server: true})
}
