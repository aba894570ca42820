package main

import (
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/internal/rpc/retry"
	"github.com/hirka-rail/hirka/internal/testkit/clitest"
)

func TestHealthPassesOnlyForAServerThatCanWork(t *testing.T) {
	vacant, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	vacant.Close()
	working := clitest.Serve(t, nil, "quarry")
	stranded := clitest.Serve(t, nil, "yardqueue", "--nats", "nats://"+vacant.Addr().String())
	if got := clitest.Succeed(t, "", "health", "--server", working.GRPC); got != "ready\n" {
		t.Errorf("a working server gives %q", got)
	}
	working.Kill()
	for server, want := range map[string]string{stranded.GRPC: "is not ready", working.GRPC: "does not answer"} {
		if got := clitest.Run(t, "", "health", "--server", server); got.Code != 1 || !strings.Contains(got.Stderr, want) {
			t.Errorf("got %+v, want exit code 1 and %q", got, want)
		}
	}
}

func TestACopyOfTheDataFolderRestoresTheYards(t *testing.T) {
	data, restored := t.TempDir(), filepath.Join(t.TempDir(), "restored")
	log, err := os.ReadFile(clitest.Example("yard/arrivals.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows := strings.SplitAfter(string(log), "\n")
	describe := func(s *clitest.Server) string {
		return clitest.Succeed(t, "", "yard", "list", "--json", "--server", s.GRPC) +
			clitest.Succeed(t, "", "yard", "show", "--yard", "south", "--json", "--server", s.GRPC) +
			clitest.Succeed(t, "", "yard", "history", "--yard", "south", "--json", "--server", s.GRPC)
	}
	server := clitest.Serve(t, nil, "--data", data)
	clitest.Succeed(t, "", "yard", "create", clitest.Example("live/yard.yaml"), "--yard", "south", "--server", server.GRPC)
	clitest.Succeed(t, strings.Join(rows[:6], ""), "yard", "replay", "-", "--yard", "south", "--server", server.GRPC)
	want := describe(server)
	server.Stop(t)

	if err := os.CopyFS(restored, os.DirFS(data)); err != nil {
		t.Fatal(err)
	}
	if got := describe(clitest.Serve(t, nil, "--data", restored)); got != want || !strings.Contains(got, "2005") {
		t.Errorf("restored:\n%s\nbefore:\n%s", got, want)
	}
}

func TestLogsAndSpansNameTheYardTrainAndEvent(t *testing.T) {
	collector := clitest.NewCollector(t)
	server := clitest.Serve(t, collector.OverGRPC(), "--nats-listen", "127.0.0.1:0")
	clitest.Succeed(t, "", "yard", "create", clitest.Example("live/yard.yaml"), "--yard", "south", "--server", server.GRPC)
	const log = "train,time\n2001,2026-03-01 10:00\n2002,2026-03-01 11:00\n2003,2026-03-01 12:10\n"
	replay := []string{"yard", "replay", "-", "--yard", "south", "--server", server.GRPC}
	clitest.Succeed(t, log, replay...)
	clitest.Succeed(t, strings.ReplaceAll(log, "03-01", "03-02"), append(replay, "--nats", server.NATS)...)
	logged := server.Stop(t)
	for _, line := range []string{
		`ReportEvent","yard":"south","train_id":"[^"]+","event_id":"[^"]+"`,
		`an event was taken","yard":"south","train_id":"[^"]+","event_id":"[^"]+"`,
		`advice was given","yard":"south","train_id":"[^"]+"`,
	} {
		if !regexp.MustCompile(line).MatchString(logged) {
			t.Errorf("no line of the log has %s", line)
		}
	}
	var named []string
	for _, span := range collector.Spans() {
		for _, attribute := range span.GetAttributes() {
			named = append(named, span.GetName()+" "+attribute.GetKey())
		}
	}
	for _, want := range []string{
		"hirka.yardqueue.v1.LiveYardService/ReportEvent hirka.event_id", "process hirka.v1.events.{yard} hirka.event_id",
		"process hirka.v1.store.state.{yard} hirka.train_id", "send hirka.v1.store.advice.{yard} hirka.yard",
	} {
		if !slices.Contains(named, want) {
			t.Errorf("no span is %s", want)
		}
	}
}

func TestTheDashboardAndAlertsUseMetricsThatAreServed(t *testing.T) {
	var missing []string
	for _, name := range []string{"dashboard.json", "alerts.yaml"} {
		text, err := os.ReadFile("../../deploy/telemetry/" + name)
		if err != nil {
			t.Fatal(err)
		}
		missing = append(missing, regexp.MustCompile(`\b(hirka|rpc|http|go)_\w+`).FindAllString(string(text), -1)...)
	}
	server := clitest.Serve(t, nil)
	ask := func(method, path, body string) string {
		req, err := http.NewRequestWithContext(t.Context(), method, "http://"+server.HTTP+path, strings.NewReader(body))
		if err != nil {
			t.Fatal(err)
		}
		res, err := http.DefaultClient.Do(req)
		if err != nil {
			t.Fatal(err)
		}
		defer res.Body.Close()
		answer, err := io.ReadAll(res.Body)
		if err != nil || res.StatusCode != http.StatusOK {
			t.Fatalf("%s: %s, %v", path, answer, err)
		}
		return string(answer)
	}
	clitest.Succeed(t, "", "yard", "create", clitest.Example("live/yard.yaml"), "--yard", "south", "--server", server.GRPC)
	ask(http.MethodPost, "/v1/yards/south/events", `{"event_id": "e1", "train_id": "t1", "time": "2026-03-01T10:00:00Z", "arrived": {}}`)
	ask(http.MethodPost, "/v1/yards/south/rejectedEvents", `{"reason": "UNREADABLE", "message": "for its counter"}`)
	for began := time.Now(); len(missing) > 0; {
		served := strings.FieldsFunc(ask(http.MethodGet, "/metrics", ""), func(r rune) bool { return strings.ContainsRune(" \n{=,", r) })
		missing = slices.DeleteFunc(missing, func(name string) bool { return slices.Contains(served, name) })
		if len(missing) > 0 && (time.Since(began) > time.Minute || !retry.Pause(t.Context(), 50*time.Millisecond)) {
			t.Fatalf("/metrics has no metric or label named %q", missing)
		}
	}
}
