package compose_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strings"
	"time"

	"github.com/nats-io/jsm.go"
	"github.com/nats-io/nats.go"
	"sigs.k8s.io/yaml"
)

// object is JSON that the tests pass on or compare without looking inside.
type object = map[string]any

// call makes one REST call. body and answer may be nil.
func (s *stack) call(method, path string, body, answer any) error {
	var content []byte
	if body != nil {
		var err error
		if content, err = json.Marshal(body); err != nil {
			return err
		}
	}
	scheme := "http://"
	if s.tls != nil {
		scheme = "https://"
	}
	req, err := http.NewRequestWithContext(s.Context(), method, scheme+s.ports["HIRKA_HTTP_PORT"]+path, bytes.NewReader(content))
	if err != nil {
		return err
	}
	req.Header.Set("Content-Type", "application/json")
	if s.token != "" {
		req.Header.Set("Authorization", "Bearer "+s.token)
	}
	client := http.Client{Timeout: 30 * time.Second, Transport: &http.Transport{TLSClientConfig: s.tls, DisableKeepAlives: true}}
	res, err := client.Do(req)
	if err != nil {
		return err
	}
	defer res.Body.Close()
	switch content, err = io.ReadAll(res.Body); {
	case err != nil:
		return err
	case res.StatusCode != http.StatusOK:
		return fmt.Errorf("%s %s: %s: %s", method, path, res.Status, content)
	case answer == nil:
		return nil
	}
	return json.Unmarshal(content, answer)
}

// insist repeats a call until it succeeds, as a client of a service that may be restarting must.
func (s *stack) insist(method, path string, body, answer any) {
	s.Helper()
	s.await(path, func() error { return s.call(method, path, body, answer) })
}

// shortEnums are values that a file may have and REST does not take. Their defaults will do.
var shortEnums = regexp.MustCompile(`, (stops|cargo): \w+`)

// study returns the example study, without its longest stage.
func (s *stack) study() (study object) {
	s.Helper()
	text := shortEnums.ReplaceAllString(s.read(root+"/examples/yard/study.yaml"), "")
	s.check(yaml.Unmarshal([]byte(text), &study))
	study["skip_sensitivity"] = true
	return study
}

// createYard creates a yard from the study's result.
func (s *stack) createYard(yard string, result object) {
	s.Helper()
	s.insist("POST", "/v1/yards/"+yard+"/policy:adopt", object{"study": result, "replace": true}, nil)
}

// submit returns once a job is acknowledged.
func (s *stack) submit(id string) {
	s.Helper()
	s.insist("POST", "/v1/studies", object{"id": id, "study": s.study()}, nil)
}

// result waits for a job to succeed.
func (s *stack) result(id string) object {
	s.Helper()
	s.await("the job "+id, func() error {
		var answer struct{ Job object }
		if err := s.call("GET", "/v1/studies/"+id, nil, &answer); err != nil {
			return err
		}
		switch answer.Job["state"] {
		case "JOB_STATE_SUCCEEDED":
			return nil
		case "JOB_STATE_FAILED":
			s.Fatalf("the job failed: %v", answer.Job)
		}
		return fmt.Errorf("it is %v", answer.Job)
	})
	var answer struct{ Result object }
	s.insist("GET", "/v1/studies/"+id+"/result", nil, &answer)
	return answer.Result
}

// connect returns a connection to the cluster that lasts through the loss of a node.
func (s *stack) connect() (conn *nats.Conn) {
	s.Helper()
	user, password, _ := strings.Cut(s.natsSecret, ":")
	urls := strings.Join([]string{s.ports["NATS_PORT"], s.ports["NATS_2_PORT"], s.ports["NATS_3_PORT"]}, ",")
	options := []nats.Option{
		nats.UserInfo(user, password), nats.IgnoreDiscoveredServers(), nats.MaxReconnects(-1),
		nats.ReconnectWait(time.Second / 4), nats.ReconnectBufSize(-1),
	}
	if s.tls != nil {
		options = append(options, nats.Secure(s.tls))
	}
	s.await("NATS", func() (err error) {
		conn, err = nats.Connect(urls, options...)
		return err
	})
	s.Cleanup(conn.Close)
	return conn
}

// streams returns the cluster's streams once each has a leader and two copies that are up to date.
func (s *stack) streams() (streams []*jsm.Stream) {
	s.Helper()
	manager, err := jsm.New(s.connect())
	s.check(err)
	s.await("every stream to have three copies", func() error {
		found, missing, _, err := manager.Streams(nil)
		if err != nil || len(missing) > 0 || len(found) == 0 {
			return fmt.Errorf("%d streams answer and %q do not: %w", len(found), missing, err)
		}
		for _, stream := range found {
			info, err := stream.LatestInformation()
			if err != nil {
				return err
			}
			if c := info.Cluster; c == nil || c.Leader == "" || len(c.Replicas) != 2 || !c.Replicas[0].Current || !c.Replicas[1].Current {
				return fmt.Errorf("%s has not", stream.Name())
			}
		}
		streams = found
		return nil
	})
	return streams
}

// leader returns the Compose service of the node that leads a stream, and that node's name among the others.
func (s *stack) leader(name string) (service, route string) {
	s.Helper()
	for _, stream := range s.streams() {
		if stream.Name() == name {
			info, err := stream.LatestInformation()
			s.check(err)
			return strings.TrimSuffix(info.Cluster.Leader, "-1"), strings.Replace(info.Cluster.Leader, "nats", "route", 1)
		}
	}
	s.Fatalf("there is no stream %s", name)
	return "", ""
}
