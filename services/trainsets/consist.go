package trainsets

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/plausible"
	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// consist is a train to form, as the models see it and as the user does.
type consist struct {
	shunt.Train
	// named has each car's length, and its group's name as its destination.
	named *typev1.Train
	order []string
}

func carLengthOf(req formationRequest) float64 {
	return cmp.Or(req.GetCarLengthM(), car.ConventionalLengthM)
}

// consistsOf returns the request's trains, at most so many of them, however it gives its cars.
// Each also gets the standing cars.
func (s *formationServer) consistsOf(
	ctx context.Context,
	req formationRequest,
	most int,
	standing []standingCar,
) ([]consist, error) {
	err := cmp.Or(
		excludes(req, "groups", "destinations", "trains", "order"),
		excludes(req, "destinations", "trains"),
		excludes(req, "trains", "car_lengths_m"),
	)
	if err != nil {
		return nil, err
	}
	rank := &names{}
	for _, name := range req.GetOrder() {
		rank.add(name)
	}
	if len(req.GetTrains()) == 0 {
		c, err := s.listedConsist(req, rank, standing)
		return []consist{c}, err
	}
	var consists []consist
	for t, train := range req.GetTrains() {
		if len(req.GetTrains()) == 1 && train.GetTrainNumber() == "" { // there is nothing to pick, so the number names it
			train = &typev1.Train{TrainNumber: req.GetTrainNumber(), Cars: train.GetCars()}
		}
		if len(consists) == most || train.GetTrainNumber() != cmp.Or(req.GetTrainNumber(), train.GetTrainNumber()) {
			continue
		}
		field := fmt.Sprintf("trains[%d].cars", t)
		if err := cmp.Or(ctx.Err(), s.checkCars(field, len(train.GetCars())+len(standing))); err != nil {
			return nil, err
		}
		c, err := newConsist(req, proto.CloneOf(train), standing, rank, field+"[%d].destination")
		if err != nil {
			return nil, err
		}
		consists = append(consists, c)
	}
	if consists == nil {
		known := wire.Each(req.GetTrains(), (*typev1.Train).GetTrainNumber)
		return nil, fault.Invalid(
			"train_number",
			"no train is numbered %q; %s",
			req.GetTrainNumber(),
			fault.Suggest(req.GetTrainNumber(), known),
		)
	}
	return consists, nil
}

func (s *formationServer) checkCars(field string, cars int) error {
	if cars == 0 {
		return fault.Invalid(field, "the train has no cars; give them as groups, destinations or trains")
	}
	return s.limits.TrainCars.Check(field, float64(cars))
}

// listedConsist reads a train from groups or destinations.
func (s *formationServer) listedConsist(req formationRequest, rank *names, standing []standingCar) (consist, error) {
	field := "groups"
	destinations := req.GetDestinations()
	lengths := req.GetCarLengthsM()
	if len(destinations) > 0 {
		field = "destinations"
	}
	cars := len(destinations) + len(req.GetGroups())
	if err := s.checkCars(field, cars+len(standing)); err != nil {
		return consist{}, err
	}
	if len(lengths) > 0 && len(lengths) != cars {
		return consist{}, fault.Invalid("car_lengths_m", "has %d lengths for %d cars", len(lengths), cars)
	}
	if len(destinations) == 0 {
		destinations = wire.Each(req.GetGroups(), func(group int32) string { return strconv.Itoa(int(group)) })
	}
	train := &typev1.Train{Cars: wire.Each(destinations, func(name string) *typev1.Car { return &typev1.Car{Destination: name} })}
	train.TrainNumber = req.GetTrainNumber()
	for i, m := range lengths {
		train.Cars[i].LengthM = m
	}
	return newConsist(req, train, standing, rank, field+"[%d]")
}

// newConsist adds the standing cars to a train, numbers its groups, and fills in its cars' lengths.
// carField makes the path of an arriving car's destination.
func newConsist(
	req formationRequest,
	train *typev1.Train,
	standing []standingCar,
	rank *names,
	carField string,
) (consist, error) {
	c, arriving := consist{named: train}, len(train.GetCars())
	for i, car := range standing {
		train.Cars = append(train.Cars, proto.CloneOf(car.Car))
		for len(c.Standing) <= car.track {
			c.Standing = append(c.Standing, nil)
		}
		c.Standing[car.track] = append(c.Standing[car.track], arriving+i)
	}
	field := func(car int) string {
		if car >= arriving {
			return fmt.Sprintf("standing_cars[%d].destination", car-arriving)
		}
		return fmt.Sprintf(carField, car)
	}
	present := &names{}
	for i, car := range train.GetCars() {
		name := car.GetDestination()
		if name == "" {
			return consist{}, fault.Invalid(field(i), "every car needs a destination to be put in order")
		}
		if _, ranked := rank.index[name]; !ranked && rank.list != nil {
			return consist{}, fault.Invalid(field(i), "%q is not in the order; %s", name, fault.Suggest(name, rank.list))
		}
		present.add(name)
	}
	c.order = present.list
	if rank.list != nil {
		slices.SortFunc(c.order, func(a, b string) int { return rank.index[a] - rank.index[b] })
	} else if numbered(c.order) {
		slices.SortStableFunc(c.order, func(a, b string) int { return cmp.Compare(wholeNumber(a), wholeNumber(b)) })
	}
	for group, name := range c.order {
		present.index[name] = group
	}
	c.Leading = leadingEnds.Model(req.GetLeadingEnd())
	for _, car := range train.GetCars() {
		car.LengthM = cmp.Or(car.GetLengthM(), carLengthOf(req))
		c.Groups = append(c.Groups, present.index[car.GetDestination()])
		c.CarM = append(c.CarM, car.GetLengthM())
	}
	if slices.ContainsFunc(train.GetCars(), (*typev1.Car).GetNoHump) {
		c.NoHump = wire.Each(train.GetCars(), (*typev1.Car).GetNoHump)
	}
	return c, nil
}

// wholeNumber returns the number that a name spells, or −1.
func wholeNumber(name string) int64 {
	n, err := strconv.ParseInt(name, 10, 64)
	if err != nil {
		return -1
	}
	return n
}

func numbered(names []string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return wholeNumber(name) < 0 })
}

// consistWarnings says what was assumed about the trains, and which cars need care.
func consistWarnings(req formationRequest, consists []consist, standing []standingCar) []*typev1.Warning {
	onTracks := &typev1.Train{Cars: wire.Each(standing, func(c standingCar) *typev1.Car { return c.Car })}
	warnings := plausible.Cars(slices.Concat(req.GetTrains(), []*typev1.Train{onTracks})...)
	if len(req.GetOrder()) == 0 && slices.ContainsFunc(consists, func(c consist) bool { return !numbered(c.order) }) {
		warnings = append(warnings, rpc.Warning(reason.OrderAssumed.With()))
	}
	noHump, faulty := 0, 0
	for _, c := range consists {
		faulty += countFaulty(c.named.GetCars())
		for _, car := range c.named.GetCars() {
			if car.GetNoHump() {
				noHump++
			}
		}
	}
	if noHump > 0 {
		warnings = append(warnings, rpc.Warning(reason.NoHumpCarsFormation.With(noHump)))
	}
	if faulty > 0 {
		warnings = append(warnings, rpc.Warning(reason.FaultyCars.With(faulty)))
	}
	return warnings
}
