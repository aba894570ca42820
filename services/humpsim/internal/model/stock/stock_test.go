package stock

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
)

func TestDragFollowsTheFormula(t *testing.T) {
	gondola := &new(BuiltIn()).Bodies[car.Gondola]
	near.Check(t, "a headwind", Weather{-10, 4, 0}.Drag(gondola, true, 5), 17.8*1.36*8.5*81/263, 1e-9)
	near.Check(t, "a following car", Weather{-10, 4, 0}.Drag(gondola, false, 5), 17.8*0.5*8.5*81/263, 1e-9)
	near.Check(t, "a tailwind that outruns the car", Weather{20, 8, 180}.Drag(gondola, true, 5), -17.8*1.36*8.5*9/293, 1e-9)
	// At 5 m/s, a crosswind of 5 m/s meets the car at 45°.
	for _, from := range []float64{90, 270} {
		near.Check(t, "a crosswind", Weather{0, 5, from}.Drag(gondola, true, 5), 17.8*(1.76-0.75*0.65)*8.5*50/273, 1e-9)
	}
}

func TestACutAddsUpItsCars(t *testing.T) {
	fleet, random := BuiltIn(), chance.Stream(1, "test")
	air := NewAir(&fleet, Weather{TemperatureC: -15, WindMS: 3})
	cut := air.NewCut([]Car{fleet.Complete(Car{MassT: 75, LengthM: 10, Type: car.Covered}, random), fleet.Complete(Car{MassT: 25, LengthM: 20, Type: car.Covered}, random)})
	covered := &fleet.Bodies[car.Covered]
	near.Check(t, "g′", cut.Gravity, 9.81/(1+0.42*8/100), 1e-12)
	near.Check(t, "the centre", cut.FrontM, 0.75*5+0.25*20, 1e-12)
	near.Check(t, "the resistance", cut.Resistance, 0.75*1.23+0.25*1.75, 1e-12)
	near.Check(t, "its deviation", cut.ResistanceSD, math.Hypot(0.75*0.35, 0.25*0.67), 1e-12)
	near.Check(t, "the snow", cut.Snow, 0.75*0.05+0.25*0.25, 1e-12)
	near.Check(t, "the air", cut.Air.At(4.3), (air.Weather.Drag(covered, true, 4.3)+air.Weather.Drag(covered, false, 4.3))/100, 2e-4)
}

func TestAnEightAxleCarIsClassedByItsLoadOnFour(t *testing.T) {
	fleet := BuiltIn()
	near.Check(t, "the resistance", fleet.Complete(Car{MassT: 50, Axles: 8}, chance.Stream(1, "test")).Resistance, 1.75, 0)
}

func TestMeasurementAndItsErrorKeepTheSpreadOfTheClass(t *testing.T) {
	random, car := chance.Stream(1, "test"), Car{Resistance: 1.75, ResistanceSD: 0.67}.Unmeasured(0.2)
	values := make([]float64, 100_000)
	for i := range values {
		measured := car.Measured(random.NormFloat64())
		values[i] = Gamma(measured.Resistance, measured.ResistanceSD, random.NormFloat64())
	}
	mean, sd := stat.MeanStdDev(values, nil)
	near.Check(t, "the mean", mean, 1.75, 0.01)
	near.Check(t, "the deviation", sd, 0.67, 0.01)
}

func TestGammaHasTheQuantilesOfTheDistribution(t *testing.T) {
	exact := distuv.Gamma{Alpha: 1.75 * 1.75 / (0.67 * 0.67), Beta: 1.75 / (0.67 * 0.67)}
	for _, p := range []float64{0.01, 0.5, 0.9, 0.999} {
		near.Check(t, "a quantile", Gamma(1.75, 0.67, distuv.UnitNormal.Quantile(p)), exact.Quantile(p), 0.02)
	}
}

func TestDrawnMassesFollowTheShares(t *testing.T) {
	fleet, random, light := BuiltIn(), chance.Stream(1, "test"), 0.0
	for range 20_000 {
		if fleet.Complete(Car{}, random).MassT <= 28 {
			light += 1.0 / 20_000
		}
	}
	near.Check(t, "the share of the lightest class", light, 0.3, 0.01)
}
