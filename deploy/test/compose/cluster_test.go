package compose_test

import (
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jsm.go"
)

var nodes = []string{"nats", "nats-2", "nats-3"}

// trial is a cluster under steady events, with a job submitted just before each fault.
type trial struct {
	*stack
	sources []*source
	jobs    []string
}

func TestAClusterLosesNothingToFaultsOrARestore(t *testing.T) {
	s := &trial{stack: newStack(t, "tokens", "cluster")}
	s.up()
	stranger := *s.stack
	stranger.token = ""
	if err := stranger.call("GET", "/v1/yards", nil, nil); err == nil || !strings.Contains(err.Error(), "401") {
		t.Fatalf("a call with no token gives %v", err)
	}
	s.submit("undisturbed")
	want := s.result("undisturbed")
	s.createYard("by-rest", want)
	s.createYard("by-nats", want)
	s.sources = []*source{s.byREST("by-rest"), s.byNATS("by-nats")}

	node, _ := s.leader("HIRKA_EVENTS")
	s.survive("a-node-is-killed", func() { s.docker("kill", s.container(node)) })
	s.docker("start", s.container(node))

	// The node keeps its clients, and loses only the other nodes.
	node, route := s.leader("HIRKA_STATES")
	s.survive("a-node-is-cut-off", func() { s.docker("network", "disconnect", s.project+"_routes", s.container(node)) })
	s.docker("network", "connect", "--alias", route, s.project+"_routes", s.container(node))
	s.streams()

	for _, service := range services {
		s.survive(service+"-is-killed-and-restarted", func() {
			s.docker("kill", s.container(service))
			s.docker("start", s.container(service))
			s.awaitReady()
		})
	}
	for _, src := range s.sources {
		for src.acknowledged.Load() < dayEvents {
			src.awaitAdvice()
		}
		src.settle()
		src.requireNoneLost()
	}
	for _, id := range s.jobs {
		if !reflect.DeepEqual(s.result(id), want) {
			t.Errorf("the job %s has another result than an undisturbed one", id)
		}
	}
	s.backUpAndRestore()
}

// survive requires new advice in every yard after a fault.
func (s *trial) survive(name string, fault func()) {
	s.Helper()
	s.submit(name)
	s.jobs = append(s.jobs, name)
	began := time.Now()
	fault()
	for _, src := range s.sources {
		src.awaitAdvice()
	}
	s.Logf("%s: new advice in both yards within %v", name, time.Since(began).Round(time.Second))
}

// backUpAndRestore follows docs/operations.md, through the library that the nats command uses for it.
func (s *trial) backUpAndRestore() {
	before, backup := s.everything(), s.TempDir()
	s.compose("stop", "yardqueue", "optimizer")
	for _, stream := range s.streams() {
		_, err := stream.SnapshotToDirectory(s.Context(), filepath.Join(backup, stream.Name()), jsm.SnapshotConsumers())
		s.check(err)
	}

	s.erase()
	s.compose(append([]string{"up", "--detach"}, nodes...)...)
	manager, err := jsm.New(s.connect(), jsm.WithTimeout(30*time.Second))
	s.check(err)
	s.await("an empty cluster", func() error {
		names, err := manager.StreamNames(nil)
		if len(names) > 0 {
			s.Fatalf("the new cluster has the streams %q", names)
		}
		return err
	})
	saved, err := os.ReadDir(backup)
	s.check(err)
	for _, stream := range saved {
		s.await("the restore of "+stream.Name(), func() error { // the third node may still be joining
			_, _, err := manager.RestoreSnapshotFromDirectory(s.Context(), stream.Name(), filepath.Join(backup, stream.Name()))
			return err
		})
	}
	s.streams()
	s.up()

	for path, got := range s.everything() {
		if !reflect.DeepEqual(got, before[path]) {
			s.Errorf("%s is now\n%v\nand was\n%v", path, got, before[path])
		}
	}
	for _, src := range s.sources {
		// A new event may look old too, if its first answer is lost. Three in a row do not.
		last := int(src.acknowledged.Load()) - 1
		if fresh := []bool{src.has(last + 1), src.has(last + 2), src.has(last + 3)}; !src.has(last) || !slices.Contains(fresh, false) {
			s.Errorf("after the restore, %s does not tell old events from new", src.yard)
		}
		src.acknowledged.Add(3)
		src.settle()
	}
	s.Logf("%d streams were restored, with the same yards, state, advice and jobs, and advice goes on", len(saved))
}

// everything returns all the pages of all that can be read, by path.
func (s *trial) everything() map[string][]object {
	paths := []string{"/v1/studies/undisturbed/result", "/v1/studies?page_size=500", "/v1/yards?page_size=500"}
	for _, src := range s.sources {
		yard := "/v1/yards/" + src.yard
		paths = append(paths, yard, yard+"/state", yard+"/advice?page_size=100")
	}
	all := map[string][]object{}
	for _, path := range paths {
		for next := path; next != ""; {
			var page object
			s.insist("GET", next, nil, &page)
			all[path], next = append(all[path], page), ""
			if token, _ := page["next_page_token"].(string); token != "" {
				next = path + "&page_token=" + token
			}
		}
	}
	return all
}
