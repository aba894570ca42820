package roll

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"
	"testing"
	"time"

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
	// exact is the passing of each point by the oracle with a step of 20 ms, once it has been needed.
	exact []passing
}

type passing struct{ speedMS, timeS float64 }

// acceleration is the equation of motion as it is written, with nothing prepared. part indexes the
// route's element under the cut's centre, and is −1 before the crest.
func (d *descent) acceleration(x, v float64, part int) float64 {
	resistance, grade := d.cut.Resistance, 0.0
	for _, b := range d.cut.Bogies {
		_, under := d.route.Profile.At(x + b.OffsetM)
		grade += b.Share * under
	}
	for i := range d.cut.Cars {
		resistance += d.air.Weather.Drag(&d.air.Fleet.Bodies[d.cut.Cars[i].Type], i == 0, v) / d.cut.MassT
	}
	if part >= 0 {
		p := &d.route.Parts[part]
		resistance += (0.56*float64(p.Switches) + 0.23*p.CurveDeg) * v * v / p.LengthM
		if p.FromM >= d.route.SnowM {
			resistance += d.cut.Snow
		}
		for i := range d.route.Positions {
			if d.route.Positions[i].ID == p.ID {
				resistance += 1000 * d.brakedM[i] / p.LengthM
			}
		}
	}
	return d.cut.Gravity * (grade - resistance) / 1000
}

func (d *descent) partAt(x float64) int {
	return sort.Search(len(d.route.Parts), func(i int) bool { return d.route.Parts[i].FromM > x }) - 1
}

// plain is the oracle: the fourth-order Runge–Kutta method with a fixed step of time. With split, a
// step is cut short at the end of each element, where the forces jump.
func (d *descent) plain(stepS float64, split bool, out []passing) []passing {
	x, v, now := d.release.AtM, d.release.SpeedMS, d.release.TimeS
	part := d.partAt(x)
	force := func(x, v float64) float64 {
		if split {
			return d.acceleration(x, v, part)
		}
		return d.acceleration(x, v, d.partAt(x))
	}
	for out = out[:0]; len(out) < len(d.points) && v > 0; {
		dt, a1, reachesEnd := stepS, force(x, v), false
		if left := d.route.Parts[part+1].FromM - x; split && left < dt*(v+a1*dt/2) {
			dt, reachesEnd = 2*left/(v+math.Sqrt(v*v+2*a1*left)), true
		}
		a2 := force(x+dt/2*v, v+dt/2*a1)
		a3 := force(x+dt/2*(v+dt/2*a1), v+dt/2*a2)
		a4 := force(x+dt*(v+dt/2*a2), v+dt*a3)
		toX, toV := x+dt*v+dt*dt/6*(a1+a2+a3), v+dt/6*(a1+2*a2+2*a3+a4)
		for len(out) < len(d.points) && d.points[len(out)] <= toX {
			past := d.points[len(out)] - x
			speed := math.Sqrt(v*v + (toV*toV-v*v)*past/(toX-x))
			out = append(out, passing{speed, now + 2*past/(v+speed)})
		}
		if x, v, now = toX, toV, now+dt; reachesEnd {
			part++
		}
	}
	return out
}

// fast is the product's method, with the laying of the course.
func (d *descent) fast(c *Course, r *Run, out []passing) []passing {
	c.Lay(d.route, d.cut, d.release)
	c.Roll(r, Orders{Resistance: d.cut.Resistance, Exits: d.exits}, c.Mark(d.points[len(d.points)-1]))
	out = out[:0]
	for _, x := range d.points {
		m := c.Mark(x)
		out = append(out, passing{r.SpeedAt(m), r.TimeAt(m)})
	}
	return out
}

// descents draws cuts of up to ten cars, three in five of them single, with their weather, route and braking.
func descents(tb testing.TB, n int) []*descent {
	tb.Helper()
	crest, random := humptest.Main(tb), chance.Stream(1, "descents")
	var airs []*stock.Air
	for range 20 {
		airs = append(airs, humptest.Air(stock.Weather{TemperatureC: between(random, -30, 30), WindMS: between(random, 0, 7), WindAngleDeg: between(random, 0, 180)}))
	}
	list := make([]*descent, n)
	for i := range list {
		cars := 1
		for cars < 10 && random.Float64() < 0.4 {
			cars++
		}
		d := &descent{air: airs[i%len(airs)], route: crest.Routes[random.IntN(len(crest.Routes))], exits: Exits{between(random, 4, 7), between(random, 3.5, 6), Open}}
		d.cut = humptest.Cut(d.air, random, cars)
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

// worstError returns a method's largest errors at the switches.
func worstError(list []*descent, method func(*descent) []passing) (worst passing) {
	for _, d := range list {
		if d.exact == nil {
			d.exact = d.plain(0.02, true, nil)
		}
		got := method(d)
		for i, want := range d.exact {
			worst = passing{max(worst.speedMS, math.Abs(got[i].speedMS-want.speedMS)), max(worst.timeS, math.Abs(got[i].timeS-want.timeS))}
		}
	}
	return worst
}

func (p passing) accurate() bool { return p.speedMS <= 0.01 && p.timeS <= 0.02 }

func TestEverySwitchIsPassedAsByRungeKutta(t *testing.T) {
	n := 300
	if testing.Short() {
		n = 30
	}
	worst := worstError(descents(t, n), func(d *descent) []passing { return d.fast(&Course{}, &Run{}, nil) })
	t.Logf("the largest errors are %.4f m/s and %.4f s", worst.speedMS, worst.timeS)
	if !worst.accurate() {
		t.Error("they must be within 0.01 m/s and 0.02 s")
	}
}

// BenchmarkAgainstRungeKutta times the same descents by both methods, each time laying the course
// anew. Runge–Kutta takes the longest step that keeps it within 0.01 m/s and 0.02 s.
func BenchmarkAgainstRungeKutta(b *testing.B) {
	list := descents(b, 100)
	for _, split := range []bool{false, true} {
		b.Run(map[bool]string{false: "fixed", true: "split"}[split], func(b *testing.B) {
			stepS := 4.0
			for slices.ContainsFunc(list, func(d *descent) bool {
				return !worstError([]*descent{d}, func(d *descent) []passing { return d.plain(stepS, split, nil) }).accurate()
			}) {
				stepS *= 0.8
			}
			var (
				course      Course
				run         Run
				out         = make([]passing, 0, 10)
				plain, fast time.Duration
			)
			for b.Loop() {
				start := time.Now()
				for _, d := range list {
					d.plain(stepS, split, out)
				}
				middle := time.Now()
				for _, d := range list {
					d.fast(&course, &run, out)
				}
				plain, fast = plain+middle.Sub(start), fast+time.Since(middle)
			}
			b.ReportMetric(float64(plain)/float64(fast), "times-faster")
			b.ReportMetric(float64(fast)/float64(b.N*len(list)), "ns/descent")
			b.ReportMetric(stepS, "rk4-step-s")
		})
	}
}
