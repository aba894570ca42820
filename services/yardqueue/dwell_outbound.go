package yardqueue

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/dwell"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/week"
)

const (
	defaultRehumpAfterMin = 180
	defaultPullBackMin    = 10
	maxListedBlocks       = 100
)

// readOutbound reads the station beyond the hump. Its faults name fields inside the request's outbound.
func (w *wholeStation) readOutbound() error {
	out := w.req.GetOutbound()
	if len(out.GetTrains()) == 0 && out.GetFullTrainCars() == 0 {
		return fault.Invalid("trains", "is required, unless full_train_cars gives each block trains of its own")
	}
	if err := w.limits.TrainCars.Check("full_train_cars", float64(out.GetFullTrainCars())); err != nil {
		return err
	}
	if err := w.readLeads(wire.Message(&out.Leads)); err != nil {
		return fault.Within("leads", err)
	}
	if err := w.readDepartureYard(wire.Message(&out.DepartureYard)); err != nil {
		return fault.Within("departure_yard", err)
	}
	if err := w.readTrains(out); err != nil {
		return err
	}
	return fault.Within("bowl", w.readBowl(out.GetBowl()))
}

func (w *wholeStation) readLeads(given *pb.FinishingLeads) error {
	closed, err := readOwnClosures(given.GetClosures())
	w.Leads = dwell.Leads{Count: int(given.GetCount()), PullMin: given.GetPullMin(), Closed: closed}
	return err
}

func (w *wholeStation) readDepartureYard(given *pb.DepartureYard) error {
	if given.GetLocomotives() > 0 && given.GetLocomotiveTurnMin() == 0 {
		return fault.Invalid("locomotive_turn_min", "is required with locomotives: one that is never away limits nothing")
	}
	closed, err := readOwnClosures(given.GetClosures())
	w.Departure = dwell.Departure{
		Tracks: int(given.GetTracks()), Crews: int(given.GetCrews()),
		Inspection: readInspection(given.GetInspection()), Closed: closed,
		Locomotives: int(given.GetLocomotives()), TurnMin: given.GetLocomotiveTurnMin(),
	}
	return cmp.Or(err, w.limits.YardTracks.Check("tracks", float64(given.GetTracks())))
}

// readOwnClosures reads closures that stop the work of the message that lists them.
func readOwnClosures(given []*pb.Closure) (week.Closures, error) {
	for i, c := range given {
		if c.GetStops() != pb.ClosedWork_CLOSED_WORK_UNSPECIFIED {
			field := fmt.Sprintf("closures[%d].stops", i)
			return week.Closures{}, fault.Invalid(field, "is only for the receiving yard; leave it out")
		}
	}
	closed, err := readClosures(given, closedHump)
	if fault.IsImpossible(err) {
		return closed, fault.Invalid("closures", "%v", err)
	}
	return closed, err
}

// readTrains makes a service of each train, after adding one for each block that the default gives trains of its own.
func (w *wholeStation) readTrains(out *pb.Outbound) error {
	named := make([]bool, len(w.Blocks))
	var undecided []string
	for i, train := range out.GetTrains() {
		service, err := w.readTrain(train)
		if err != nil {
			return fault.Within(fmt.Sprintf("trains[%d]", i), err)
		}
		for _, block := range service.Blocks {
			named[block] = true
		}
		if isUndecided(train.GetDeparture()) {
			undecided = append(undecided, train.GetBlocks())
			service = dwell.Service{MaxCars: 1} // with no blocks, it never fills
		}
		w.Services = append(w.Services, service)
	}
	if len(undecided) > 0 {
		w.warn(reason.TrainsUndecided.With(undecided))
	}
	for i, name := range w.Blocks {
		if cars := out.GetFullTrainCars(); cars > 0 && !named[i] && name != "" {
			out.Trains = append(out.Trains, &pb.OutboundTrain{Blocks: listOfOne(name), MaxCars: cars})
			w.Services = append(w.Services, dwell.Service{Blocks: []int{i}, MaxCars: int(cars), Finishing: w.usualFinishing()})
		}
	}
	return nil
}

func isUndecided(departure string) bool {
	return strings.EqualFold(departure, "TBD") || strings.EqualFold(departure, "TBA")
}

func (w *wholeStation) usualFinishing() dwell.Finishing {
	leads := w.req.GetOutbound().GetLeads()
	return dwell.Finishing{FixedMin: leads.GetFinishingMin(), PerCarMin: leads.GetPerCarMin(), PerBlockMin: leads.GetPerBlockMin()}
}

func (w *wholeStation) readTrain(train *pb.OutboundTrain) (service dwell.Service, err error) {
	if service.Blocks, err = w.readBlocks(train.GetBlocks()); err != nil || isUndecided(train.GetDeparture()) {
		return service, err
	}
	if train.GetDeparture() == "" {
		err = w.completeWhenFull(train)
	} else {
		train.MinCars = max(train.GetMinCars(), 1)
		service.Departures, err = weeklyTimes(train.GetDeparture(), train.GetWeekday())
		err = fault.Within("departure", err)
	}
	if err != nil {
		return service, err
	}
	if train.GetMaxCars() > 0 && train.GetMinCars() > train.GetMaxCars() {
		return service, fault.Invalid("min_cars", "must be at most max_cars, which is %d", train.GetMaxCars())
	}
	service.MinCars = int(train.GetMinCars())
	service.MaxCars = int(train.GetMaxCars())
	service.MaxLengthCm = centimetres(train.GetMaxLengthM())
	service.Finishing = w.usualFinishing()
	return service, w.limits.TrainCars.Check("max_cars", float64(service.MaxCars))
}

// completeWhenFull checks a train that has no departure, and gives it the default length if it has none.
func (w *wholeStation) completeWhenFull(train *pb.OutboundTrain) error {
	if train.GetWeekday() != pb.Weekday_WEEKDAY_UNSPECIFIED || train.GetMinCars() > 0 || train.CutOffMin != nil {
		return fault.Invalid("departure", "is required with weekday, min_cars or cut_off_min")
	}
	if train.GetMaxLengthM() > 0 {
		return nil
	}
	train.MaxCars = cmp.Or(train.GetMaxCars(), w.req.GetOutbound().GetFullTrainCars())
	if train.GetMaxCars() == 0 {
		return fault.Invalid("departure", "is required, unless max_cars, max_length_m or full_train_cars says when the train is full")
	}
	return nil
}

// splitBlocks returns the names in a list of blocks.
func splitBlocks(list string) (names []string) {
	separator := ","
	if strings.Contains(list, ";") {
		separator = ";"
	}
	for name := range strings.SplitSeq(list, separator) {
		if name = strings.TrimSpace(name); name != "" && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// listOfOne writes a block so that a comma in its name does not part it.
func listOfOne(name string) string {
	if strings.Contains(name, ",") {
		return name + ";"
	}
	return name
}

// readBlocks returns the blocks of a list that any car is for, and notes the others.
func (w *wholeStation) readBlocks(list string) (blocks []int, err error) {
	names := splitBlocks(list)
	if len(names) == 0 || len(names) > maxListedBlocks {
		return nil, fault.Invalid("blocks", "names %d blocks, and needs 1 to %d", len(names), maxListedBlocks)
	}
	noted := len(w.carless) >= maxBlocks // more than a message could list
	for _, name := range names {
		if block, known := w.blockIndex[name]; known {
			blocks = append(blocks, block)
		} else if !noted && !slices.Contains(w.carless, name) {
			w.carless = append(w.carless, name)
		}
	}
	return blocks, nil
}

// readBowl gives each block its track.
func (w *wholeStation) readBowl(given *pb.Bowl) error {
	if err := w.limits.YardTracks.Check("tracks", float64(len(given.GetTracks()))); err != nil {
		return err
	}
	given.WhenFull = cmp.Or(given.GetWhenFull(), pb.WhenFull_WHEN_FULL_REHUMP)
	w.Bowl = dwell.Bowl{
		StopsHump:      given.GetWhenFull() == pb.WhenFull_WHEN_FULL_STOP_HUMP,
		RehumpAfterMin: wire.Default(&given.RehumpAfterMin, defaultRehumpAfterMin),
		PullBackMin:    wire.Default(&given.PullBackMin, defaultPullBackMin),
	}
	var tracks []dwell.Track
	for i, track := range given.GetTracks() {
		track.Name = cmp.Or(track.GetName(), fmt.Sprintf("%.100s", track.GetBlocks()))
		track.LengthM = cmp.Or(track.GetLengthM(), given.GetTrackLengthM())
		blocks, err := w.readBlocks(track.GetBlocks())
		if err != nil {
			return fault.Within(fmt.Sprintf("tracks[%d]", i), err)
		}
		tracks = append(tracks, dwell.Track{Name: track.GetName(), LengthCm: centimetres(track.GetLengthM()), Blocks: blocks})
	}
	return w.LayTracks(tracks, centimetres(given.GetTrackLengthM()))
}
