package tms

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/input/tms"
	"github.com/hirka-rail/hirka/internal/live"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// maxRuns bounds the trains that are remembered under one name: two months of a daily train.
const maxRuns = 64

// identifyWithAlias returns the yard's id for the train that a message means. If its alias has another id already,
// that is returned too, and the two must be merged.
func (s *server) identifyWithAlias(ctx context.Context, yard string, train tms.Identity) (id, other string, err error) {
	if train.Alias == "" {
		id, err = s.identify(ctx, yard, train)
		return id, "", err
	}
	alias := tms.Identity{Name: train.Alias, Due: train.Due, Within: train.AliasWithin, StartDate: train.StartDate}
	known := &pb.TrainRuns{}
	if _, err := s.bus.Last(ctx, live.Trains, nameKey(yard, alias.Name), known); err != nil {
		return "", "", err
	}
	i := slices.IndexFunc(known.GetRuns(), func(run *pb.TrainRun) bool { return fits(run, alias) })
	if i >= 0 && !areTwoIndexes(train.ID, known.GetRuns()[i].GetTrainId()) {
		other = known.GetRuns()[i].GetTrainId()
		train.ID = other
	}
	id, err = s.identify(ctx, yard, train)
	if err == nil && i < 0 {
		_, err = s.update(ctx, nameKey(yard, alias.Name), func(known *pb.TrainRuns) (string, bool) { return findRun(known, alias, id) })
	}
	if other == id {
		other = ""
	}
	return id, other, err
}

// areTwoIndexes reports whether both ids were made from ASOUP indexes, which tell trains apart better than a number does.
func areTwoIndexes(a, b string) bool {
	return strings.HasPrefix(a, "asoup/") && strings.HasPrefix(b, "asoup/")
}

// identify returns the yard's id for the train that a message means.
//
// No single message can settle that. One sender gives a TR identifier and another only the number; a consist
// bears the day of departure and an arrival the next. So the first message about a train chooses its id, and
// that is stored under each of its names, where later messages and repeats find it even after the train has left.
func (s *server) identify(ctx context.Context, yard string, train tms.Identity) (id string, err error) {
	if train.Run != "" {
		known := &pb.TrainRuns{}
		if _, err := s.bus.Last(ctx, live.Trains, nameKey(yard, train.Run), known); err != nil {
			return "", err
		}
		if runs := known.GetRuns(); len(runs) > 0 {
			id = runs[0].GetTrainId()
		}
	}
	if train.Name != "" {
		byName, err := s.update(ctx, nameKey(yard, train.Name), func(known *pb.TrainRuns) (string, bool) { return findRun(known, train, id) })
		if err != nil || id != "" || train.Run == "" {
			return cmp.Or(id, byName), err
		}
		train.ID = byName
	}
	return s.update(ctx, nameKey(yard, train.Run), func(known *pb.TrainRuns) (string, bool) {
		fresh := len(known.GetRuns()) == 0
		if fresh {
			known.Runs = []*pb.TrainRun{newRun(train, train.ID)}
		}
		return known.GetRuns()[0].GetTrainId(), fresh
	})
}

func nameKey(yard, name string) string { return yard + ".name." + bus.Token(name) }

func newRun(train tms.Identity, id string) *pb.TrainRun {
	return &pb.TrainRun{TrainId: id, DueTime: timestamppb.New(train.Due), StartDate: train.StartDate}
}

func fits(run *pb.TrainRun, train tms.Identity) bool {
	date := run.GetStartDate()
	datesAgree := date == "" || train.StartDate == "" || date == train.StartDate
	return datesAgree && run.GetDueTime().AsTime().Sub(train.Due).Abs() < train.Within
}

// findRun returns the id of the run that a message means, adding one if need be: under id, if the train has one already.
// The first run that fits wins over a nearer one that was added later, so a repeat gets the answer that it got before.
func findRun(known *pb.TrainRuns, train tms.Identity, id string) (found string, changed bool) {
	for _, run := range known.GetRuns() {
		if fits(run, train) {
			date := run.GetStartDate()
			run.StartDate = cmp.Or(date, train.StartDate)
			return run.GetTrainId(), run.GetStartDate() != date
		}
	}
	if id == "" {
		id = train.ID
		// Two runs can fall on one day, when one is due just after midnight and the next comes a little early.
		for n := 2; slices.ContainsFunc(known.GetRuns(), func(run *pb.TrainRun) bool { return run.GetTrainId() == id }); n++ {
			id = fmt.Sprintf("%s/%d", train.ID, n)
		}
	}
	known.Runs = append(known.Runs[max(0, len(known.GetRuns())+1-maxRuns):], newRun(train, id))
	return id, true
}

// update reads the runs under a key and stores what decide makes of them, again if another replica wrote first.
func (s *server) update(ctx context.Context, key string, decide func(*pb.TrainRuns) (id string, changed bool)) (string, error) {
	var id string
	_, err := bus.Update(ctx, s.bus, live.Trains, key, func(known *pb.TrainRuns, _ bool) (changed bool, _ error) {
		id, changed = decide(known)
		return changed, nil
	})
	return id, err
}
