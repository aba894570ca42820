package design

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/sampleuv"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

const daysInMonth = 30

// countCars is stage 1. The day has N = round(k·Σ monthly/30) cars. Each main destination gets
// round(k·monthly/30), and the rest are drawn from the other destinations' monthly cars.
func (d *Day) countCars(spec Spec) error {
	if spec.Cars != nil {
		d.Cars, d.Main = spec.Cars, make([]bool, len(spec.Cars))
		for i, cars := range spec.Cars {
			d.Main[i] = cars > 0
		}
		return checkTotal(spec, float64(sum(spec.Cars)))
	}
	monthly := spec.monthly()
	perDay := spec.Unevenness / daysInMonth
	total := round(perDay * sum(monthly))
	if err := checkTotal(spec, float64(total)); err != nil {
		return err
	}
	d.Cars = make([]int, len(monthly))
	d.Main = make([]bool, len(monthly))
	main := mainDestinations(monthly, spec.MainShare)
	minor := slices.Clone(monthly)
	for _, i := range main {
		d.Cars[i] = round(perDay * monthly[i])
		d.Main[i] = true
		minor[i] = 0
	}
	drawn := drawCars(d.Cars, minor, total-sum(d.Cars), chance.Source(spec.Seed, "minor destinations"))
	if due := perDay * sum(minor); float64(drawn) > 2*due+5 {
		d.warn(reason.MinorFlowsInflated.With(drawn, due))
	}

	// What rounding still leaves over, or short, goes to the main destinations that it wronged most.
	step := cmp.Compare(total, sum(d.Cars))
	owed := func(i int) float64 { return float64(step) * (perDay*monthly[i] - float64(d.Cars[i])) }
	slices.SortStableFunc(main, func(a, b int) int { return cmp.Compare(owed(b), owed(a)) })
	for turn := range step * (total - sum(d.Cars)) {
		d.Cars[main[turn%len(main)]] += step
	}
	return nil
}

func checkTotal(spec Spec, cars float64) error {
	if cars == 0 {
		return errNoCars
	}
	return spec.CarLimit.Check("flows", cars)
}

func (s Spec) monthly() []float64 {
	monthly := make([]float64, len(s.Flows))
	for i, flow := range s.Flows {
		monthly[i] = flow.CarsPerMonth
	}
	return monthly
}

// mainDestinations returns the fewest destinations that hold at least a share of the cars, largest first.
func mainDestinations(monthly []float64, share float64) []int {
	order := make([]int, len(monthly))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(monthly[b], monthly[a]) })
	needed, held := share*sum(monthly)*(1-slack), 0.0
	for n, i := range order {
		held += monthly[i]
		if held >= needed {
			return order[:n+1]
		}
	}
	return order
}

// drawCars takes up to wanted cars out of pool, each equally likely, and adds them to cars.
// It returns how many there were to take.
func drawCars(cars []int, pool []float64, wanted int, source rand.Source) int {
	left := slices.Clone(pool)
	urn := sampleuv.NewWeighted(left, source)
	for drawn := range wanted {
		i, ok := urn.Take()
		if !ok {
			return drawn
		}
		cars[i]++
		left[i] = max(left[i]-1, 0)
		urn.Reweight(i, left[i])
	}
	return max(wanted, 0)
}
