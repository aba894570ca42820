package calibrate

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

// The ranges that a hump's inputs allow.
const (
	leastResistance = 0.1
	maxResistance   = 20
	maxResistanceSD = 5
	maxExitErrorMS  = 1
)

// Roll is one car's free run between two traps.
type Roll struct {
	Record int
	// Car needs its mass, axles and type.
	Car     stock.Car
	Weather stock.Weather
	// Stretch has the mean grade between the traps.
	Stretch         track.Slope
	EntryMS, ExitMS float64
}

// resistance returns the basic resistance that a roll shows:
//
//	w = i − 1000·(v₂² − v₁²)/(2g′·l), less air, switches, curves and snow.
//
// The square of the speed is taken to change evenly, and the air is summed by Simpson's rule.
func (r *Roll) resistance(fleet *stock.Fleet, trapErrorMS float64) Reading {
	perSquare := 1000 / (2 * r.Car.RollingGravity() * r.Stretch.LengthM)
	meanSquare := (r.EntryMS*r.EntryMS + r.ExitMS*r.ExitMS) / 2
	drag := func(speedMS float64) float64 {
		return r.Weather.Drag(&fleet.Bodies[r.Car.Type], true, speedMS) / r.Car.MassT
	}
	air := (drag(r.EntryMS) + 4*drag(math.Sqrt(meanSquare)) + drag(r.ExitMS)) / 6
	snow := fleet.Classes[fleet.ClassOf(&r.Car)].SnowAt(r.Weather.TemperatureC)
	whole := r.Stretch.GradePermille - perSquare*(r.ExitMS*r.ExitMS-r.EntryMS*r.EntryMS)
	return Reading{
		Record:   r.Record,
		Value:    whole - air - r.Stretch.TurningPerM()*meanSquare - snow,
		Variance: 8 * meanSquare * perSquare * perSquare * trapErrorMS * trapErrorMS,
	}
}

// Exit is one cut's leaving of a retarder.
type Exit struct {
	Record int
	// Retarder indexes [Records.Retarders].
	Retarder          int
	OrderedMS, ExitMS float64
}

// Records are measurements, with the figures in use so far.
type Records struct {
	Fleet       *stock.Fleet
	Retarders   []track.RetarderType
	Rolls       []Roll
	Exits       []Exit
	TrapErrorMS float64
}

// Result has a fit for each class and for each retarder, in their order.
type Result struct {
	Classes, Retarders []Fit
	Notices            []fault.Notice
}

// Fit fits each class's gamma law by its moments, and each retarder's error as a root mean square.
// It fails if none of them has enough records.
func (r *Records) Fit(ctx context.Context) (Result, error) {
	byClass, byRetarder := make([][]Reading, len(r.Fleet.Classes)), make([][]Reading, len(r.Retarders))
	for i := range r.Rolls {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		class := r.Fleet.ClassOf(&r.Rolls[i].Car)
		byClass[class] = append(byClass[class], r.Rolls[i].resistance(r.Fleet, r.TrapErrorMS))
	}
	for _, e := range r.Exits {
		byRetarder[e.Retarder] = append(byRetarder[e.Retarder], Reading{e.Record, e.ExitMS - e.OrderedMS, r.TrapErrorMS * r.TrapErrorMS})
	}
	var result Result
	for i, readings := range byClass {
		result.addClass(&r.Fleet.Classes[i], readings)
	}
	for i, readings := range byRetarder {
		result.addRetarder(&r.Retarders[i], readings)
	}
	most := 0
	var setAside []int
	for _, f := range slices.Concat(result.Classes, result.Retarders) {
		most = max(most, f.Records)
		setAside = append(setAside, f.SetAside...)
	}
	if most < FewestRecords {
		return Result{}, reason.TooFewRecords.Refuse(FewestRecords, most, FewestRecords-most)
	}
	if len(setAside) > 0 {
		result.Notices = append(result.Notices, reason.RecordsSetAside.With(len(setAside), slices.Min(setAside)+1))
	}
	return result, ctx.Err()
}

func (r *Result) addClass(class *stock.Class, readings []Reading) {
	f := fit(readings, Law{class.Resistance, class.ResistanceSD}, func(readings []Reading) Law {
		mean := stat.Mean(values(readings), nil)
		return Law{mean, min(spreadAbout(mean, readings), math.Abs(mean), maxResistanceSD)}
	})
	switch {
	case !f.Enough():
		r.Notices = append(r.Notices, reason.ClassNotFitted.With(class.MaxMassT, f.Records, FewestRecords))
	case f.Mean < leastResistance || f.Mean > maxResistance:
		f.Adopted = false
		r.Notices = append(r.Notices, reason.FitOutOfRange.With(class.MaxMassT, f.Mean))
	}
	r.Classes = append(r.Classes, f)
}

func (r *Result) addRetarder(retarder *track.RetarderType, readings []Reading) {
	f := fit(readings, Law{SD: retarder.ExitErrorMS}, func(readings []Reading) Law {
		return Law{SD: min(spreadAbout(0, readings), maxExitErrorMS)}
	})
	if len(readings) > 0 && !f.Enough() {
		r.Notices = append(r.Notices, reason.RetarderNotFitted.With(retarder.Name, f.Records, FewestRecords))
	}
	r.Retarders = append(r.Retarders, f)
}
