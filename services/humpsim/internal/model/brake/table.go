package brake

import (
	"math"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// Table is an operator's exit speeds by weight, lightest first. The last row covers heavier cuts.
type Table []Row

// Row is the exit speeds from the spacing positions for the cuts up to some mass on four axles.
// [roll.Open] leaves a position open.
type Row struct {
	MaxMassT float64
	ExitsMS  [track.MaxPositions - 1]float64
}

// set gives a descent the exits of its row.
func (t Table) set(d *Descent) {
	cut, row := d.Course.Cut, 0
	for row+1 < len(t) && cut.MassT*4/float64(cut.Axles) > t[row].MaxMassT {
		row++
	}
	spacing := max(len(d.Course.Route.Positions)-1, 0)
	copy(d.Exits[:spacing], t[row].ExitsMS[:])
}

// NewTable draws up a table for a crest in one weather, with a row for each class of car.
//
// Cuts stay apart if all take the same time. So each position lets the class that is slowest to the next one go as fast
// as the rest of the route can accept, and holds the others to its time. The cars are single ones of mean
// resistance, bound for the design point of the first track with the most positions.
func NewTable(crest *track.Crest, air *stock.Air, couplingMS float64, c Control) Table {
	const usualSpeedMS = 1.5
	route := crest.Routes[0]
	for _, r := range crest.Routes {
		if len(r.Positions) > len(route.Positions) {
			route = r
		}
	}
	classes := air.Fleet.Classes
	table, descents, memory := make(Table, len(classes)), make([]Descent, len(classes)), &bench{}
	for i, class := range classes {
		cut := air.NewRunner(air.Fleet.Typical(i))
		cut.ResistanceSD = class.ResistanceSD
		d := &descents[i]
		d.bench = memory
		d.Target = Target{AtM: route.DesignM, CouplingMS: couplingMS}
		d.Course.Lay(route, cut, roll.SteadyRelease(crest, cut, usualSpeedMS))
		d.prepare(c)
		table[i] = Row{MaxMassT: class.MaxMassT, ExitsMS: [...]float64{roll.Open, roll.Open}}
	}
	for position := range len(route.Positions) - 1 {
		untilM, latestS := spacedUntilM(route, position), math.Inf(-1)
		for i := range descents {
			d := &descents[i]
			d.Exits[position] = min(d.accepted(c)[position].high, d.freeExitMS(position))
			latestS = max(latestS, d.timeTo(untilM))
		}
		for i := range descents {
			descents[i].holdTo(position, untilM, latestS)
			table[i].ExitsMS[position] = descents[i].Exits[position]
		}
	}
	return table
}

// spacedUntilM returns the point for which a position spaces the cuts: the last switch before the
// next position, or that position if there is none.
func spacedUntilM(route *track.Route, position int) float64 {
	fromM, nextM := route.Positions[position].ToM, route.Positions[position+1].FromM
	untilM := nextM
	for _, s := range route.Switches {
		if s.FromM >= fromM && s.ToM <= nextM {
			untilM = s.ToM
		}
	}
	return untilM
}

// holdTo lowers an exit speed, in the tenths of a metre a second that an operator can read, for as long
// as the cut then passes a point no later than some time.
func (d *Descent) holdTo(position int, untilM, latestS float64) {
	tenths := math.Floor(10 * d.Exits[position])
	for ; tenths > 10*SlowestSpacingMS; tenths-- {
		d.Exits[position] = (tenths - 1) / 10
		if d.timeTo(untilM) > latestS {
			break
		}
	}
	d.Exits[position] = max(tenths/10, SlowestSpacingMS)
}

// freeExitMS returns the speed at which the cut would leave a position if that and all after it were open.
func (d *Descent) freeExitMS(position int) float64 {
	run, orders := &d.bench.runs[0], d.Course.Free()
	copy(orders.Exits[:position], d.Exits[:])
	d.Course.Roll(run, orders, d.Course.Mark(d.Course.ExitM(position)))
	return run.Exit(position).SpeedMS
}

// timeTo returns when the cut passes a point, without errors.
func (d *Descent) timeTo(x float64) float64 {
	run, mark := &d.bench.runs[0], d.Course.Mark(x)
	d.Roll(run, Errors{}, mark, nil)
	return run.TimeAt(mark)
}
