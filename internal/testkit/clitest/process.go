package clitest

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"sync"
	"syscall"
	"testing"
)

const asHirka = "HIRKA_TEST_RUN_MAIN"

// Main is the TestMain of a package that starts hirka as real processes. The test binary runs
// itself again, and main then takes over.
func Main(m *testing.M, main func()) {
	if os.Getenv(asHirka) != "" {
		main()
	}
	m.Run()
}

// Command returns hirka as a process of its own, with env added to an environment that has no
// OTEL_ variable. The package must use [Main].
func Command(tb testing.TB, env []string, args ...string) *exec.Cmd {
	tb.Helper()
	self, err := os.Executable()
	if err != nil {
		tb.Fatal(err)
	}
	cmd := exec.CommandContext(tb.Context(), self, args...)
	for _, variable := range os.Environ() {
		if !strings.HasPrefix(variable, "OTEL_") {
			cmd.Env = append(cmd.Env, variable)
		}
	}
	cmd.Env = append(append(cmd.Env, asHirka+"=1"), env...)
	return cmd
}

// Server is a running `hirka serve`. It is killed when the test ends.
type Server struct {
	// GRPC and HTTP are the addresses at which it listens.
	GRPC, HTTP string
	// NATS is the URL of its embedded server, if it was given --nats-listen.
	NATS string
	cmd  *exec.Cmd
	// wait returns all that the server logged, once it has exited.
	wait func() (string, error)
}

// Serve starts `hirka serve` with args on free loopback ports, and waits until it is serving.
func Serve(tb testing.TB, env []string, args ...string) *Server {
	tb.Helper()
	s := &Server{cmd: Command(tb, env, append([]string{"serve", "--grpc", "127.0.0.1:0", "--http", "127.0.0.1:0"}, args...)...)}
	stderr, err := s.cmd.StderrPipe()
	if err == nil {
		err = s.cmd.Start()
	}
	if err != nil {
		tb.Fatal(err)
	}
	var log strings.Builder
	serving, drained := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(drained)
		lines := bufio.NewScanner(stderr)
		lines.Buffer(nil, 1<<20)
		for lines.Scan() {
			log.WriteString(lines.Text() + "\n")
			var record struct{ Msg string }
			if json.Unmarshal(lines.Bytes(), &record) == nil && record.Msg == "serving" && json.Unmarshal(lines.Bytes(), s) == nil {
				close(serving)
			}
		}
	}()
	s.wait = sync.OnceValues(func() (string, error) {
		<-drained
		return log.String(), s.cmd.Wait()
	})
	tb.Cleanup(s.Kill)
	select {
	case <-serving:
	case <-drained:
		log, err := s.wait()
		tb.Fatalf("hirka serve ended with %v: %s", err, log)
	}
	return s
}

// Stop asks the server to stop, requires a clean exit, and returns its log.
func (s *Server) Stop(tb testing.TB) string {
	tb.Helper()
	if err := s.cmd.Process.Signal(syscall.SIGTERM); err != nil {
		tb.Fatal(err)
	}
	log, err := s.wait()
	if err != nil {
		tb.Fatalf("hirka serve ended with %v: %s", err, log)
	}
	return log
}

// Wait waits until the server ends by itself, and returns its log and how it ended.
func (s *Server) Wait() (string, error) { return s.wait() }

// Kill ends the server at once, as kill -9 does.
func (s *Server) Kill() {
	_ = s.cmd.Process.Kill() // it may have ended already
	_, _ = s.wait()
}

// PID returns the server's process id.
func (s *Server) PID() int { return s.cmd.Process.Pid }
