package api_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// python is Debian's own, which sees Debian's packages. The one on the PATH may be another.
const python = "/usr/bin/python3"

func TestProtocCompilesTheExportWithNothingElse(t *testing.T) {
	need(t, "protobuf-compiler", "protoc", "--version")
	var protos []string
	err := fs.WalkDir(os.DirFS(exported), ".", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".proto") {
			protos = append(protos, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	// protoc would find a missing google/protobuf file among its own, so the imports are checked too.
	folder := t.TempDir()
	image := filepath.Join(folder, "api.binpb")
	run(t, exported, append([]string{"protoc", "-I", ".", "--include_imports", "--include_source_info", "-o", image}, protos...)...)
	for _, path := range protos {
		for line := range strings.Lines(string(must(os.ReadFile(filepath.Join(exported, path))))) {
			if imported, ok := strings.CutPrefix(line, `import "`); ok && !slices.Contains(protos, strings.TrimSuffix(imported, "\";\n")) {
				t.Errorf("%s imports what is not exported: %s", path, line)
			}
		}
	}
	if !strings.Contains(string(must(os.ReadFile(image))), "It is always safe to try again.") {
		t.Error("the protos have lost their comments")
	}
	t.Logf("%s compiled %d files", strings.TrimSpace(run(t, "", "protoc", "--version")), len(protos))
}

func TestTheGoClient(t *testing.T) { tryClient(t, "go-client") }

func TestThePythonClient(t *testing.T) {
	need(t, "protobuf-compiler, protobuf-compiler-grpc and mypy-protobuf", "sh", "-c",
		"command -v protoc && command -v grpc_python_plugin && command -v protoc-gen-mypy")
	need(t, "python3-grpcio, python3-protobuf and mypy", python, "-c", "import grpc, google.protobuf, mypy")
	folder := t.TempDir()
	run(t, folder, "hirka", "example", "python-client")
	folder = filepath.Join(folder, "python-client")
	run(t, folder, "sh", "generate.sh")
	run(t, folder, python, "-m", "mypy")
	tryClient(t, python, filepath.Join(folder, "client.py"))
}

// tryClient calls a model, and then sends and follows a day in which the server is killed.
func tryClient(t *testing.T, client ...string) {
	t.Helper()
	s := serve(t)
	launch := func(token, command, file string) *process {
		return start(t, token, slices.Concat(client, []string{"--server", s.GRPC, "--yard", "north", command, file})...)
	}
	says := func(p *process, want string) {
		t.Helper()
		if got := p.until(p.stdout, ""); got[0] != want {
			t.Errorf("the client says %q, want %q", got[0], want)
		}
	}

	request := filepath.Join(s.folder, "simulate.json")
	run(t, "", "hirka", "convert", example("yard/simulate.yaml"), request)
	result := decode[struct {
		Dwell struct{ Mean float64 } `json:"dwell_min"`
	}](s.post("/v1/yard:simulate?stream=false", string(must(os.ReadFile(request)))))
	says(launch(s.admin, "simulate", request), fmt.Sprintf("dwell %.2f min", result.Dwell.Mean))
	refused := launch(s.tms, "simulate", request)
	refused.until(refused.stderr, "lacks the scope models")

	day := slices.Collect(strings.Lines(string(must(os.ReadFile(example("live/day.jsonl"))))))
	half := len(day) / 2
	morning := filepath.Join(s.folder, "morning.jsonl")
	if err := os.WriteFile(morning, []byte(strings.Join(day[:half], "")), 0o600); err != nil {
		t.Fatal(err)
	}
	place := filepath.Join(s.folder, "last.txt")
	follower := launch(s.tms, "follow", place)
	says(launch(s.tms, "send", morning), fmt.Sprintf("%d events, 0 of them repeats", half))
	heard := follower.until(follower.stdout, "")

	s.kill()
	sender := launch(s.tms, "send", example("live/day.jsonl"))
	sender.until(sender.stderr, "trying again")
	follower.until(follower.stderr, "trying again")
	s.start(t)
	says(sender, fmt.Sprintf("%d events, %d of them repeats", len(day), half))
	s.post("/v1/yards/north/events", `{"event_id": "a", "train_id": "late", "time": "2026-03-03T09:00:00Z", "arrived": {}}`)
	heard = append(heard, follower.until(follower.stdout, "late")...)

	// A follower that is killed between printing an advice and noting it prints that one again.
	follower.kill()
	s.post("/v1/yards/north/events", `{"event_id": "c", "train_id": "late", "time": "2026-03-03T09:01:00Z", "cancelled": {}}`)
	follower = launch(s.tms, "follow", place)
	heard = slices.Compact(append(heard, follower.until(follower.stdout, "\t\t")...))

	if want := history(s); !slices.Equal(heard, want) {
		t.Errorf("the client heard\n%q\nbut the history is\n%q", heard, want)
	}
	t.Logf("%d events sent, and %d advices heard in order", len(day), len(heard))
}

// history returns all the advice, the earliest first, as the clients print it.
func history(s *server) []string {
	page := decode[struct {
		Advice []struct {
			Number  int
			TrainID string `json:"train_id"`
			Regime  string
		}
	}](s.get("/v1/yards/north/advice?page_size=500"))
	var lines []string
	for _, advice := range slices.Backward(page.Advice) {
		lines = append(lines, fmt.Sprintf("%d\t%s\t%s", advice.Number, advice.TrainID, advice.Regime))
	}
	return lines
}
