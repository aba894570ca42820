package trip

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

const g = 9.81

// hauled has 10 cars behind a locomotive of 360 t and 3,000 kW. Loaded, it weighs 1,910 t.
func hauled() Rules {
	r := rules
	r.Consist.PayloadT = 1050
	r.Consist.Traction = &Traction{
		LocomotiveT: 360, CarTareT: 50, PowerKW: 3000, Adhesion: 0.25, ResistanceNKN: 3,
		LoadedBrakesNKN: 70, EmptyBrakesNKN: 100, BrakeDelayS: 7, StoppingM: 300,
	}
	return r
}

// driver is the oracle. It steps through time with the forces written out, and uses nothing of package traction.
type driver struct {
	Consist
	route []Stretch
}

func (d driver) massT() float64 {
	return d.Traction.LocomotiveT + float64(d.Cars)*d.Traction.CarTareT + d.PayloadT
}

// under returns the mean grade under the consist, and the lowest limit there in m/s.
func (d driver) under(headM float64) (grade, limit float64) {
	from, limit := 0.0, math.Inf(1)
	for _, s := range d.route {
		if covered := min(headM, from+s.LengthM) - max(headM-d.LengthM(), from); covered > 0 {
			grade += s.RisePermille * covered / d.LengthM()
			limit = min(limit, s.LimitKmH/3.6)
		}
		from += s.LengthM
	}
	return grade, limit
}

// rates returns the deceleration in coasting, in service and under full brakes.
func (d driver) rates(grade float64) (coasting, service, full float64) {
	brakes := d.Traction.LoadedBrakesNKN
	if d.PayloadT == 0 {
		brakes = d.Traction.EmptyBrakesNKN
	}
	coasting = g * (grade + d.Traction.ResistanceNKN) / 1000
	full = coasting + g*brakes/1000
	return coasting, min(max(2/(3.6*d.Norms.Inertia(d.Cars)), coasting), full), full
}

// allowed returns the limit, or the lower speed from which full brakes stop in time.
func (d driver) allowed(headM float64) float64 {
	grade, limit := d.under(headM)
	_, _, full := d.rates(grade)
	a, b := 1/(2*full), d.Traction.BrakeDelayS
	return min(limit, (math.Sqrt(b*b+4*a*d.Traction.StoppingM)-b)/(2*a))
}

// drive runs from rest to rest, and returns the minutes and the locomotive's work in kWh.
func (d driver) drive(fromM, toM float64) (minutes, tractionKWh float64) {
	const dt = 0.05
	// The braking curve, by time run backwards from the stop.
	var curveM, curveMS []float64
	for x, v := toM, 0.0; x > fromM-5; {
		curveM, curveMS = append(curveM, x), append(curveMS, v)
		grade, _ := d.under(x)
		_, service, _ := d.rates(grade)
		next := min(v+service*dt, d.allowed(x))
		x, v = x-(v+next)/2*dt, next
	}
	at := len(curveM) - 1
	for x, v := fromM, 0.0; at > 0; minutes += dt / 60 {
		grade, _ := d.under(x)
		coasting, _, _ := d.rates(grade)
		effortKN := min(d.Traction.PowerKW/v, d.Traction.Adhesion*g*d.Traction.LocomotiveT)
		for at > 0 && curveM[at] < x+v*dt {
			at--
		}
		ceiling := curveMS[at]
		if behind := at + 1; behind < len(curveM) {
			ceiling += (curveMS[behind] - ceiling) * (curveM[at] - x - v*dt) / (curveM[at] - curveM[behind])
		}
		next := min(v+(effortKN/d.massT()-coasting)*dt, ceiling)
		stepM := (v + next) / 2 * dt
		tractionKWh += max(0, d.massT()*((next-v)/dt+coasting)) * stepM / 3600
		x, v = x+stepM, next
	}
	return minutes, tractionKWh
}

// meanHeightM returns the height of the consist's centre of mass.
func (d driver) meanHeightM(headM float64) (height float64) {
	const parts = 2000
	for part := range parts {
		left := headM - d.LengthM()*(float64(part)+0.5)/parts
		for _, s := range d.route {
			height += s.RisePermille / 1000 * min(max(left, 0), s.LengthM) / parts
			left -= s.LengthM
		}
	}
	return height
}

func TestTripsOnRandomProfilesAgreeWithStepsInTime(t *testing.T) {
	var worstTime, worstStop, worstWork, worstBalance float64
	seeded.Check(t, func(t *rapid.T) {
		r := hauled()
		r.Consist.Traction.PowerKW = float64(rapid.IntRange(800, 7000).Draw(t, "power"))
		if rapid.Bool().Draw(t, "empty") {
			r = r.Empty()
		}
		route := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Stretch {
			return Stretch{
				LengthM:      float64(rapid.IntRange(160, 1200).Draw(t, "length")),
				LimitKmH:     float64(rapid.IntRange(10, 60).Draw(t, "limit")),
				RisePermille: float64(rapid.IntRange(-55, 42).Draw(t, "rise")),
			}
		}), 2, 5).Draw(t, "route")
		got, d := timed(t, r, route, Ends{}), driver{r.Consist, route}
		wantMin, wantKWh := d.drive(carsM, got.RouteM)
		toStopMin, _ := d.drive(carsM, route[0].LengthM)
		fromStopMin, _ := d.drive(route[0].LengthM, got.RouteM)

		work := got.Forces.Work
		liftKWh := d.massT() * g * (d.meanHeightM(got.RouteM) - d.meanHeightM(carsM)) / 3600
		resistanceKWh := d.massT() * g * 0.003 * got.RunningM / 3600
		// The step in which braking begins nets it against traction, which can lose about 1 kWh. Short runs are
		// therefore judged against 200 kWh.
		turnover := max(work.TractionKWh+work.BrakingKWh, 200)

		timeOff := math.Abs(got.RunningMin/wantMin - 1)
		stopOff := math.Abs((got.RunningMin+got.Passings[0].StopMin)/(toStopMin+fromStopMin) - 1)
		workOff := math.Abs(work.TractionKWh-wantKWh) / turnover
		balanceOff := math.Abs(work.TractionKWh-work.BrakingKWh-liftKWh-resistanceKWh) / turnover
		if !(timeOff <= 0.01) || !(stopOff <= 0.01) || !(workOff <= 0.01) || !(balanceOff <= 1e-4) {
			t.Fatalf("off by %g in time, %g with a stop, %g in work and %g in the balance", timeOff, stopOff, workOff, balanceOff)
		}
		worstTime, worstStop = max(worstTime, timeOff), max(worstStop, stopOff)
		worstWork, worstBalance = max(worstWork, workOff), max(worstBalance, balanceOff)
	})
	t.Logf("at worst: time %.3f%%, with a stop %.3f%%, work %.3f%%, balance %.4f%%", 100*worstTime, 100*worstStop, 100*worstWork, 100*worstBalance)
}

// steadyKmH returns the speed over the middle one of three long stretches of one grade.
func steadyKmH(t *testing.T, r Rules, rise float64) float64 {
	t.Helper()
	s := Stretch{LengthM: 5000, LimitKmH: 100, RisePermille: rise}
	passings := timed(t, r, []Stretch{s, s, s}, Ends{}).Passings
	return 0.06 * s.LengthM / (passings[1].Min - passings[0].Min)
}

func TestALongClimbSettlesAtTheBalancingSpeed(t *testing.T) {
	r := hauled()
	near.Check(t, "the speed up 30‰", steadyKmH(t, r, 30), 17.5, 0.05)
	for _, powerKW := range []float64{50, 3000, 6000} {
		r.Consist.Traction.PowerKW = powerKW
		near.Check(t, "the speed over the balancing one", steadyKmH(t, r, 30)/(3.6*powerKW/(1910*g*0.033)), 1, 1e-6)
	}
}

func TestALongFallIsRunAtTheSpeedThatTheBrakesCanStop(t *testing.T) {
	for brakes, r := range map[float64]Rules{70: hauled(), 100: hauled().Empty()} {
		v := steadyKmH(t, r, -40) / 3.6
		near.Check(t, "the stopping distance", 7*v+v*v/(2*g*(brakes+3-40)/1000), 300, 1e-6)
	}
}

func TestAStopCostsMoreOnARiseAndAReversalIsOne(t *testing.T) {
	over := func(rise float64, reversal bool) Trip {
		s := Stretch{LengthM: 3000, LimitKmH: 15, RisePermille: rise}
		return timed(t, hauled(), []Stretch{{LengthM: 3000, LimitKmH: 15, RisePermille: rise, Reversal: reversal}, s}, Ends{})
	}
	level, steep := over(0, false), over(42, false)
	if !(steep.Passings[0].StopMin > 2*level.Passings[0].StopMin) {
		t.Errorf("a stop costs %g min on the level and %g on the rise", level.Passings[0].StopMin, steep.Passings[0].StopMin)
	}
	near.Check(t, "the trip with a reversal", over(42, true).Min(), steep.Min()+steep.Passings[0].StopMin, 1e-3)
}

func TestTheCarsThatARefusalNamesAreTheMostThatStart(t *testing.T) {
	refusals := 0
	seeded.Check(t, func(t *rapid.T) {
		route := []Stretch{{LengthM: 600, LimitKmH: 30}}
		for i := range rapid.IntRange(1, 4).Draw(t, "stretches") {
			route = append(route, Stretch{
				LengthM: float64(rapid.IntRange(30, 400).Draw(t, "length")), LimitKmH: 30,
				RisePermille: float64(rapid.IntRange(25, 90).Draw(t, "rise")), Name: strconv.Itoa(i),
			})
		}
		c := hauled().Consist
		starts := func(cars int) bool {
			d := driver{c.WithCars(cars), route}
			for headM := 0.0; headM < 2200; headM++ {
				if grade, _ := d.under(headM); d.massT()*(grade+3)/1000 >= 0.25*360 {
					return false
				}
			}
			return true
		}
		ruling, err := c.CheckGrades(route)
		if (err == nil) != starts(10) || (err == nil) != (ruling.MaxCars >= 10) || !starts(ruling.MaxCars) {
			t.Fatalf("%+v, %v", ruling, err)
		}
		if err != nil {
			refusals++
			if starts(ruling.MaxCars + 1) {
				t.Fatalf("more cars than those of %+v can start", ruling)
			}
		}
	})
	least := 10
	if testing.Short() { // which tries a fifth of the routes
		least = 5
	}
	if refusals < least {
		t.Errorf("only %d routes were too steep", refusals)
	}
}

func TestTheRulingGradeIsTheMeanUnderTheConsist(t *testing.T) {
	route := []Stretch{{LengthM: 900, RisePermille: 20, Name: "long"}, {LengthM: 85, RisePermille: 60, Name: "short"}, {LengthM: 900}}
	ruling, err := hauled().Consist.CheckGrades(route)
	if err != nil || ruling.Stretch != "short" || !near.Equal(ruling.Permille, 40, 1e-9) || !scalar.EqualWithinRel(ruling.HeaviestT, 90/0.043, 1e-9) {
		t.Errorf("%+v, %v", ruling, err)
	}
}

func TestBrakesThatCannotHoldAreRefused(t *testing.T) {
	route := []Stretch{{LengthM: 900, LimitKmH: 30}, {LengthM: 900, LimitKmH: 30, RisePermille: -80, Name: "ramp"}}
	timed(t, hauled().Empty(), route, Ends{})
	_, err := hauled().Time(route, Ends{})
	if refusal, ok := errors.AsType[*fault.ImpossibleError](err); !ok || refusal.Reason != "CANNOT_STOP" ||
		!strings.Contains(refusal.Message, `"ramp"; give it brakes of over 77.0`) {
		t.Errorf("got %v", err)
	}
}
