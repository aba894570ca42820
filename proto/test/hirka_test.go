package api_test

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"io"
	"log"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var (
	root = must(filepath.Abs("../.."))
	// exported is the folder that `hirka api export` wrote.
	exported string
)

// TestMain puts hirka and go-client on the PATH. It builds them, unless HIRKA_TEST_BIN names a folder that has them.
func TestMain(m *testing.M) {
	folder := must(os.MkdirTemp("", "hirka-api"))
	defer os.RemoveAll(folder)
	bin := cmp.Or(os.Getenv("HIRKA_TEST_BIN"), folder)
	if bin == folder {
		prepare("go", "build", "-C", root, "-o", bin, "./cmd/hirka", "./examples/go-client")
	}
	if err := os.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH")); err != nil {
		log.Panic(err)
	}
	exported = filepath.Join(folder, "api")
	prepare("hirka", "api", "export", exported)
	m.Run()
}

func prepare(name string, args ...string) {
	if out, err := exec.Command(name, args...).CombinedOutput(); err != nil {
		log.Panicf("%s: %v: %s", name, err, out)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func example(name string) string { return filepath.Join(root, "examples", name) }

// need skips a test if a command fails for want of Debian's packages. In CI it fails the test instead.
func need(t *testing.T, packages string, command ...string) {
	t.Helper()
	err := exec.Command(command[0], command[1:]...).Run()
	switch {
	case err != nil && os.Getenv("CI") == "true":
		t.Fatalf("this needs Debian's %s: %v", packages, err)
	case err != nil:
		t.Skipf("this needs Debian's %s: %v", packages, err)
	}
}

// run returns what a command prints. It must succeed.
func run(t *testing.T, folder string, command ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir = folder
	var stderr strings.Builder
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%.200q: %v: %s%s", command, err, out, &stderr)
	}
	return string(out)
}

// process is a command that runs beside the test.
type process struct {
	t              *testing.T
	cmd            *exec.Cmd
	stdout, stderr *bufio.Scanner
}

// start kills the process when the test ends, or after ten minutes, so that no wait for a line lasts for ever.
func start(t *testing.T, token string, command ...string) *process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Minute)
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Env = append(os.Environ(), "HIRKA_TOKEN="+token)
	p := &process{t, cmd, bufio.NewScanner(must(cmd.StdoutPipe())), bufio.NewScanner(must(cmd.StderrPipe()))}
	t.Cleanup(cancel)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(p.kill)
	return p
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill() // it may have ended already
	_ = p.cmd.Wait()
}

// until returns the lines of an output, up to the first that holds a text.
func (p *process) until(output *bufio.Scanner, text string) []string {
	p.t.Helper()
	var lines []string
	for output.Scan() {
		lines = append(lines, output.Text())
		if strings.Contains(output.Text(), text) {
			return lines
		}
	}
	for p.stderr.Scan() {
		lines = append(lines, p.stderr.Text())
	}
	p.t.Fatalf("%q ended with no %q:\n%s", p.cmd.Args, text, strings.Join(lines, "\n"))
	return nil
}

// server is `hirka serve` on loopback, with tokens and the yard north.
type server struct {
	*process
	GRPC, HTTP, NATS string
	folder           string
	// The tokens: admin holds every scope in every yard, and tms only events and read in north.
	admin, tms string
}

func serve(t *testing.T) *server {
	t.Helper()
	s := &server{GRPC: "127.0.0.1:0", folder: t.TempDir()}
	token := func(name, scopes, yard string) string {
		return strings.TrimSpace(run(t, s.folder, "hirka", "token", name, "--scope", scopes, "--yard", yard))
	}
	s.admin = token("admin", "models,events,read,admin,metrics", "*")
	s.tms = token("tms", "events,read", "north")
	s.start(t)
	s.post("/v1/yards/north", run(t, "", "hirka", "convert", example("live/yard.yaml"), "-"))
	return s
}

// start starts the server, or starts it again with the same data and gRPC port.
func (s *server) start(t *testing.T) {
	t.Helper()
	s.process = start(t, "", "hirka", "serve", "--grpc", s.GRPC, "--http", "127.0.0.1:0", "--nats-listen", "127.0.0.1:0",
		"--data", filepath.Join(s.folder, "data"), "--callers", filepath.Join(s.folder, "callers.yaml"))
	logged := s.until(s.stderr, `"msg":"serving"`)
	if err := json.Unmarshal([]byte(logged[len(logged)-1]), s); err != nil {
		t.Fatal(err)
	}
	go func(log *bufio.Scanner) {
		for log.Scan() { // a full pipe would stop the server
		}
	}(s.stderr)
}

func (s *server) request(token, method, path, body string) *http.Request {
	request := must(http.NewRequestWithContext(s.t.Context(), method, "http://"+s.HTTP+path, strings.NewReader(body)))
	request.Header.Set("Authorization", "Bearer "+token)
	request.Header.Set("Content-Type", "application/json")
	return request
}

func (s *server) post(path, body string) []byte { return s.succeed(http.MethodPost, path, body) }

func (s *server) get(path string) []byte { return s.succeed(http.MethodGet, path, "") }

func (s *server) succeed(method, path, body string) []byte {
	s.t.Helper()
	response := must(http.DefaultClient.Do(s.request(s.admin, method, path, body)))
	defer response.Body.Close()
	answer := must(io.ReadAll(response.Body))
	if response.StatusCode != http.StatusOK {
		s.t.Fatalf("%s %s: %s: %s", method, path, response.Status, answer)
	}
	return answer
}

func decode[T any](text []byte) T {
	var value T
	err := json.Unmarshal(text, &value)
	return must(value, err)
}
