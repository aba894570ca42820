package yardqueue

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/plausible"
	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/dwell"
)

// maxBlocks bounds the figures that each replication keeps.
const maxBlocks = 1000

const cmPerM = 100

func centimetres(metres float64) int { return int(math.Round(metres * cmPerM)) }

// readTraffic reads the cars from whichever field gives them.
func (w *wholeStation) readTraffic(ctx context.Context) error {
	req := w.req
	wire.Default(&wire.Message(&req.Outbound.Bowl).CarLengthM, car.ConventionalLengthM)
	design, recorded, timetabled := req.GetTrainsets() != nil, len(req.GetConsists()) > 0, len(req.GetInbound()) > 0
	switch {
	case design && !recorded && !timetabled:
		return fault.Within("trainsets", w.readDesignTrains(ctx))
	case recorded && !design && !timetabled:
		w.warnings = append(w.warnings, plausible.Cars(req.GetConsists()...)...)
		return fault.Within("consists", w.readConsists(req.GetConsists()))
	case timetabled && !design && !recorded:
		return fault.Within("inbound", w.readTimetable())
	}
	return fault.Invalid("", "give the cars by exactly one of trainsets, consists and inbound")
}

func (w *wholeStation) readDesignTrains(ctx context.Context) error {
	wire.Default(&w.req.Trainsets.Seed, chance.Seed(w.req.Seed))
	day, err := w.trainsets.GenerateTrainSet(ctx, w.req.GetTrainsets())
	if err != nil {
		return rpc.AsFault(err)
	}
	if len(day.GetTrains()) == 0 {
		return fault.Invalid("", "gives no trains; it needs flows of at least a car a day, and no last_stage")
	}
	w.warnings = append(w.warnings, rpc.Within("trainsets", day.GetWarnings())...)
	if len(w.req.GetTrainsets().GetFlows()) > 0 {
		w.designDayTrains = len(day.GetTrains())
	}
	return w.readConsists(day.GetTrains())
}

func (w *wholeStation) readConsists(given []*typev1.Train) error {
	trains := make([][]dwell.Car, len(given))
	all, marked := 0, 0
	for i, train := range given {
		field := fmt.Sprintf("[%d].cars", i)
		if len(train.GetCars()) == 0 {
			return fault.Invalid(field, "needs at least one car")
		}
		all += len(train.GetCars())
		if err := w.checkCars(field, len(train.GetCars()), all); err != nil {
			return err
		}
		for _, c := range train.GetCars() {
			trains[i] = append(trains[i], w.newCar(c.GetDestination(), c.GetLengthM()))
			if c.GetFaulty() || c.GetNoHump() {
				marked++
			}
		}
	}
	if marked > 0 {
		w.warn(reason.MarksNotSimulated.With(marked))
	}
	return w.setTraffic(trains, nil)
}

func (w *wholeStation) readTimetable() error {
	type identity struct {
		number  string
		first   float64
		weekday pb.Weekday
	}
	var (
		trains [][]dwell.Car
		slots  []dwell.Slot
		all    int
	)
	places := map[identity]int{}
	for i, row := range w.req.GetInbound() {
		times, err := weeklyTimes(row.GetArrival(), row.GetWeekday())
		if err != nil {
			return fault.Within(fmt.Sprintf("[%d].arrival", i), err)
		}
		cars := int(wire.Default(&row.Cars, 1))
		if cars == 0 {
			continue
		}
		id := identity{row.GetTrainNumber(), times[0], row.GetWeekday()}
		place, known := places[id]
		if !known {
			place = len(trains)
			places[id] = place
			trains = append(trains, nil)
			for _, at := range times {
				slots = append(slots, dwell.Slot{At: at, Train: place})
			}
		}
		all += cars
		if err := w.checkCars(fmt.Sprintf("[%d].cars", i), len(trains[place])+cars, all); err != nil {
			return err
		}
		for range cars {
			trains[place] = append(trains[place], w.newCar(row.GetBlock(), row.GetCarLengthM()))
		}
	}
	const maxPerWeek = 100_000 // about as many as the shortest mean_interval_min brings
	if len(slots) == 0 || len(slots) > maxPerWeek {
		return fault.Invalid("", "has %d trains with cars in a week, and needs 1 to %d", len(slots), maxPerWeek)
	}
	return w.setTraffic(trains, slots)
}

func (w *wholeStation) checkCars(field string, inTrain, inAll int) error {
	return cmp.Or(w.limits.TrainCars.Check(field, float64(inTrain)), w.limits.DesignCars.Check("", float64(inAll)))
}

// newCar returns a car, and adds its block if that is new.
func (w *wholeStation) newCar(destination string, lengthM float64) dwell.Car {
	block, known := w.blockIndex[destination]
	if !known {
		block = len(w.Blocks)
		w.blockIndex[destination] = block
		w.Blocks = append(w.Blocks, destination)
	}
	lengthM = cmp.Or(lengthM, w.req.GetOutbound().GetBowl().GetCarLengthM())
	return dwell.Car{Block: block, LengthCm: max(centimetres(lengthM), 1)}
}

func (w *wholeStation) setTraffic(trains [][]dwell.Car, timetable []dwell.Slot) error {
	if len(w.Blocks) > maxBlocks {
		return fault.Invalid("", "has %d destinations, and may have at most %d; group them into blocks", len(w.Blocks), maxBlocks)
	}
	w.Traffic = dwell.NewTraffic(trains, timetable)
	return nil
}
