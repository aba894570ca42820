package compose_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"sigs.k8s.io/yaml"
)

func TestTheStackRunsAStudyAndTakesADaysEvents(t *testing.T) {
	s := newStack(t)
	s.up()
	var result object
	s.check(json.Unmarshal([]byte(s.hirka(s.read(root+"/examples/yard/study.yaml"), "study", "-", "--json")), &result))
	s.createYard("north", result)

	var day string
	trains := -1 // the header is no train
	for row := range strings.Lines(s.read(root + "/examples/yard/arrivals.csv")) {
		if day == "" || strings.Contains(row, "2026-03-02") {
			day, trains = day+row, trains+1
		}
	}
	var replay struct {
		Events int
		Agreed int `json:"agreed_trains"`
	}
	s.check(json.Unmarshal([]byte(s.hirka(day, "yard", "replay", "-", "--yard", "north", "--nats", "nats://nats:4222", "--json")), &replay))
	if trains < 20 || replay.Events != 4*trains || replay.Agreed != trains {
		t.Errorf("%d trains gave %d events, and %d were advised as in the simulation", trains, replay.Events, replay.Agreed)
	}

	s.awaitHealthy()
}

func TestEveryOptionPublishesOnLoopbackOnly(t *testing.T) {
	var config struct {
		Services map[string]struct{ Ports []json.RawMessage }
	}
	s := newStack(t, "tokens", "cluster", "telemetry")
	s.check(yaml.Unmarshal([]byte(s.compose("config")), &config))
	ports := 0
	for name, service := range config.Services {
		for _, port := range service.Ports {
			if ports++; !strings.Contains(string(port), `"127.0.0.1`) {
				t.Errorf("%s publishes %s", name, port)
			}
		}
	}
	if got := fmt.Sprint(len(config.Services), " services and ", ports, " ports"); got != "13 services and 8 ports" {
		t.Errorf("there are %s", got)
	}
}
