package roll

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humptest"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// descent is one case for both methods. The retarders' work is given, so that neither has to search.
type descent struct {
	air     *stock.Air
	route   *track.Route
	cut     *stock.Cut
	release Release
	exits   Exits
	brakedM [track.MaxPositions]float64
	// points are where the cut enters and clears each switch, in order.
	points []float64
}

// slow is the oracle. A position presses evenly on the axles that have yet to pass it at the release.
func (d *descent) slow(stepS float64) []humptest.Passing {
	o := humptest.Oracle{Air: d.air, Route: d.route, Cars: d.cut.Cars, StepS: stepS}
	for i, p := range d.route.Positions {
		leftM := 0.0
		for _, b := range d.cut.Bogies {
			leftM += b.Share * min(max(p.ToM-d.release.AtM-b.OffsetM, 0), p.LengthM)
		}
		o.Press[i] = 1000 * d.brakedM[i] / leftM
	}
	return o.Roll(humptest.Passing(d.release), d.points)
}

// fast is the product's method, with the laying of the course.
func (d *descent) fast(c *Course, r *Run, out []humptest.Passing) []humptest.Passing {
	c.Lay(d.route, d.cut, d.release)
	c.Roll(r, Orders{Resistance: d.cut.Resistance, Exits: d.exits}, c.Mark(d.points[len(d.points)-1]))
	out = out[:0]
	for _, x := range d.points {
		m := c.Mark(x)
		out = append(out, humptest.Passing{AtM: x, SpeedMS: r.SpeedAt(m), TimeS: r.TimeAt(m)})
	}
	return out
}

// descents draws cuts of one to ten cars in turn, with their weather, route and braking.
func descents(tb testing.TB, n int) []*descent {
	tb.Helper()
	crest, random := humptest.Main(tb), chance.Stream(1, "descents")
	var airs []*stock.Air
	for range 20 {
		airs = append(airs, humptest.Air(stock.Weather{TemperatureC: between(random, -30, 30), WindMS: between(random, 0, 7), WindAngleDeg: between(random, 0, 180)}))
	}
	list := make([]*descent, n)
	for i := range list {
		d := &descent{air: airs[random.IntN(len(airs))], route: crest.Routes[random.IntN(len(crest.Routes))],
			exits: Exits{between(random, 4, 7), between(random, 3.5, 6), Open}}
		d.cut = humptest.Cut(d.air, random, 1+i%10)
		d.release = SteadyRelease(crest, d.cut, between(random, 1, 2.5))
		for _, s := range d.route.Switches {
			d.points = append(d.points, max(s.FromM-d.cut.FrontAxleM, d.release.AtM), s.ToM+d.cut.RearAxleM)
		}
		sort.Float64s(d.points)
		var r Run
		d.fast(&Course{}, &r, nil)
		d.brakedM, list[i] = r.BrakedM, d
	}
	return list
}

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

func TestEverySwitchIsPassedAsWithAMassOnEachAxle(t *testing.T) {
	var worstMS, worstS float64
	braked := 0
	for _, d := range descents(t, 100) {
		got, want := d.fast(&Course{}, &Run{}, nil), d.slow(0.005)
		if len(want) != len(got) {
			t.Fatalf("the oracle stops after %d points of %d", len(want), len(got))
		}
		for i := range want {
			worstMS = max(worstMS, math.Abs(got[i].SpeedMS-want[i].SpeedMS))
			worstS = max(worstS, math.Abs(got[i].TimeS-want[i].TimeS))
		}
		if d.brakedM[0]+d.brakedM[1] > 0 {
			braked++
		}
	}
	t.Logf("the largest errors are %.4f m/s and %.4f s; %d cuts were braked", worstMS, worstS, braked)
	if !(worstMS <= 0.05) || !(worstS <= 0.1) || braked < 90 {
		t.Error("they must be within 0.05 m/s and 0.1 s, with at least 90 braked")
	}
}

func TestRunsSideBySideEqualRunsAlone(t *testing.T) {
	random := chance.Stream(1, "orders")
	for _, d := range descents(t, 30) {
		var c Course
		c.Lay(d.route, d.cut, d.release)
		runs, until := make([]Run, MaxRuns), c.Mark(between(random, 30, 600))
		for i := range runs {
			runs[i].Resistance = 1 + float64(random.IntN(5)/4)
			runs[i].Exits = Exits{float64(5 + random.IntN(2)), float64(4 + random.IntN(2)), float64(1 + random.IntN(2))}
		}
		c.RollAll(runs, until)
		for i := range runs {
			var alone Run
			c.Roll(&alone, runs[i].Orders, until)
			if !slices.Equal(runs[i].States, alone.States) || runs[i].BrakedM != alone.BrakedM {
				t.Fatalf("run %d under %+v differs", i, runs[i].Orders)
			}
		}
	}
}

func TestDelaysAreThoseOfASecondRun(t *testing.T) {
	const slowerMS = 0.02
	for _, d := range descents(t, 50) {
		var (
			c            Course
			first, later Run
			delays       [1]Delay
		)
		d.fast(&c, &first, nil)
		if first.BrakedM[1] == 0 {
			continue
		}
		mark, orders := c.Mark(d.points[len(d.points)-1]), first.Orders
		first.Delays([]Mark{mark}, delays[:])
		orders.Exits[1] -= slowerMS
		c.Roll(&later, orders, mark)
		got := delays[0].ExitM[1] * d.exits[1] * slowerMS / d.cut.Gravity
		if want := later.TimeAt(mark) - first.TimeAt(mark); !(got >= 0.8*want) || !(got <= 1.35*want) {
			t.Errorf("%d cars: a delay of %.4f s, want %.4f", len(d.cut.Cars), got, want)
		}
	}
}
