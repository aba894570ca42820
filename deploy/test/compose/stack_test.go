// Package compose_test runs the Compose stack in real containers. It needs Docker, Compose and make, and
// pulls no image. It calls only ports that the stack publishes on loopback.
package compose_test

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

const (
	root = "../../.."
	// stepTimeout is how long a slow machine may take over one step. No step waits it out unless it fails.
	stepTimeout = 3 * time.Minute
)

var (
	// runID keeps this run's images and containers apart from any others.
	runID  = "hirka-test-" + strings.ToLower(rand.Text()[:8])
	images = []string{"HIRKA_IMAGE=hirka:" + runID, "NATS_IMAGE=hirka-nats:" + runID}
	// built is the folder of the images' contexts.
	built   string
	compose = []string{"docker", "compose"}

	services = []string{"gateway", "humpsim", "optimizer", "quarry", "trainsets", "yardqueue"}
)

func TestMain(m *testing.M) {
	if _, err := run(nil, nil, "docker", "compose", "version"); err != nil {
		compose = []string{"docker-compose"}
	}
	var err error
	if built, err = os.MkdirTemp("", runID); err != nil {
		log.Fatal(err)
	}
	code := 1
	build := exec.Command("make", append([]string{"-C", root, "image", "nats-image", "TRIMPATH=", "VERSION=test", "DIST=" + built}, images...)...)
	if out, err := build.CombinedOutput(); err != nil {
		log.Printf("the images were not built: %v\n%s", err, out)
	} else {
		code = m.Run()
	}
	_, _ = run(nil, nil, "docker", "rmi", "hirka:"+runID, "hirka-nats:"+runID) // they may not have been built
	os.RemoveAll(built)
	os.Exit(code)
}

// run returns a command's standard output. It does not end with the test, so that it can clean up.
func run(env []string, stdin io.Reader, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), stepTimeout)
	defer cancel()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, args[0], args[1:]...)
	cmd.Env, cmd.Stdin, cmd.Stderr = append(os.Environ(), env...), stdin, &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", strings.Join(args, " "), err, stderr.String())
	}
	return strings.TrimSpace(string(out)), nil
}

// retry calls try until it passes, and returns its last error if it has not within stepTimeout.
func retry(ctx context.Context, try func() error) error {
	ctx, cancel := context.WithTimeout(ctx, stepTimeout)
	defer cancel()
	for ticks := time.Tick(250 * time.Millisecond); ; {
		err := try()
		if err == nil {
			return nil
		}
		select {
		case <-ticks:
		case <-ctx.Done():
			return err
		}
	}
}

// stack is one Compose project. It is removed, with its volumes, when the test ends.
type stack struct {
	*testing.T
	project    string
	files, env []string
	ports      map[string]string // the loopback address of each variable that sets a port
	// The folder of secrets, token and natsSecret are empty in a stack that asks for none.
	secrets, token, natsSecret string
	// tls is nil in a stack without it.
	tls *tls.Config
}

// newStack adds options, such as "cluster", to compose.yaml. It starts nothing.
func newStack(t *testing.T, options ...string) *stack {
	t.Helper()
	s := &stack{
		T: t, project: runID + "-" + strings.ToLower(rand.Text()[:4]), ports: map[string]string{},
		files: []string{"-f", root + "/deploy/compose.yaml"}, env: append([]string{"COMPOSE_HTTP_TIMEOUT=180"}, images...),
	}
	for _, option := range options {
		s.files = append(s.files, "-f", root+"/deploy/compose."+option+".yaml")
	}
	// These are below the ports that the system hands out, so no connection takes one while its container is down.
	port := 20000 + os.Getpid()%10000
	for _, name := range []string{"HIRKA_GRPC_PORT", "HIRKA_HTTP_PORT", "NATS_PORT", "NATS_2_PORT", "NATS_3_PORT"} {
		s.await("a free port", func() error {
			port++
			s.ports[name] = fmt.Sprint("127.0.0.1:", port)
			free, err := net.Listen("tcp", s.ports[name])
			if err != nil {
				return err
			}
			return free.Close()
		})
		s.env = append(s.env, fmt.Sprint(name, "=", port))
	}
	if slices.Contains(options, "tokens") {
		s.makeSecrets()
	}
	if slices.Contains(options, "tls") {
		s.makeCertificates()
	}
	t.Cleanup(func() {
		if t.Failed() {
			logs, err := s.tryCompose("logs", "--no-color", "--tail", "40")
			t.Log(logs, err)
		}
		s.erase()
	})
	return s
}

func (s *stack) makeSecrets() {
	dir := filepath.Join(s.TempDir(), "secrets")
	bin := filepath.Join(built, "image")
	_, err := run([]string{"PATH=" + bin + ":" + os.Getenv("PATH")}, nil, root+"/deploy/make-secrets", dir)
	s.check(err)
	s.env = append(s.env, "HIRKA_SECRETS="+dir, "NATS_ACCESS="+dir+"/nats/access.conf")
	s.secrets = dir
	s.token, s.natsSecret = s.read(dir+"/admin.token"), s.read(dir+"/hirka/nats.secret")
}

func (s *stack) read(path string) string {
	s.Helper()
	content, err := os.ReadFile(path)
	s.check(err)
	return strings.TrimSpace(string(content))
}

func (s *stack) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// await waits until try passes.
func (s *stack) await(what string, try func() error) {
	s.Helper()
	if err := retry(s.Context(), try); err != nil {
		s.Fatalf("waiting for %s: %v", what, err)
	}
}

func (s *stack) tryCompose(args ...string) (string, error) {
	return run(s.env, nil, slices.Concat(compose, []string{"--project-name", s.project}, s.files, args)...)
}

func (s *stack) compose(args ...string) string {
	s.Helper()
	out, err := s.tryCompose(args...)
	s.check(err)
	return out
}

func (s *stack) docker(args ...string) string {
	s.Helper()
	out, err := run(nil, nil, append([]string{"docker"}, args...)...)
	s.check(err)
	return out
}

// container returns the id of this project's container of a service. Every fault is aimed through it.
func (s *stack) container(service string) string {
	s.Helper()
	id := s.docker("ps", "--all", "--quiet", "--filter", "label=com.docker.compose.project="+s.project, "--filter", "label=com.docker.compose.service="+service)
	return cmp.Or(id, s.project+"-has-no-"+service)
}

// hirka runs a command inside the gateway's container, against the gateway.
func (s *stack) hirka(stdin string, args ...string) string {
	s.Helper()
	if s.tls != nil {
		args = append(args, "--tls-ca", "/etc/hirka/ca.crt")
	}
	out, err := run([]string{"HIRKA_TOKEN=" + s.token}, strings.NewReader(stdin), slices.Concat(
		[]string{"docker", "exec", "--interactive", "--env", "HIRKA_TOKEN", s.container("gateway"), "/hirka"}, args, []string{"--server", "127.0.0.1:7400"})...)
	s.check(err)
	return out
}

// up starts what is not running, and waits until the gateway and every service can work.
func (s *stack) up() {
	s.Helper()
	s.compose("up", "--detach")
	s.awaitReady()
}

func (s *stack) awaitReady() {
	s.Helper()
	s.await("every service", func() error { return s.call("GET", "/readyz", nil, nil) })
}

// awaitHealthy waits for each container's own health check.
func (s *stack) awaitHealthy() {
	s.Helper()
	for _, service := range services {
		s.await("the health check of "+service, func() error {
			if got := s.docker("inspect", "--format", "{{.State.Health.Status}} {{.Config.User}}", s.container(service)); got != "healthy 65532:65532" {
				return errors.New(got)
			}
			return nil
		})
	}
}

// erase removes the containers and all that they have stored.
func (s *stack) erase() {
	s.Helper()
	s.compose("down", "--volumes", "--timeout", "0")
}
