package cli_test

import (
	"os"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
)

const flows = "flows:\n  - {destination: A, cars_per_month: 3000}\n"

func TestBadInputExitsWithTwoAndSaysWhere(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("day.yaml", []byte(flows), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ stdin, args, want string }{
		{"", "stuty", "study"},
		{"", "trainsets generat", `did you mean "generate"?`},
		{"", "trainsets generate", "takes one FILE"},
		{"", "trainsets generate day.yaml --jsno", "--jsno"},
		{"", "trainsets generate absent.yaml", "absent.yaml: no such file"},
		{"", "trainsets generate day.yaml --report absent/day.html", "no folder absent"},
		{"", "trainsets generate day.yaml --report day.yaml", "it is the input"},
		{"", "trainsets generate day.yaml --report day.out --xlsx ./day.out", "two outputs"},
		{flows + "unevenness: 9\n", "trainsets generate -", "line 3: unevenness"},
		{flows + "max_cars_per_train: 57\n", "trainsets generate - --limit train_cars=56", "limit train_cars"},
		{"", "example yrad", `did you mean "yard"?`},
		{"", "serve yardque", `did you mean "yardqueue"?`},
		{"", "serve --peer humpsim", "SERVICE=HOST:PORT"},
		{"", "serve yardqueue --peer yardqueue=127.0.0.1:1", "both"},
	} {
		t.Run(c.args, func(t *testing.T) { clitest.Run(t, c.stdin, strings.Fields(c.args)...).Refused(t, c.want) })
	}
}

func TestJSONIsAloneWithZeroValuesAndProtoNames(t *testing.T) {
	outcome := clitest.Run(t, flows, "trainsets", "generate", "-", "--json")
	if outcome.Stderr != "" || !strings.HasPrefix(outcome.Stdout, "{\n  \"daily_cars\": 115,\n") || !strings.Contains(outcome.Stdout, `"no_hump": false`) {
		t.Errorf("standard error %q, output %.400s", outcome.Stderr, outcome.Stdout)
	}
}

func TestExampleNeverReplacesAnEditedFile(t *testing.T) {
	t.Chdir(t.TempDir())
	for range 2 {
		if out := clitest.Succeed(t, "", "example", "yard"); !strings.Contains(out, "Try: hirka study yard/study.yaml") {
			t.Errorf("output %s", out)
		}
	}
	if err := os.WriteFile("yard/study.yaml", []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	clitest.Run(t, "", "example", "yard").Refused(t, "yard/study.yaml exists")
	if content, _ := os.ReadFile("yard/study.yaml"); string(content) != "mine" {
		t.Errorf("the file now holds %.40q", content)
	}
}
