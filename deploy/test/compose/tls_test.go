package compose_test

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
)

// makeCertificates has the stack's clients trust its new authority.
func (s *stack) makeCertificates() {
	_, err := run(nil, nil, root+"/deploy/make-certificates", s.secrets)
	s.check(err)
	s.env = append(s.env, "NATS_TLS="+s.secrets+"/nats")
	s.tls = &tls.Config{RootCAs: x509.NewCertPool()}
	s.tls.RootCAs.AppendCertsFromPEM([]byte(s.read(s.secrets + "/ca.crt")))
}

// admitNorth takes the example of a TMS's account out of its comment.
func (s *stack) admitNorth() {
	path := s.secrets + "/nats/access.conf"
	before, example, _ := strings.Cut(s.read(path), "  # NORTH")
	example = regexp.MustCompile(`(?m)^  # `).ReplaceAllString(example, "")
	s.check(os.WriteFile(path, []byte(before+"NORTH"+example), 0))
}

func TestWithTLSTheStackServesCallersAndATMSWithAStreamOfItsOwn(t *testing.T) {
	s := newStack(t, "tokens", "cluster", "tls")
	s.admitNorth()
	s.up()
	s.streams()
	s.awaitHealthy()
	s.submit("study")
	s.createYard("north", s.result("study"))
	s.hirka(s.read(root+"/examples/quarry/wait.yaml"), "job", "submit", "quarry", "wait", "-", "--id", "wait", "--private")
	s.hirka("", "job", "watch", "wait")

	tms, err := nats.Connect(s.ports["NATS_PORT"], nats.UserInfo("north", "..."), nats.Secure(s.tls))
	s.check(err)
	defer tms.Close()
	js, err := tms.JetStream()
	s.check(err)
	_, err = js.AddStream(&nats.StreamConfig{Name: "OWN", Subjects: []string{"hirka.v1.feed.advice.north", "hirka.v1.feed.rejected.north"}})
	s.check(err)
	kept, err := js.SubscribeSync("", nats.BindStream("OWN"))
	s.check(err)
	for _, step := range []struct{ subject, sent, heard string }{
		{"events", `{"event_id": "1", "train_id": "t1", "time": "2026-03-01T10:00:00Z", "ready": {}}`, `"t1"`},
		{"events", `{"event_id": "2", "train_id": "t2", "time": "2026-03-01T09:00:00Z", "ready": {}}`, `"t2"`},
		{"messages", "not a message", "UNREADABLE"},
	} {
		_, err := tms.Request("hirka.v1."+step.subject+".north", []byte(step.sent), time.Minute)
		s.check(err)
		if m, err := kept.NextMsg(time.Minute); err != nil || !strings.Contains(string(m.Data), step.heard) {
			t.Fatalf("after %s its stream has %v, %v", step.sent, m, err)
		}
	}

	res, err := http.Get("http://" + s.ports["HIRKA_HTTP_PORT"] + "/healthz")
	s.check(err)
	defer res.Body.Close()
	if res.StatusCode != http.StatusBadRequest {
		t.Errorf("plain HTTP gets %s", res.Status)
	}
	_, err = nats.Connect(s.ports["NATS_PORT"], nats.UserInfo("north", "..."))
	if _, asksForTLS := errors.AsType[*tls.CertificateVerificationError](err); !asksForTLS {
		t.Errorf("a NATS client that does not know the authority gets %v", err)
	}
}
