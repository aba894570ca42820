package brake

import (
	"slices"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Outlook is what to expect of a descent, over all errors.
type Outlook struct {
	// GapRisk is the chance that the cut stops short of the standing cars, and GapM the mean of the gap.
	HardRisk, StallRisk, GapRisk, GapM float64
	// ExitMS and BrakedM are each position's exit speed and work, without errors.
	ExitMS, BrakedM [track.MaxPositions]float64
	// CouplingMS is the speed at the standing cars without errors, or 0 if the cut then stops short.
	CouplingMS float64
	// EnergyKWh counts one use of a retarder for each full energy height that it takes out.
	EnergyKWh float64
}

// The figures of a run whose spread Assess works out, before those of the marks.
const (
	arrival   = iota // the energy height at the target
	overshoot        // the same as a distance
	reserve          // the energy height at the start of the bowl
	figures
)

// hermite is the Gauss–Hermite rule of five points for a standard normal number, less its middle.
var hermite = [...]struct{ z, weight float64 }{
	{-2.8569700138728056, 0.011257411327720691}, {-1.3556261799742659, 0.22207592200561266},
	{1.3556261799742659, 0.22207592200561266}, {2.8569700138728056, 0.011257411327720691},
}

// Assess returns the outlook of a descent that has been aimed, and readies it for [Plan.Interval].
// It varies one error at a time over a quadrature rule and adds up the moments, so that it needs no
// random numbers and varies smoothly.
func (d *Descent) Assess() Outlook {
	route, cut := d.Course.Route, d.Course.Cut
	runs := d.bench.runs[:1]
	runs[0].Orders = d.orders(Errors{})
	for source := range (Errors{}) {
		if !d.errs(source) {
			continue
		}
		for _, point := range hermite {
			var e Errors
			e[source] = point.z
			runs = runs[:len(runs)+1]
			runs[len(runs)-1].Orders = d.orders(e)
		}
	}
	d.Course.RollAll(runs, d.Until())
	d.spreadOut(runs)

	o := Outlook{CouplingMS: runs[0].SpeedAt(d.Course.Mark(d.Target.AtM))}
	for i := range route.Positions {
		retarder := &route.Positions[i].Retarder
		o.ExitMS[i] = runs[0].Exit(i).SpeedMS
		o.BrakedM[i] = runs[0].BrakedM[i]
		o.EnergyKWh += o.BrakedM[i] / retarder.EnergyHeightM * retarder.EnergyPerUseKWh
	}
	o.HardRisk = 1 - d.spreads[arrival].below(cut.Height(d.Target.CouplingMS))
	o.GapRisk = d.spreads[arrival].below(0)
	o.StallRisk = d.spreads[reserve].below(0)
	roomM := d.Target.AtM - cut.RearM - route.BowlM
	o.GapM = max(0, d.spreads[overshoot].shortfall(0)-d.spreads[overshoot].shortfall(-roomM))
	return o
}

// spreadOut works out the spread of each figure from the run without errors, and those of each source after it.
func (d *Descent) spreadOut(runs []roll.Run) {
	b, n := d.bench, figures+len(d.marks)
	target, bowl := d.Course.Mark(d.Target.AtM), d.Course.Mark(d.Course.Route.BowlM)
	b.values = resize(b.values, 2*n)
	b.sums = resize(b.sums, n)
	nominal, values := b.values[:n], b.values[n:]
	d.observe(nominal, &runs[0], target, bowl)
	d.spreads = resize(d.spreads, n)
	for i := range d.spreads {
		d.spreads[i] = spread{mean: nominal[i]}
	}
	for source := range (Errors{}) {
		if !d.errs(source) {
			continue
		}
		clear(b.sums)
		for _, point := range hermite {
			runs = runs[1:]
			d.observe(values, &runs[0], target, bowl)
			for i := range b.sums {
				b.sums[i].add(values[i]-nominal[i], point.weight)
			}
		}
		if source == unmeasured || source == crestSpeed { // the controller will know these when it aims
			b.sums[arrival] = moments{}
			b.sums[overshoot] = moments{}
		}
		for i := range d.spreads {
			d.spreads[i].add(b.sums[i])
		}
	}
	for i := figures; i < n; i++ {
		d.spreads[i].variance += d.releaseVariance()
	}
}

// observe writes the figures of a run.
func (d *Descent) observe(values []float64, r *roll.Run, target, bowl roll.Mark) {
	const leastSlowing = 0.3e-3
	route := d.Course.Route
	values[arrival] = r.HeightAt(target)
	values[overshoot] = values[arrival] / max(d.Course.Slowing(target, r.Resistance), leastSlowing)
	values[reserve] = r.HeightAt(bowl)
	// A position at the mouth of the bowl lets a cut out slowly, but never stops it.
	if last := len(route.Positions) - 1; last >= 0 && route.Positions[last].ToM > route.BowlM-10 {
		values[reserve] += r.BrakedM[last]
	}
	for i, m := range d.marks {
		values[figures+i] = r.TimeAt(m)
	}
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
