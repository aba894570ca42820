package trainsets

import (
	"cmp"
	"fmt"
	"math"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/design"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/stock"
)

// names numbers destinations in order of first appearance, since the models know them by number.
type names struct {
	list  []string
	index map[string]int
}

func (n *names) add(name string) int {
	i, known := n.index[name]
	if !known {
		if n.index == nil {
			n.index = map[string]int{}
		}
		i = len(n.list)
		n.index[name], n.list = i, append(n.list, name)
	}
	return i
}

// mixesOf returns each destination's mix, or nil where no row applies.
func mixesOf(rows []*trainsetsv1.CarMix, destinations *names) ([]*stock.Mix, error) {
	byName := map[string]*stock.Mix{}
	for i, row := range rows {
		name := row.GetDestination()
		if _, known := destinations.index[name]; !known && name != "" {
			return nil, fault.Invalid(
				fmt.Sprintf("car_mix[%d].destination", i),
				"no cars go to %q; %s",
				name,
				fault.Suggest(name, destinations.list),
			)
		}
		byName[name] = cmp.Or(byName[name], &stock.Mix{})
		byName[name].Add(stock.Car{
			Body: wire.CarTypes.Model(
				row.GetCarType(),
			),
			GrossMassT: row.GetGrossMassT(),
			LengthM:    row.GetLengthM(),
			Axles:      int(row.GetAxles()),
		}, row.GetShare())
	}
	return wire.Each(destinations.list, func(name string) *stock.Mix { return cmp.Or(byName[name], byName[""]) }), nil
}

func flowMix(flow *trainsetsv1.Flow) *stock.Mix {
	traits := cargoes.Model(flow.GetCargo()).Traits()
	return new(
		stock.Loads(
			cmp.Or(wire.CarTypes.Model(flow.GetCarType()), traits.Body),
			flow.GetLoadedMassT(),
			wire.Default(&flow.EmptyShare, traits.EmptyShare),
		),
	)
}

// equip makes trains of cars out of trains of destinations. faulty may be nil.
func equip(trains [][]int, faulty [][]bool, destinations *names, mixes []*stock.Mix, seed uint32) []*typev1.Train {
	out := make([]*typev1.Train, len(trains))
	for t, train := range trains {
		random := chance.Stream(seed, "kinds of car", t)
		out[t] = &typev1.Train{TrainNumber: trainNumber(t), Cars: make([]*typev1.Car, len(train))}
		for i, d := range train {
			car := &typev1.Car{Destination: destinations.list[d], Faulty: faulty != nil && faulty[t][i]}
			setBody(car, mixes[d].Draw(random))
			out[t].Cars[i] = car
		}
	}
	return out
}

func setBody(car *typev1.Car, c stock.Car) {
	car.Type = wire.CarTypes.Proto(c.Body)
	car.GrossMassT = c.GrossMassT
	car.LengthM = c.LengthM
	car.Axles = int32(c.Axles)
}

// summarize fills in the figures of res that are counted from its trains.
func summarize(res *trainsetsv1.GenerateTrainSetResponse, destinations *names) {
	for t, train := range res.GetTrains() {
		summary := res.GetTrainSummaries()[t]
		summary.Cuts = int32(design.CountCuts(wire.Each(train.GetCars(), (*typev1.Car).GetDestination)))
		for _, car := range train.GetCars() {
			summary.GrossMassT += car.GetGrossMassT()
			summary.LengthM += car.GetLengthM()
			if car.GetFaulty() {
				summary.FaultyCars++
				res.FaultyCars++
				res.Destinations[destinations.index[car.GetDestination()]].FaultyCars++
			}
		}
		summary.GrossMassT = thousandths(summary.GetGrossMassT())
		summary.LengthM = thousandths(summary.GetLengthM())
	}
}

// thousandths drops the noise that summing leaves in the last digits.
func thousandths(x float64) float64 { return math.Round(1000*x) / 1000 }

func countCars(trains []*typev1.Train) (cars int) {
	for _, train := range trains {
		cars += len(train.GetCars())
	}
	return cars
}

func countFaulty(cars []*typev1.Car) (faulty int) {
	for _, car := range cars {
		if car.GetFaulty() {
			faulty++
		}
	}
	return faulty
}
