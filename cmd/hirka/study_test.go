package main

import (
	"bytes"
	"encoding/hex"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
)

func TestMain(m *testing.M) { clitest.Main(m, main) }

// smallStudy is the quiet example with few trains and a short search. Its locomotive is free, so that
// speed has a price and every search has work to do.
func smallStudy(t *testing.T) string {
	t.Helper()
	example, err := os.ReadFile(clitest.Example("yard/quiet.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	request := strings.Replace(string(example), "locomotive_per_hour: 45", "locomotive_per_hour: 0", 1)
	request = regexp.MustCompile(`cars_per_month: (\d+)0`).ReplaceAllString(request, "cars_per_month: $1")
	path := filepath.Join(t.TempDir(), "study.yaml")
	if err := os.WriteFile(path, []byte(request+"search: {days: 10, replications: 4}\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// quietly runs a command that must succeed with nothing on standard error.
func quietly(t *testing.T, env []string, args ...string) []byte {
	t.Helper()
	var stderr bytes.Buffer
	cmd := clitest.Command(t, env, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil || stderr.Len() > 0 {
		t.Fatalf("hirka %s: %v: %s", strings.Join(args, " "), err, &stderr)
	}
	return out
}

// serveApart starts the four services of a study as four processes, the optimizer first in the list.
func serveApart(t *testing.T, env []string) []*clitest.Server {
	t.Helper()
	var servers []*clitest.Server
	optimizer := []string{"optimizer"}
	for _, name := range []string{"trainsets", "humpsim", "yardqueue"} {
		servers = append(servers, clitest.Serve(t, env, name))
		optimizer = append(optimizer, "--peer", name+"="+servers[len(servers)-1].GRPC)
	}
	return slices.Insert(servers, 0, clitest.Serve(t, env, optimizer...))
}

func TestStudyIsTheSameOnOneCoreOnTwoAndAsSeparateProcesses(t *testing.T) {
	study := smallStudy(t)
	want := quietly(t, []string{"GOMAXPROCS=1"}, "study", study, "--json")
	if !bytes.Contains(want, []byte(`"coefficient"`)) {
		t.Fatalf("no result in %.200s", want)
	}
	if !bytes.Equal(quietly(t, []string{"GOMAXPROCS=2"}, "study", study, "--json"), want) {
		t.Error("two cores give other bytes than one")
	}
	if !bytes.Equal(quietly(t, nil, "study", study, "--json", "--server", serveApart(t, nil)[0].GRPC), want) {
		t.Error("separate processes give other bytes than one")
	}
}

func TestStudyAcrossProcessesIsOneTraceThatTheirLogsName(t *testing.T) {
	collector := clitest.NewCollector(t)
	servers := serveApart(t, collector.OverGRPC())
	quietly(t, collector.OverGRPC(), "study", smallStudy(t), "--server", servers[0].GRPC)
	var logs []string
	for _, server := range servers {
		logs = append(logs, server.Stop(t)) // which flushes its spans
	}
	trace := collector.OneTrace(t)
	for _, want := range []string{"hirka", "hirka-optimizer", "hirka-trainsets", "hirka-humpsim", "hirka-yardqueue"} {
		if !slices.ContainsFunc(trace, func(s clitest.Span) bool { return s.Service == want }) {
			t.Errorf("no span from %s", want)
		}
	}
	for _, log := range logs {
		if !strings.Contains(log, `"trace_id":"`+hex.EncodeToString(trace[0].GetTraceId())) {
			t.Errorf("this log lacks the trace id: %.600s", log)
		}
	}
}

func TestStudyInOneProcessIsOneTraceOverHTTP(t *testing.T) {
	collector := clitest.NewCollector(t)
	quietly(t, collector.OverHTTP(), "study", smallStudy(t))
	trace := collector.OneTrace(t)
	for _, service := range []string{"optimizer", "trainsets", "humpsim", "yardqueue"} {
		if !slices.ContainsFunc(trace, func(s clitest.Span) bool { return s.IsServer() && strings.HasPrefix(s.GetName(), "hirka."+service+".") }) {
			t.Errorf("no server span of %s", service)
		}
	}
}
