package roll

import (
	"testing"

	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humptest"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// even returns a car's course on a route of one grade, which it starts 10 m before the first element.
func even(t *testing.T, runner stock.Runner, speedMS float64, route ...track.Element) *Course {
	t.Helper()
	var c Course
	runner.Type = car.Gondola
	c.Lay(humptest.Crest(t, 10, route[0].GradePermille, route).Routes[0], humptest.Vacuum().NewRunner(runner),
		Release{AtM: 30, SpeedMS: speedMS})
	return &c
}

func TestConstantGradeAndResistanceGiveTheClosedForm(t *testing.T) {
	c := even(t, stock.Runner{MassT: 80, Resistance: 1.2}, 1.7, humptest.Plain(300, 20))
	var r Run
	end := c.Mark(130)
	c.Roll(&r, c.Free(), end)
	near.Check(t, "the speed after 100 m", r.SpeedAt(end), 6.24635, 5e-6)
	near.Check(t, "the time", r.TimeAt(end), 200/(1.7+6.24635), 1e-4)
}

// The published example gives the losses at a steady 5.5 m/s, so the grade here just makes up for them.
func TestSwitchAndCurveLossesMatchTheWorkedExample(t *testing.T) {
	const basicM, turningM = 0.173, 0.126
	grade := (basicM + turningM) / 99 * 1000
	e := humptest.Plain(99, grade)
	e.Switches, e.CurveDeg = 1, 15.65
	c := even(t, stock.Runner{MassT: 80, Resistance: 1.75}, 5.5, e, humptest.Plain(300, grade))
	var r Run
	from, to := c.Mark(30), c.Mark(149) // 10 m more at each end, so that both bogies pass it all
	c.Roll(&r, c.Free(), to)
	near.Check(t, "the whole loss", r.HeightAt(from)+grade*0.119-r.HeightAt(to), basicM+turningM+1.75*0.020, 2e-3)
}

func TestACutStopsWhereItsEnergyRunsOut(t *testing.T) {
	c := even(t, stock.Runner{MassT: 25, Resistance: 4}, 3, humptest.Plain(800, 1))
	var r Run
	c.Roll(&r, c.Free(), c.Mark(800))
	distanceM := c.Cut.Height(3) / 0.003
	near.Check(t, "the stop", r.StopM(), 30+distanceM, 1e-6)
	near.Check(t, "the height lacking at 800 m", r.HeightAt(c.Mark(800)), -0.003*(770-distanceM), 1e-9)
	near.Check(t, "the time to slow to half the speed", r.TimeAt(c.Mark(30+0.75*distanceM)), distanceM/3, 1e-6)
	curve := r.Curve(800)
	near.Check(t, "the end of the curve", curve.DistanceM[len(curve.DistanceM)-1], 30+distanceM, 1e-6)
}

func TestAStoppedCutDoesNotStartAgainOnASteeperGrade(t *testing.T) {
	c := even(t, stock.Runner{MassT: 25, Resistance: 4}, 1, humptest.Plain(100, 1), humptest.Plain(300, 30))
	var r Run
	c.Roll(&r, c.Free(), c.Mark(400))
	near.Check(t, "the speed", r.SpeedAt(c.Mark(400)), 0, 0)
}

func TestAPositionGivesItsExitSpeedIfItCan(t *testing.T) {
	for _, d := range descents(t, 200) {
		var (
			c Course
			r Run
		)
		d.fast(&c, &r, nil)
		for i := range 2 {
			orders := c.Free()
			copy(orders.Exits[:i+1], d.exits[:]) // a long cut would be in the next position too
			c.Roll(&r, orders, c.Mark(c.ExitM(i)))
			switch exit := r.Exit(i).SpeedMS; {
			case r.BrakedM[i] > 0 && r.BrakedM[i] < c.CapacityM(i):
				near.Check(t, "the exit speed", exit, d.exits[i], 0.02)
			case r.BrakedM[i] == 0 && !(exit <= d.exits[i]+0.02):
				t.Errorf("not braked, yet leaves at %g m/s for %g", exit, d.exits[i])
			}
		}
	}
	c := even(t, stock.Runner{MassT: 80, Resistance: 1}, 6, humptest.Position(30, 1, 1, humptest.Light), humptest.Plain(300, 1))
	var r Run
	c.Roll(&r, Orders{Resistance: 1, Exits: Exits{1}}, c.Mark(100))
	near.Check(t, "the height past a weak retarder", r.Exit(0).HeightM, c.Cut.Height(6)-0.45, 1e-9)
}

func TestNeedIsTheInverseOfRolling(t *testing.T) {
	for _, d := range descents(t, 50) {
		var (
			c Course
			r Run
		)
		c.Lay(d.route, d.cut, d.release)
		from, to := c.Mark(171), c.Mark(480)
		c.Roll(&r, c.Free(), to)
		if r.SpeedAt(to) > 1 {
			near.Check(t, "the height needed", c.Need(from, to, r.HeightAt(to), d.cut.Resistance), r.HeightAt(from), 1e-3)
		}
	}
}

func TestACutIsHeldBehindTheOneAhead(t *testing.T) {
	c := even(t, stock.Runner{MassT: 80, Resistance: 1}, 4, humptest.Plain(300, 1))
	o := c.Free()
	for _, x := range c.Nodes {
		o.Ahead = append(o.Ahead, Ahead{Cut: 1, TimeS: (x-30)/2 - 10, SpeedMS: 2})
	}
	var r Run
	c.Roll(&r, o, c.Mark(300))
	near.Check(t, "the catch-up, to the next node", r.CaughtAtM, 70+15, 15)
	near.Check(t, "the loss", r.ImpactM, c.Cut.Height(4)-c.Cut.Height(2), 1e-9)
	near.Check(t, "the time", r.TimeAt(c.Mark(300)), 270.0/2-10, 1e-6)
}

func TestLayingAndRollingAllocateNothing(t *testing.T) {
	var (
		c Course
		r Run
	)
	d, out := descents(t, 1)[0], make([]humptest.Passing, 0, 10)
	if n := testing.AllocsPerRun(10, func() { d.fast(&c, &r, out) }); n != 0 {
		t.Errorf("%g allocations", n)
	}
}
