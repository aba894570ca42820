package quarry

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/hirka-rail/hirka/internal/limits"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/day/daytest"
)

var pitsDir = flag.String("pits", "", "a folder to which BenchmarkDispatch writes its pits as requests")

// The rules were developed on the pits 1 to 30. Keep any further tuning off those that are reported.
const firstReportedPit, reportedPits = 1001, 50

// searched finds a pit's fleet, and audits each of its simulated days.
func searched(tb testing.TB, req *pb.PlanQuarryRequest) outcome {
	tb.Helper()
	s := &server{limits: limits.Default()}
	in, err := s.planningOf(req, nil)
	if err != nil {
		tb.Fatal(err)
	}
	out, err := s.work(tb.Context(), in, in.quarry, 1)
	if err != nil {
		tb.Fatal(err)
	}
	search := in.simulation.search
	for run := range search.Runs {
		days, err := out.railway.Days(tb.Context(), out.found.Fleet, search.Seed, run)
		if err == nil {
			err = daytest.Audit(out.railway, out.found.Consists, days)
		}
		if err != nil {
			tb.Fatalf("run %d: %v", run, err)
		}
	}
	return out
}

// compared returns a pit's fleet by share alone and with both rules, and checks that the second is no larger.
func compared(tb testing.TB, pit func() *pb.PlanQuarryRequest) (byShare, both outcome) {
	tb.Helper()
	req := pit()
	req.Simulation.Dispatch = pb.Dispatch_DISPATCH_BY_SHARE
	byShare, both = searched(tb, req), searched(tb, pit())
	if byShare.found.MeetsTarget && (!both.found.MeetsTarget || both.found.Consists > byShare.found.Consists) {
		tb.Errorf("a fleet of %d with both rules, and %d by share", both.found.Consists, byShare.found.Consists)
	}
	if both.found.MeetsTarget && both.found.Consists < both.found.LowerBound {
		tb.Errorf("a fleet of %d beats the bound of %d", both.found.Consists, both.found.LowerBound)
	}
	return byShare, both
}

func TestLookingAheadCanSaveAConsist(t *testing.T) {
	byShare, both := compared(t, func() *pb.PlanQuarryRequest {
		req := randomPit(8)
		req.Simulation.Days = new(int32(20))
		return req
	})
	if both.found.Consists != byShare.found.Consists-1 || dispatchRules.Proto(both.found.Rule) != pb.Dispatch_DISPATCH_LOOK_AHEAD {
		t.Errorf("%+v against %+v", both.found.Fleet, byShare.found.Fleet)
	}
}

// BenchmarkDispatch compares the fleets of pits that the rules were not developed on, and audits every day of them.
func BenchmarkDispatch(b *testing.B) {
	for _, name := range []string{"plain", "troubled"} {
		b.Run(name, func(b *testing.B) {
			var sums map[string]float64
			for b.Loop() {
				sums = map[string]float64{}
				for seed := range uint32(reportedPits) {
					addPit(b, sums, firstReportedPit+seed, name == "troubled")
				}
			}
			for unit, sum := range sums {
				b.ReportMetric(sum, unit)
			}
		})
	}
}

// addPit adds up the fleets of a pit in which dispatch by share meets the target.
func addPit(b *testing.B, sums map[string]float64, seed uint32, troubled bool) {
	b.Helper()
	pit := func() *pb.PlanQuarryRequest {
		req := randomPit(seed)
		if s := req.GetSimulation(); troubled {
			s.ExcavatorBreakdowns = &pb.Breakdowns{BetweenH: 40, RepairMin: 45}
			s.ConsistBreakdowns = &pb.Breakdowns{BetweenH: 150, RepairMin: 30}
			s.Blasts = []*pb.Blast{{StartMin: 300, DurationMin: 60, Closes: []string{"Face 1", "Face 2"}, EveryDays: new(int32(2))}}
		}
		return req
	}
	if *pitsDir != "" && !troubled {
		if err := os.WriteFile(filepath.Join(*pitsDir, fmt.Sprint(seed, ".json")), []byte(protojson.Format(pit())), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	byShare, both := compared(b, pit)
	if !byShare.found.MeetsTarget {
		sums["pits-missed-by-share"]++
		if !both.found.MeetsTarget {
			sums["pits-missed-by-both"]++
		}
		return
	}
	sums["consists-by-share"] += float64(byShare.found.Consists)
	sums["consists-by-both"] += float64(both.found.Consists)
	sums["consists-by-bound"] += float64(both.found.LowerBound)
	if both.found.Consists < byShare.found.Consists {
		sums["pits-smaller"]++
	}
}
