package humpsim

import (
	"context"
	"fmt"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/humping"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
)

// trainRequest is any request that humps trains.
type trainRequest interface {
	GetHump() *humpsimv1.Hump
	GetLocomotive() *humpsimv1.Locomotive
	GetTrains() []*typev1.Train
	GetRandomTrains() *humpsimv1.RandomTrains
}

// job is a request as the model takes it, with what the result says about its inputs.
type job struct {
	humping.Setup
	used    *humpsimv1.Assumptions
	notices []fault.Notice
}

// newJob reads a request's hump, locomotive and trains. The weather is left to the caller.
func (s *server) newJob(ctx context.Context, req trainRequest, seed *uint32) (*job, error) {
	used := &humpsimv1.Assumptions{Hump: req.GetHump(), Locomotive: req.GetLocomotive(), RandomTrains: req.GetRandomTrains(), Seed: chance.Seed(seed)}
	j := &job{used: used, Setup: humping.Setup{Seed: used.GetSeed()}}
	var err error
	if j.Yard, err = s.yard(used.GetHump()); err != nil {
		return nil, err
	}
	if j.Locomotive, err = locomotive(wire.Message(&used.Locomotive)); err != nil {
		return nil, err
	}
	switch {
	case len(req.GetTrains()) > 0:
		err = s.takeTrains(ctx, j, req.GetTrains())
		if used.RandomTrains != nil {
			used.RandomTrains = nil
			j.notices = append(j.notices, reason.RandomTrainsIgnored.With())
		}
	case used.RandomTrains != nil:
		err = s.drawTrains(j, used.RandomTrains)
	default:
		err = fault.Invalid("trains", "give either trains or random_trains")
	}
	j.notices = append(j.notices, j.Yard.Notices()...)
	return j, err
}

func (j *job) setWeather(w *humpsimv1.Weather) {
	j.used.Weather = wire.Message(&w)
	j.Air = air(j.Yard, w)
}

func (j *job) safety(s *humpsimv1.Safety) humping.Safety {
	j.used.Safety = wire.Message(&s)
	wire.Default(&s.MaxSeparationRisk, 0.005)
	wire.Default(&s.MaxStallShare, 0.01)
	wire.Default(&s.MaxHardCouplingShare, 0.25)
	return humping.Safety{
		MaxSeparationRisk: s.GetMaxSeparationRisk(), MaxStallShare: s.GetMaxStallShare(),
		MaxHardCouplingShare: s.GetMaxHardCouplingShare(), AllowShortReach: s.GetAllowShortReach(),
	}
}

// checkWork refuses a job that would hump too many trains, each of them some number of times.
func (s *server) checkWork(j *job, times int) error {
	field := "trains"
	if j.used.GetRandomTrains() != nil {
		field = "random_trains.count"
	}
	return s.limits.HumpedTrains.Check(field, float64(j.Trains.Count)*float64(times))
}

func (s *server) drawTrains(j *job, r *humpsimv1.RandomTrains) error {
	const thesisCars, thesisCuts = 57, 35
	wire.Default(&r.Cars, thesisCars)
	wire.Default(&r.Cuts, (r.GetCars()*thesisCuts+thesisCars/2)/thesisCars)
	if r.GetCuts() > r.GetCars() {
		return fault.Invalid("random_trains.cuts", "must be no more than the %d cars", r.GetCars())
	}
	j.Trains = j.Yard.RandomTrains(int(r.GetCount()), int(r.GetCars()), int(r.GetCuts()), j.Seed)
	return s.limits.TrainCars.Check("random_trains.cars", float64(r.GetCars()))
}

func (s *server) takeTrains(ctx context.Context, j *job, trains []*typev1.Train) (err error) {
	for i, t := range trains {
		if err := s.checkTrain(t); err != nil {
			return fault.Within(fmt.Sprintf("trains[%d]", i), err)
		}
	}
	j.Trains, j.notices, err = j.Yard.GivenTrains(ctx, len(trains), func(i int) (string, []stock.Car) {
		return trains[i].GetTrainNumber(), wire.Each(trains[i].GetCars(), carOf)
	}, j.Seed)
	return err
}

func (s *server) checkTrain(t *typev1.Train) error {
	const leastMassT, leastLengthM = 5, 5
	if len(t.GetCars()) == 0 {
		return fault.Invalid("cars", "a train needs at least one car")
	}
	for i, c := range t.GetCars() {
		if mass := c.GetGrossMassT(); mass > 0 && mass < leastMassT {
			return fault.Invalid(fmt.Sprintf("cars[%d].gross_mass_t", i), "%g t is too light for a car; give tare and load together, at least %d t, or 0 if unknown", mass, leastMassT)
		}
		if length := c.GetLengthM(); length > 0 && length < leastLengthM {
			return fault.Invalid(fmt.Sprintf("cars[%d].length_m", i), "%g m is too short for a car; give at least %d m, or 0 if unknown", length, leastLengthM)
		}
	}
	return s.limits.TrainCars.Check("cars", float64(len(t.GetCars())))
}

func carOf(c *typev1.Car) stock.Car {
	return stock.Car{
		Number: c.GetNumber(), Destination: c.GetDestination(), MassT: c.GetGrossMassT(), LengthM: c.GetLengthM(),
		Axles: int(c.GetAxles()), Type: wire.CarTypes.Model(c.GetType()), Faulty: c.GetFaulty(), NoHump: c.GetNoHump(),
		Careful: c.GetHandleWithCare() || c.GetDangerous(),
	}
}
