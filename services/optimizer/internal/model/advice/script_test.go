package advice_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/advice"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/lookahead"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/outlook"
)

var rewrite = flag.Bool("rewrite", false, "write what is decided into the scripts; then read the difference")

// yard is where every script starts. Its figures are illustrative.
func yard() lookahead.Yard {
	return lookahead.Yard{
		MeanIntervalMin: 45, Variation: 0.9, UsualCars: 57, MinuteCost: 57 * 12.0 / 60,
		Regimes: []regime.Regime{
			{Name: "slow", HumpMin: 29, Cost: 400},
			{Name: "medium", HumpMin: 26, Cost: 500},
			{Name: "fast", HumpMin: 23, Cost: 640},
		},
		Policy: regime.Policy{0, 1, 2},
	}
}

// In a script, each line changes the situation, or asks about it. The answer follows, on lines that start with ">".
//
//	policy NAME...              the regime for each queue length
//	interval MIN                the mean time between trains
//	queue N                     so many ready trains wait behind this one
//	forecast MIN...             trains will be ready after these times
//	override [NAME [WORDS...]]  the dispatcher's regime, or none
//	rate NAME MIN COST          the hump model's figures for this train; 0 minutes if it cannot be pushed
//	breach NAME PERCENT         that regime breaks one more limit, and so many cuts fail to separate
//	unrated                     the hump model fails, and only the breaches that it last found are known
//	given                       the advice is published, and so stands
//	decide, alternatives        ask
func TestScripts(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	if len(paths) == 0 {
		t.Fatal("there are no scripts")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			script, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			played := play(t, string(script))
			if *rewrite {
				if err := os.WriteFile(path, []byte(played), 0o600); err != nil {
					t.Fatal(err)
				}
			} else if played != string(script) {
				t.Errorf("the script now plays as:\n%s", played)
			}
		})
	}
}

// play returns the script with the answers that the code gives.
func play(t *testing.T, script string) string {
	t.Helper()
	var out strings.Builder
	s := advice.Situation{Yard: yard()}
	for line := range strings.Lines(script) {
		if strings.HasPrefix(line, ">") {
			continue
		}
		out.WriteString(line)
		words := strings.Fields(line)
		switch {
		case len(words) == 0 || words[0] == "#":
		case words[0] == "decide" || words[0] == "alternatives":
			out.WriteString(answer(s, words[0] == "alternatives"))
		default:
			change(t, &s, words[0], words[1:])
		}
	}
	return out.String()
}

func change(t *testing.T, s *advice.Situation, command string, args []string) {
	t.Helper()
	number := func(i int) (x float64) {
		if _, err := fmt.Sscan(args[i], &x); err != nil {
			t.Fatalf("%s %v: %v", command, args, err)
		}
		return x
	}
	switch command {
	case "policy":
		s.Yard.Policy = nil
		for _, name := range args {
			s.Yard.Policy = append(s.Yard.Policy, regime.Index(s.Yard.Regimes, name))
		}
	case "interval":
		s.Yard.MeanIntervalMin = number(0)
	case "queue":
		s.Outlook.QueueCars = make([]int, int(number(0)))
	case "forecast":
		s.Outlook.Coming = nil
		for i := range args {
			s.Outlook.Coming = append(s.Outlook.Coming, outlook.Coming{ReadyInMin: number(i), ErrorMin: 5})
		}
	case "override":
		s.Override, s.OverrideReason, _ = strings.Cut(strings.Join(args, " "), " ")
	case "rate":
		s.Ratings = append(s.Ratings, advice.Rating{Regime: regime.Regime{Name: args[0], HumpMin: number(1), Cost: number(2)}})
	case "breach":
		r := &s.Ratings[slices.IndexFunc(s.Ratings, func(r advice.Rating) bool { return r.Name == args[0] })]
		r.SeparationRisk = number(1) / 100
		r.Breaches = append(r.Breaches, reason.SeparationRisk.With(number(1), 0.5))
	case "unrated":
		s.KnownUnsafe = map[string][]fault.Notice{}
		for _, r := range advice.Decide(*s).Unsafe {
			s.KnownUnsafe[r.Name] = r.Breaches
		}
		s.Ratings = nil
		s.RatingFailed = true
	case "given":
		d := advice.Decide(*s)
		s.Standing = advice.Standing{Regime: d.Regime, PolicyRegime: d.PolicyRegime, Basis: d.Basis, Revisions: d.Revisions}
	default:
		t.Fatalf("unknown command %q", command)
	}
}

var basisNames = map[advice.Basis]string{
	advice.Override: "override", advice.Fallback: "fallback", advice.Safety: "safety", advice.LookAhead: "look-ahead", advice.Policy: "policy",
}

func answer(s advice.Situation, withAlternatives bool) string {
	d := advice.Decide(s)
	var out strings.Builder
	fmt.Fprintf(&out, "> %s, by %s. %s\n", d.Regime, basisNames[d.Basis], d.Explanation)
	if withAlternatives {
		for _, a := range d.Alternatives(s) {
			fmt.Fprintf(&out, ">   %s: %.0f min, own cost %.0f, extra cost %.0f\n", a.Name, a.HumpMin, a.OwnCost, a.ExtraCost.Mean)
		}
	}
	for _, w := range d.Warnings {
		fmt.Fprintf(&out, "> warning %s\n", w.Reason)
	}
	return out.String()
}
