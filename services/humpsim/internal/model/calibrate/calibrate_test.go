package calibrate

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humptest"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// The truth, which is not the defaults: the lightest and the heaviest class, and the first retarder.
var (
	trueLaws    = map[int]Law{0: {2.3, 0.5}, 4: {0.95, 0.25}}
	trueErrorMS = 0.15
)

// measure rolls cars through a switch and a curve by the oracle, past traps that read with an error.
func measure(t *testing.T, seed uint32, cars int) *Records {
	t.Helper()
	const trapErrorMS, fromM, toM = 0.03, 50.0, 152.0
	curve := humptest.Plain(60, 4)
	curve.CurveDeg = 12
	route := humptest.Crest(t, 10, 45, []track.Element{
		humptest.Plain(20, 6), humptest.Switch(6), curve, humptest.Plain(500, 2),
	}).Routes[0]
	fallM := route.Profile.Height(fromM) - route.Profile.Height(toM)
	stretch := track.Slope{LengthM: toM - fromM, GradePermille: 1000 * fallM / (toM - fromM), CurveDeg: 16.7, Switches: 1}
	airs := []*stock.Air{
		humptest.Air(stock.Weather{TemperatureC: -15, WindMS: 4, WindAngleDeg: 20}), humptest.Air(stock.Weather{TemperatureC: 20}),
	}
	random := chance.Stream(seed, "records")
	read := func(speedMS float64) float64 { return speedMS + trapErrorMS*random.NormFloat64() }
	r := &Records{Fleet: airs[0].Fleet, Retarders: track.BuiltInRetarders(), TrapErrorMS: trapErrorMS}
	for i := range cars {
		class, air := 4*(i%2), airs[random.IntN(len(airs))]
		car := r.Fleet.Complete(stock.Car{MassT: r.Fleet.Typical(class).MassT}, random)
		law := trueLaws[class]
		car.Resistance = distuv.Gamma{Alpha: law.Mean * law.Mean / (law.SD * law.SD), Beta: law.Mean / (law.SD * law.SD),
			Src: random}.Rand()
		oracle := humptest.Oracle{Air: air, Route: route, Cars: []stock.Car{car}, StepS: 0.1}
		at := oracle.Roll(humptest.Passing{AtM: 40, SpeedMS: 4 + 2*random.Float64()}, []float64{fromM, toM})
		r.Rolls = append(r.Rolls, Roll{i, car, air.Weather, stretch, read(at[0].SpeedMS), read(at[1].SpeedMS)})
		r.Exits = append(r.Exits, Exit{Record: cars + i, OrderedMS: 5, ExitMS: read(5 + trueErrorMS*random.NormFloat64())})
	}
	return r
}

func mustFit(t *testing.T, r *Records) Result {
	t.Helper()
	result, err := r.Fit(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestKnownFiguresAreRecoveredAndPredictOtherRecords(t *testing.T) {
	result, other := mustFit(t, measure(t, 1, 800)), measure(t, 2, 400)
	for class, want := range trueLaws {
		got := result.Classes[class]
		var fitted, former float64
		for i := class / 4; i < len(other.Rolls); i += 2 {
			w := other.Rolls[i].resistance(other.Fleet, other.TrapErrorMS).Value
			fitted += (w - got.Mean) * (w - got.Mean) / 200
			former += (w - got.Former.Mean) * (w - got.Former.Mean) / 200
		}
		t.Logf("%+v for %+v; on other records it misses by %.3f N/kN, and the default by %.3f", got.Law, want, math.Sqrt(fitted),
			math.Sqrt(former))
		near.Check(t, "the mean", got.Mean, want.Mean, 0.08)
		near.Check(t, "the standard deviation", got.SD, want.SD, 0.05)
		if !got.Adopted || !(got.Gain.Low > 0) || !(fitted < former) {
			t.Errorf("the fit does not predict better: %+v", got)
		}
	}
	t.Logf("an exit error of %.3f m/s for %g", result.Retarders[0].SD, trueErrorMS)
	near.Check(t, "the exit error", result.Retarders[0].Kept().SD, trueErrorMS, 0.012)
	if unseen := result.Classes[2]; unseen.Kept() != unseen.Former || len(result.Notices) != 3 {
		t.Errorf("a class with no records has %+v, with the notices %v", unseen, result.Notices)
	}
}

func TestFiguresThatAreRightAlreadyAreMostlyKept(t *testing.T) {
	adopted := 0
	for seed := range uint32(40) {
		random := chance.Stream(seed, "exits")
		r := &Records{Fleet: new(stock.BuiltIn()), Retarders: track.BuiltInRetarders()}
		for i := range 100 {
			r.Exits = append(r.Exits, Exit{Record: i, ExitMS: r.Retarders[0].ExitErrorMS * random.NormFloat64()})
		}
		if mustFit(t, r).Retarders[0].Adopted {
			adopted++
		}
	}
	if adopted > 12 {
		t.Errorf("%d fits of 40 took the place of the truth", adopted)
	}
}

func TestABrakedCarIsSetAside(t *testing.T) {
	r := measure(t, 1, 100)
	want := mustFit(t, r).Classes[0].Mean
	r.Rolls[6].ExitMS = 1
	result := mustFit(t, r)
	near.Check(t, "the mean", result.Classes[0].Mean, want, 0.04)
	if last := result.Notices[len(result.Notices)-1]; !strings.Contains(last.Message, "(1, the first being number 7)") {
		t.Errorf("got %v", last)
	}
}

func TestTooFewRecordsAreRefusedWithTheNumberNeeded(t *testing.T) {
	_, err := measure(t, 1, 22).Fit(t.Context())
	if err == nil || !strings.Contains(err.Error(), "at least 30 records to be fitted, and the best covered has 22; add 8 more") {
		t.Errorf("got %v", err)
	}
}
