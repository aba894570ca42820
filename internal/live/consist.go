package live

import (
	"cmp"
	"context"
	"slices"
	"strings"

	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Consist is a train's cars, with the destinations and flags that came apart from them. It has no cars if
// none was reported, or if the report is no longer kept.
type Consist struct {
	// Key is the same for the same reports.
	Key        string
	Cars       []*typev1.Car
	Restricted []*pb.RestrictedCar
	// Undirected counts the cars with no destination.
	Undirected int
}

// BodyKey returns the key, in [Trains], of an event that is stored whole.
func BodyKey(yard, body string) string { return yard + ".event." + body }

// Consist returns the consist of one of a record's trains.
func (s *Store) Consist(ctx context.Context, record *pb.YardRecord, trainID string) (*Consist, error) {
	i, found := slices.BinarySearchFunc(record.GetTrains(), trainID, func(t *pb.TrainRecord, id string) int {
		return cmp.Compare(t.GetTrainId(), id)
	})
	if !found {
		return &Consist{}, nil
	}
	bodies := slices.Concat(record.GetTrains()[i].GetConsistBodies(), record.GetTrains()[i].GetFlagBodies())
	if len(bodies) == 0 {
		return &Consist{}, nil
	}
	yard := record.GetState().GetYard()
	key := BodyKey(yard, strings.Join(bodies, "+"))
	if consist, cached := s.consists.Get(key); cached {
		return consist, nil
	}
	events := make([]*pb.Event, len(bodies))
	bytes := 0
	for i, body := range bodies {
		events[i] = &pb.Event{}
		m, err := s.bus.Last(ctx, Trains, BodyKey(yard, body), events[i])
		if err != nil {
			return nil, err
		}
		bytes += len(m.Data)
	}
	consist := assemble(key, events[0].GetConsist(), events)
	if bytes <= maxCachedBytes {
		s.consists.Add(key, consist)
	}
	return consist, nil
}

func assemble(key string, consist *pb.Consist, events []*pb.Event) *Consist {
	destinations := map[string]string{}
	for _, e := range events {
		for _, car := range e.GetDestinations().GetCars() {
			destinations[car.GetCarNumber()] = car.GetDestination()
		}
	}
	c := &Consist{Key: key, Cars: consist.GetTrain().GetCars()}
	marks := map[int][]string{}
	for _, mark := range consist.GetMarks() {
		position := MarkPosition(consist, mark)
		marks[position] = append(marks[position], mark.GetText())
	}
	var strays []*pb.RestrictedCar
	for _, e := range events {
		flag := e.GetCarFlagged()
		if flag == nil {
			continue
		}
		position := MarkPosition(consist, &pb.CarMark{Position: flag.GetPosition(), CarNumber: flag.GetCarNumber()})
		if position == 0 {
			strays = append(strays, strayCar(flag))
			continue
		}
		car := c.Cars[position-1]
		car.NoHump = car.GetNoHump() || flag.GetNoHump()
		car.Dangerous = car.GetDangerous() || flag.GetDangerous()
		car.HandleWithCare = car.GetHandleWithCare() || flag.GetHandleWithCare()
		marks[position] = append(marks[position], strayCar(flag).GetMarks()...)
	}
	for i, car := range c.Cars {
		car.Destination = cmp.Or(destinations[car.GetNumber()], car.GetDestination())
		if car.GetDestination() == "" {
			c.Undirected++
		}
		if car.GetDangerous() || car.GetNoHump() || car.GetHandleWithCare() || car.GetFaulty() || len(marks[i+1]) > 0 {
			c.Restricted = append(c.Restricted, &pb.RestrictedCar{
				Position: int32(i + 1), CarNumber: car.GetNumber(), Marks: marks[i+1],
				Dangerous: car.GetDangerous(), NoHump: car.GetNoHump(), HandleWithCare: car.GetHandleWithCare(), Faulty: car.GetFaulty(),
			})
		}
	}
	c.Restricted = append(c.Restricted, strays...)
	slices.SortStableFunc(c.Restricted, func(a, b *pb.RestrictedCar) int { return cmp.Compare(a.GetPosition(), b.GetPosition()) })
	return c
}

// strayCar returns a flagged car as it is shown if no consist has it.
func strayCar(flag *pb.CarFlagged) *pb.RestrictedCar {
	car := &pb.RestrictedCar{
		Position: flag.GetPosition(), CarNumber: flag.GetCarNumber(),
		NoHump: flag.GetNoHump(), Dangerous: flag.GetDangerous(), HandleWithCare: flag.GetHandleWithCare(),
	}
	if flag.GetText() != "" {
		car.Marks = []string{flag.GetText()}
	}
	return car
}

// MarkPosition returns the place of a mark's car in the consist, from 1, or 0 if it has no such car.
func MarkPosition(consist *pb.Consist, mark *pb.CarMark) int {
	cars := consist.GetTrain().GetCars()
	switch position := int(mark.GetPosition()); {
	case position > len(cars):
		return 0
	case position > 0 || mark.GetCarNumber() == "":
		return position
	}
	return 1 + slices.IndexFunc(cars, func(car *typev1.Car) bool { return car.GetNumber() == mark.GetCarNumber() })
}
