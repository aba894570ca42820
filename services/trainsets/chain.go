package trainsets

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/plausible"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/design"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/markov"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/stock"
)

const defaultChainTrains = 20

// records is a chain with what is known of its destinations.
type records struct {
	names
	steps  []markov.Step
	trains [][]int         // none if the chain was given
	cars   [][]*typev1.Car // by destination; none if the chain was given
}

func (s *trainSetServer) FitChain(ctx context.Context, req *trainsetsv1.FitChainRequest) (*trainsetsv1.FitChainResponse, error) {
	r, err := s.fit(ctx, req.GetConsists())
	if err != nil {
		return nil, err
	}
	res := &trainsetsv1.FitChainResponse{Trains: int32(len(r.trains)), Warnings: plausible.Cars(req.GetConsists()...)}
	res.Warnings = append(res.Warnings, r.warnings()...)
	for _, step := range r.steps {
		t := &trainsetsv1.Transition{Destination: r.list[step.To], Probability: step.Probability, Observations: int32(step.Observations)}
		if step.From != markov.Start {
			t.Previous = r.list[step.From]
		}
		res.Transitions = append(res.Transitions, t)
	}
	for d, cars := range r.cars {
		res.Cars += int32(len(cars))
		res.Destinations = append(res.Destinations, &trainsetsv1.DestinationCars{
			Destination: r.list[d], Cars: int32(len(cars)), FaultyCars: int32(countFaulty(cars)), FaultProbability: r.faultProbability(d),
		})
	}
	res.MeanCuts = design.MeanCutsOf(r.trains)
	res.MeanCutCars = float64(res.GetCars()) / float64(res.GetTrains()) / res.GetMeanCuts()
	return res, nil
}

func (s *trainSetServer) fit(ctx context.Context, consists []*typev1.Train) (*records, error) {
	if err := s.limits.DesignCars.Check("consists", float64(countCars(consists))); err != nil {
		return nil, err
	}
	r := &records{}
	for t, consist := range consists {
		field := fmt.Sprintf("consists[%d].cars", t)
		if len(consist.GetCars()) == 0 {
			return nil, fault.Invalid(field, "the train has no cars")
		}
		if err := cmp.Or(ctx.Err(), s.limits.TrainCars.Check(field, float64(len(consist.GetCars())))); err != nil {
			return nil, err
		}
		train := make([]int, len(consist.GetCars()))
		for i, car := range consist.GetCars() {
			if car.GetDestination() == "" {
				return nil, fault.Invalid(fmt.Sprintf("%s[%d].destination", field, i), "the chain needs every car's destination")
			}
			train[i] = r.add(car.GetDestination())
			if train[i] == len(r.cars) {
				r.cars = append(r.cars, nil)
			}
			r.cars[train[i]] = append(r.cars[train[i]], car)
		}
		r.trains = append(r.trains, train)
	}
	r.steps = markov.Fit(r.trains)
	return r, nil
}

func givenChain(transitions []*trainsetsv1.Transition) (*records, error) {
	r := &records{}
	for _, t := range transitions {
		r.add(t.GetDestination())
	}
	for i, t := range transitions {
		from, known := r.index[t.GetPrevious()]
		if t.GetPrevious() == "" {
			from = markov.Start
		} else if !known {
			return nil, fault.Invalid(
				fmt.Sprintf("transitions[%d].previous", i),
				"no row leads to %q; %s",
				t.GetPrevious(),
				fault.Suggest(t.GetPrevious(), r.list),
			)
		}
		r.steps = append(r.steps, markov.Step{From: from, To: r.index[t.GetDestination()], Probability: t.GetProbability()})
	}
	return r, nil
}

func (r *records) faultProbability(destination int) float64 {
	if r.cars == nil {
		return stock.Mixed.Traits().FaultProbability
	}
	return float64(countFaulty(r.cars[destination])) / float64(len(r.cars[destination]))
}

func (r *records) warnings() []*typev1.Warning {
	const enough = 10 // recorded cars
	chain, _ := markov.New(r.steps)
	var rare, last []string
	for d, name := range r.list {
		if r.cars != nil && len(r.cars[d]) < enough {
			rare = append(rare, name)
		}
		if !chain.Continues(d) {
			last = append(last, name)
		}
	}
	var warnings []*typev1.Warning
	if len(rare) > 0 {
		warnings = append(warnings, rpc.Warning(reason.FewRecords.With(enough, len(rare), rare[0])))
	}
	if len(last) > 0 {
		warnings = append(warnings, rpc.Warning(reason.NothingFollows.With(len(last), last[0])))
	}
	return warnings
}

func (s *trainSetServer) generateFromChain(
	ctx context.Context,
	req *trainsetsv1.GenerateTrainSetRequest,
) (*trainsetsv1.GenerateTrainSetResponse, error) {
	r, err := givenChain(req.GetTransitions())
	if len(req.GetConsists()) > 0 {
		r, err = s.fit(ctx, req.GetConsists())
	}
	if err != nil {
		return nil, err
	}
	chain, starts := markov.New(r.steps)
	if !starts {
		return nil, fault.Invalid("transitions", "no row starts a train; give one with an empty previous and a probability above 0")
	}
	mixes, err := mixesOf(req.GetCarMix(), &r.names)
	if err != nil {
		return nil, err
	}
	res := &trainsetsv1.GenerateTrainSetResponse{Seed: chance.Seed(req.Seed), Warnings: r.warnings()}
	for d, name := range r.list {
		res.Destinations = append(
			res.Destinations,
			&trainsetsv1.DestinationCars{Destination: name, FaultProbability: r.faultProbability(d)},
		)
	}
	lengths, err := s.chainLengths(req, r, res)
	if err != nil {
		return nil, err
	}
	trains, err := chain.Trains(ctx, lengths, res.GetSeed())
	if err != nil {
		return nil, err
	}
	for t, cars := range lengths {
		res.TrainSummaries = append(res.TrainSummaries, &trainsetsv1.TrainSummary{TrainNumber: trainNumber(t), Cars: int32(cars)})
		res.DailyCars += int32(cars)
		for _, d := range trains[t] {
			res.Destinations[d].Cars++
		}
	}
	res.MeanCuts = design.MeanCutsOf(trains)
	res.Trains = r.equip(trains, mixes, res.GetSeed())
	summarize(res, &r.names)
	return res, nil
}

// chainLengths returns each train's cars, and notes in res the length that it used for all of them.
func (s *trainSetServer) chainLengths(
	req *trainsetsv1.GenerateTrainSetRequest,
	r *records,
	res *trainsetsv1.GenerateTrainSetResponse,
) ([]int, error) {
	lengths := ints(req.GetTrainLengths())
	field := "train_lengths"
	if lengths == nil {
		field = "train_count"
		count := cmp.Or(int(req.GetTrainCount()), len(r.trains), defaultChainTrains)
		if req.MaxCarsPerTrain == nil && r.trains != nil {
			lengths = markov.DrawLengths(r.trains, count, res.GetSeed())
		} else {
			res.MaxCarsPerTrain = wire.Default(&req.MaxCarsPerTrain, s.defaultTrainCars())
			lengths = slices.Repeat([]int{int(res.GetMaxCarsPerTrain())}, count)
		}
	}
	total := 0
	for _, cars := range lengths {
		total += cars
	}
	return lengths, s.limits.DesignCars.Check(field, float64(total))
}

// equip makes each car a copy of a recorded car of its destination, with no running number.
// With no records, the cars are those of mixed traffic.
func (r *records) equip(trains [][]int, mixes []*stock.Mix, seed uint32) []*typev1.Train {
	if r.cars == nil {
		mixed := flowMix(&trainsetsv1.Flow{})
		mixes = wire.Each(mixes, func(m *stock.Mix) *stock.Mix { return cmp.Or(m, mixed) })
		chances := slices.Repeat([]float64{r.faultProbability(0)}, len(r.list))
		return equip(trains, design.PickFaulty(trains, chances, chance.Stream(seed, "faulty cars")), &r.names, mixes, seed)
	}
	out := make([]*typev1.Train, len(trains))
	for t, train := range trains {
		random := chance.Stream(seed, "kinds of car", t)
		out[t] = &typev1.Train{TrainNumber: trainNumber(t), Cars: wire.Each(train, func(d int) *typev1.Car {
			car := proto.CloneOf(r.cars[d][random.IntN(len(r.cars[d]))])
			car.Number = ""
			if mixes[d] != nil {
				setBody(car, mixes[d].Draw(random))
			}
			return car
		})}
	}
	return out
}
