package main

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"strings"
	"syscall"
)

// binary is a build of hirka: a release's, or the present one.
type binary func(ctx context.Context, args ...string) *exec.Cmd

// run runs a command in a folder, and returns its standard output.
func (b binary) run(ctx context.Context, dir string, args ...string) ([]byte, error) {
	cmd := b(ctx, args...)
	cmd.Dir = dir
	return output(cmd)
}

// output is [exec.Cmd.Output], with the command and its standard error in the error.
func output(cmd *exec.Cmd) ([]byte, error) {
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w: %s", strings.Join(cmd.Args[1:], " "), err, stderr.String())
	}
	return stdout, nil
}

// server is a running `hirka serve`. The exported fields are those of its log's "serving" line.
type server struct {
	GRPC, HTTP, NATS string

	cmd     *exec.Cmd
	drained chan struct{}
}

const anyPort = "127.0.0.1:0"

// serve starts the named services, or all, on a data folder and on free loopback ports.
func (b binary) serve(ctx context.Context, data string, services ...string) (*server, error) {
	return b.start(ctx, append([]string{"--nats-listen", anyPort, "--data", data}, services...)...)
}

// start runs `hirka serve` on free loopback ports, with further arguments.
func (b binary) start(ctx context.Context, args ...string) (*server, error) {
	args = append([]string{"serve", "--grpc", anyPort, "--http", anyPort}, args...)
	s := &server{cmd: b(ctx, args...), drained: make(chan struct{})}
	stderr, err := s.cmd.StderrPipe()
	if err != nil {
		return nil, err
	}
	if err := s.cmd.Start(); err != nil {
		return nil, err
	}
	var log strings.Builder
	for lines := bufio.NewScanner(stderr); lines.Scan(); {
		log.WriteString(lines.Text() + "\n")
		var entry struct{ Msg string }
		if json.Unmarshal(lines.Bytes(), &entry) != nil || entry.Msg != "serving" {
			continue
		}
		go func() {
			_, _ = io.Copy(io.Discard, stderr) // the server blocks if nobody reads its log
			close(s.drained)
		}()
		return s, json.Unmarshal(lines.Bytes(), s)
	}
	return nil, fmt.Errorf("serve ended with %w: %s", s.cmd.Wait(), log.String())
}

// stop ends the server as an operator would, and waits for it. A second call does nothing.
func (s *server) stop() error {
	if s.cmd.ProcessState != nil {
		return nil
	}
	if err := s.cmd.Process.Signal(syscall.SIGTERM); err != nil {
		return err
	}
	<-s.drained
	return s.cmd.Wait()
}

// call makes an HTTP request that must succeed, and returns the answer's body.
func (s *server) call(ctx context.Context, method, path, mediaType string, body []byte) ([]byte, error) {
	req, err := http.NewRequestWithContext(ctx, method, "http://"+s.HTTP+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	req.Header.Set("Content-Type", mediaType)
	req.Close = true // an idle connection would hold up the server's stop
	res, err := http.DefaultClient.Do(req)
	if err != nil {
		return nil, err
	}
	defer res.Body.Close()
	answer, err := io.ReadAll(res.Body)
	if err == nil && res.StatusCode != http.StatusOK {
		err = fmt.Errorf("%s %s: %s: %s", method, path, res.Status, answer)
	}
	return answer, err
}

func (s *server) get(ctx context.Context, path string) ([]byte, error) {
	return s.call(ctx, http.MethodGet, path, "", nil)
}
