package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"go.yaml.in/yaml/v4"

	"github.com/hirka-rail/hirka/internal/rpc/retry"
)

// step is one thing that a user does to a server. It has one of the first six fields.
// In a script, $NOW stands for the present time.
type step struct {
	// Run is a command line. It runs among the examples.
	Run string
	// Post and Patch are paths to send the Body or the File to.
	Post, Patch string
	// Publish is a NATS subject to send the Body or the File to, as a request.
	Publish string
	// Get is a path. It is read until the answer is as wanted, since advice and jobs take a moment.
	Get string
	// Restart names the services with which to start the server again.
	Restart []string

	// Server adds --server to Run.
	Server bool
	// Save is a file for the output of Run.
	Save string
	Body document
	// File is an example. If it is YAML, it is sent as JSON: in the Body's field Under, with the fields of With.
	File  string
	Under string
	With  document
	// Want is what the answer must contain.
	Want document
}

// document is a JSON object.
type document map[string]any

// awaitTime bounds the wait for an answer to become what is wanted.
const awaitTime = 90 * time.Second

// session is a server on a data folder, and a user with the examples at hand.
type session struct {
	hirka          binary
	data, examples string
	server         *server
}

func startSession(ctx context.Context, hirka binary, data, examples string) (*session, error) {
	server, err := hirka.serve(ctx, data)
	return &session{hirka: hirka, data: data, examples: examples, server: server}, err
}

func (s *session) stop() error { return s.server.stop() }

// follow takes the steps of a script.
func (s *session) follow(ctx context.Context, script string) error {
	text, err := os.ReadFile(script)
	if err != nil {
		return err
	}
	now := time.Now().UTC().Format(time.RFC3339)
	decoder := yaml.NewDecoder(strings.NewReader(strings.ReplaceAll(string(text), "$NOW", now)))
	decoder.KnownFields(true)
	var steps []step
	if err := decoder.Decode(&steps); err != nil {
		return fmt.Errorf("%s: %w", script, err)
	}
	for i, st := range steps {
		if err := s.take(ctx, st); err != nil {
			return fmt.Errorf("%s, step %d (%s): %w", script, i+1, st.Run+st.Post+st.Patch+st.Publish+st.Get, err)
		}
	}
	return nil
}

func (s *session) take(ctx context.Context, st step) error {
	if st.Restart != nil {
		return s.restart(ctx, st.Restart)
	}
	if st.Get == "" {
		return s.try(ctx, st)
	}
	policy := retry.Policy{Retryable: retry.Always, First: 10 * time.Millisecond, Max: 200 * time.Millisecond, Timeout: awaitTime}
	return policy.Do(ctx, func() error { return s.try(ctx, st) })
}

func (s *session) restart(ctx context.Context, services []string) error {
	if err := s.server.stop(); err != nil {
		return err
	}
	server, err := s.hirka.serve(ctx, s.data, services...)
	if err == nil {
		s.server = server
	}
	return err
}

func (s *session) try(ctx context.Context, st step) error {
	answer, err := s.send(ctx, st)
	if err != nil || st.Want == nil {
		return err
	}
	want, err := json.Marshal(st.Want)
	if err != nil {
		return err
	}
	return contains(answer, want)
}

func (s *session) send(ctx context.Context, st step) ([]byte, error) {
	body, mediaType, err := s.bodyOf(st)
	switch {
	case err != nil:
		return nil, err
	case st.Run != "":
		return s.run(ctx, st)
	case st.Post != "":
		return s.server.call(ctx, http.MethodPost, st.Post, mediaType, body)
	case st.Patch != "":
		return s.server.call(ctx, http.MethodPatch, st.Patch, mediaType, body)
	case st.Publish != "":
		return s.publish(ctx, st.Publish, body)
	case st.Get != "":
		return s.server.get(ctx, st.Get)
	}
	return nil, errors.New("the step does nothing")
}

func (s *session) run(ctx context.Context, st step) ([]byte, error) {
	args := strings.Fields(st.Run)
	if st.Server {
		args = append(args, "--server", s.server.GRPC)
	}
	out, err := s.hirka.run(ctx, s.examples, args...)
	if err == nil && st.Save != "" {
		err = os.WriteFile(filepath.Join(s.examples, st.Save), out, 0o600)
	}
	return out, err
}

func (s *session) publish(ctx context.Context, subject string, body []byte) ([]byte, error) {
	conn, err := nats.Connect(s.server.NATS)
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	reply, err := conn.RequestWithContext(ctx, subject, body)
	if err != nil {
		return nil, err
	}
	return reply.Data, nil
}

func (s *session) bodyOf(st step) (body []byte, mediaType string, err error) {
	if st.File != "" {
		text, err := os.ReadFile(filepath.Join(s.examples, st.File))
		if err != nil || filepath.Ext(st.File) != ".yaml" {
			return text, "text/plain", err
		}
		if err := yaml.Unmarshal(text, &st.With); err != nil {
			return nil, "", err
		}
		st.Body[st.Under] = st.With
	}
	body, err = json.Marshal(st.Body)
	return body, "application/json", err
}
