package brake

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humptest"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

var control = Control{SwitchTimeS: 1, Caution: distuv.UnitNormal.Quantile(0.9)}

// plan humps single cars at a steady speed, to random tracks among the first few.
func plan(t *testing.T, crest *track.Crest, train, cuts, tracks int, speedMS float64) *Plan {
	t.Helper()
	air, random := humptest.Air(stock.Weather{WindMS: 2}), chance.Stream(1, "plan", train)
	descents, behindM, to := make([]*Descent, cuts), 0.0, 0
	for i := range descents {
		to = (to + 1 + random.IntN(tracks-1)) % tracks
		cut, route := humptest.Cut(air, random, 1), crest.Routes[to]
		release := roll.SteadyRelease(crest, cut, speedMS)
		release.TimeS += (behindM + cut.FrontM) / speedMS
		behindM += cut.LengthM
		descents[i] = &Descent{Target: Target{AtM: route.BowlM + 50 + 500*random.Float64(), CouplingMS: 5 / 3.6}}
		descents[i].Course.Lay(route, cut, release)
	}
	p, err := NewPlan(t.Context(), descents, control)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func (p *Plan) pairs(neighboursOnly bool) (list []*Pair) {
	for i := range p.spaced {
		if pair := &p.spaced[i]; !neighboursOnly || pair.Follow == pair.Lead+1 {
			list = append(list, pair)
		}
	}
	return list
}

// everyChoice visits every combination of modes.
func (p *Plan) everyChoice(chosen []int, visit func([]int)) {
	if len(chosen) == len(p.Descents) {
		visit(chosen)
		return
	}
	for m := range p.Descents[len(chosen)].modes {
		p.everyChoice(append(chosen, m), visit)
	}
}

func TestTheChainOfNeighboursIsSolvedAsByExhaustiveSearch(t *testing.T) {
	crest := humptest.Crest(t, 10, 45, humptest.Route(55))
	for train := range 20 {
		p := plan(t, crest, train, 4, 8, 1.8)
		neighbours, bestMargin, bestRisk := p.pairs(true), math.Inf(-1), math.Inf(1)
		p.everyChoice(nil, func(chosen []int) {
			if risk, margin := p.judge(neighbours, chosen); margin > bestMargin || margin == bestMargin && risk < bestRisk {
				bestMargin, bestRisk = margin, risk
			}
		})
		links := p.links()
		if risk, margin := p.judge(neighbours, p.leastRisk(links, p.bestSmallestMargin(links))); margin != bestMargin || !near.Equal(risk, bestRisk, 1e-12) {
			t.Errorf("train %d: margin %g at risk %g, want %g at %g", train, margin, risk, bestMargin, bestRisk)
		}
	}
}

func TestChosenBrakingFailsFarLessOftenThanTheFastestOrTheSlowest(t *testing.T) {
	crest := humptest.Crest(t, 10, 45, humptest.Route(55))
	var chosen, fastest, slowest float64
	for train := range 10 {
		p := plan(t, crest, train, 30, 32, 1.7)
		failures := func() (sum float64) {
			for _, d := range p.Descents {
				d.Assess()
			}
			for _, pair := range p.Pairs {
				sum += p.Interval(pair).Risk
			}
			return sum
		}
		chosen += failures()
		for _, d := range p.Descents {
			d.Exits = d.modes[0].exits
		}
		fastest += failures()
		for _, d := range p.Descents {
			d.Exits = d.modes[len(d.modes)-1].exits
		}
		slowest += failures()
	}
	t.Logf("failures in 300 cuts: %.2f chosen, %.2f always fastest, %.2f always slowest", chosen, fastest, slowest)
	if !(chosen <= 0.75*min(fastest, slowest)) {
		t.Error("choosing should save at least a quarter")
	}
}

func TestEveryModeKeepsToTheEntrySpeedsAndMakesItsAim(t *testing.T) {
	var r roll.Run
	for _, d := range plan(t, humptest.Main(t), 0, 100, 32, 1.7).Descents {
		for i, m := range d.modes {
			d.Exits = m.exits
			d.Roll(&r, Errors{}, d.Until(), nil)
			if entry := r.Entry(2).SpeedMS; !(entry <= humptest.Light.MaxEntryMS) {
				t.Errorf("enters the last position at %.2f m/s", entry)
			}
			// Only a cut that cannot go faster may fall short of its aim.
			if miss := r.Exit(2).SpeedMS - m.exits[2]; !(miss <= 0.01) || !(miss >= -0.01) && i > 2 {
				t.Errorf("mode %d of %d misses its aim by %.2f m/s", i, len(d.modes), miss)
			}
		}
	}
}

func TestWithoutErrorsACutCouplesAtTheLimit(t *testing.T) {
	var r roll.Run
	for _, d := range plan(t, humptest.Main(t), 0, 50, 32, 1.7).Descents {
		d.Aim(d.Target, Control{Exact: true})
		d.Roll(&r, Errors{}, d.Until(), nil)
		if speed := r.SpeedAt(d.Course.Mark(d.Target.AtM)); r.BrakedM[2] > 0 && d.Exits[2] > SlowestAimMS && !near.Equal(speed, 5/3.6, 0.02) {
			t.Errorf("couples at %.3f m/s", speed)
		}
	}
}

// sampled is figures by quadrature, beside the same counted over random errors.
type sampled struct{ expected, counted float64 }

func TestQuadratureAgreesWithRandomErrors(t *testing.T) {
	if testing.Short() {
		t.Skip("needs many draws")
	}
	const trains, draws = 20, 500
	crest, random := humptest.Crest(t, 10, 45, humptest.Route(55)), chance.Stream(1, "errors")
	var failures, hard, gaps sampled
	for train := range trains {
		p := plan(t, crest, train, 30, 32, 1.9)
		for _, d := range p.Descents {
			o := d.Assess()
			hard.expected, gaps.expected = hard.expected+o.HardRisk, gaps.expected+o.GapM
		}
		for _, pair := range p.Pairs {
			failures.expected += p.Interval(pair).Risk
		}
		runs, weight := make([]roll.Run, len(p.Descents)), 1/float64(draws)
		for range draws {
			for i, d := range p.Descents {
				d.Roll(&runs[i], DrawErrors(random), d.Until(), nil)
				gaps.counted += weight * max(0, d.Target.AtM-runs[i].StopM())
				if runs[i].SpeedAt(d.Course.Mark(d.Target.AtM)) > d.Target.CouplingMS {
					hard.counted += weight
				}
			}
			for _, pair := range p.Pairs {
				if p.ClearS(pair, &runs[pair.Lead], &runs[pair.Follow]) < control.SwitchTimeS {
					failures.counted += weight
				}
			}
		}
	}
	for name, s := range map[string]sampled{"failed separations": failures, "hard couplings": hard, "gaps": gaps} {
		t.Logf("%s: %.2f expected, %.2f counted", name, s.expected, s.counted)
		if !near.Equal(s.expected/s.counted, 1, 0.12) {
			t.Errorf("%s differ by more than 12%%", name)
		}
	}
}

func TestSpreadsGiveTheChancesOfTheirDistributions(t *testing.T) {
	a, b := spread{mean: 10, variance: 1}, spread{mean: 16, variance: 3}
	for _, got := range []float64{chanceWithin(a, b, 1), chanceWithin(b.mirrored(), a.mirrored(), 1)} {
		if want := distuv.UnitNormal.CDF(-2.5); !near.Equal(got/want, 1, 1e-3) {
			t.Errorf("two normal times: %g, want %g", got, want)
		}
	}
	gamma, s := distuv.Gamma{Alpha: 9, Beta: 1}, spread{9, 9, 18}
	for _, x := range []float64{4, 9, 15, 20} {
		if got, want := s.below(x), gamma.CDF(x); !near.Equal(got, want, 1e-3) {
			t.Errorf("a gamma below %g: %g, want %g", x, got, want)
		}
	}
	var zs, weights []float64
	for _, point := range hermite {
		zs, weights = append(zs, point.z), append(weights, point.weight)
	}
	zs, weights = append(zs, 0), append(weights, 8.0/15)
	if second, sixth := stat.Moment(2, zs, weights), stat.Moment(6, zs, weights); !near.Equal(second, 1, 1e-12) || !near.Equal(sixth, 15, 1e-9) {
		t.Errorf("the rule's moments are %g and %g, want 1 and 15", second, sixth)
	}
}
