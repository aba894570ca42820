package policy_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
)

func example(t *testing.T, path string, replacements ...string) string {
	t.Helper()
	request, err := os.ReadFile(clitest.Example(path))
	if err != nil {
		t.Fatal(err)
	}
	return strings.NewReplacer(replacements...).Replace(string(request))
}

func says(t *testing.T, output string, sentences ...string) {
	t.Helper()
	flowing := strings.Join(strings.Fields(output), " ")
	for _, sentence := range sentences {
		if !strings.Contains(flowing, sentence) {
			t.Errorf("no %q in:\n%.3000s", sentence, output)
		}
	}
}

func TestAnswerFitsTheYard(t *testing.T) {
	for name, c := range map[string]struct{ replacements, want []string }{
		"busy": {nil, []string{
			`with 0, in the regime "slow"; with 1, in the regime "medium"; with 2 or more, in the regime "fast".`,
			"Against the best fixed regime, medium, it saves 5.9 a train (0.75%), or about 130,000 a year.",
		}},
		"quiet": {[]string{"mean_interval_min: 24", "mean_interval_min: 45.61"}, []string{
			`Hump every train in the regime "slow", whatever the queue.`, "One fixed regime is as good as a policy here.", "A train's dwell grows by",
		}},
		"already right":        {[]string{"mean_interval_min: 24", "mean_interval_min: 90", "current_regime: fast", "current_regime: slow"}, []string{"nothing to change"}},
		"today is overloaded":  {[]string{"mean_interval_min: 24", "mean_interval_min: 19", "current_regime: fast", "current_regime: slow"}, []string{"cannot keep up with the arrivals at all"}},
		"no current regime":    {[]string{"current_regime: fast", ""}, []string{"name it in current_regime"}},
		"tracks are not exact": {[]string{"# tracks: 8", "tracks: 8"}, []string{"found by simulation", "the same 20 runs of 30 days"}},
	} {
		t.Run(name, func(t *testing.T) {
			request := example(t, "policy/optimize.yaml", c.replacements...) + "search: {days: 30}\n"
			says(t, clitest.Succeed(t, request, "policy", "optimize", "-", "--report", filepath.Join(t.TempDir(), "policy.html")), c.want...)
		})
	}
}

func TestStudyReportHasTheAnswerThenTheChartsThenTheAssumptions(t *testing.T) {
	path := filepath.Join(t.TempDir(), "study.html")
	request := example(t, "yard/study.yaml", "name: illustrative hump with two crests", "name: <script>",
		"  - speed_m_s: 1.2\n", "", "  - speed_m_s: 1.5\n", "", "  - speed_m_s: 1.6\n", "") + "search: {days: 10}\n"
	clitest.Succeed(t, request, "study", "-", "--arrivals", clitest.Example("yard/arrivals.csv"), "--report", path)
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	page := string(content)
	if strings.Contains(page, "<script") || strings.Count(page, "<svg") < 6 {
		t.Errorf("the page has a script, or only %d charts", strings.Count(page, "<svg"))
	}
	for _, part := range []string{"Yard study: &lt;script&gt;", `class="answer"><p>Hump `, "in every season", "<h2>Seasons",
		"<h2>Cash and car-hours", "<h2>Regimes", "Hump time against speed", "<h2>Arrivals", "Queue lengths", "<h2>The hump",
		"<h2>If traffic", "<h2>Assumptions"} {
		_, rest, found := strings.Cut(page, part)
		if page = rest; !found {
			t.Fatalf("%q is missing or out of order", part)
		}
	}
}

func TestChoiceSaysWhyItDepartsFromThePolicy(t *testing.T) {
	says(t, clitest.Succeed(t, "", "policy", "choose", clitest.Example("policy/choose.yaml")),
		`Hump this train in the regime "medium".`, `the policy names "slow", but looking ahead favours the change`)
}
