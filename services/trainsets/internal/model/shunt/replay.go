package shunt

import (
	"errors"
	"fmt"
	"slices"
)

// Record is what happens when a plan is carried out. Cars are indexes into the train.
type Record struct {
	Stages    []StageRecord
	JoinMoves []Move
	// Order is the formed train, deepest car first.
	Order []int
	// Track is where the train stands, or the deepest track of a join that ends on the lead.
	Track   int
	Leading End
	// PeakM is the most that stood on each track, and LeadPeakM the most pulled back at once.
	PeakM     []float64
	LeadPeakM float64
	Minutes   float64
}

// StageRecord is what happens in one stage.
type StageRecord struct {
	// Cars are in the order in which they pass the crest.
	Cars  []int
	Moves []Move
	// After has the cars on each track when the stage ends, deepest first.
	After [][]int
}

// Replay carries out a plan car by car. It returns an error unless every move is possible on the
// device, nothing is ever overfilled, and the train ends whole and in order.
func Replay(yard Yard, train Train, plan Plan) (Record, error) {
	if len(plan.Stages) == 0 && train.Arriving() > 0 {
		return Record{}, errors.New("the plan has no stages")
	}
	tracks := yard.Tracks * yard.Device.Parks()
	r := replay{
		yard: yard, train: train, timing: yard.Timing(train.LengthM()),
		standing: make([][]int, tracks), loads: make([]Load, tracks), pushedFrom: 1,
	}
	r.PeakM = make([]float64, tracks)
	for track, cars := range train.Standing {
		for _, car := range cars {
			if err := r.place(track, car); err != nil {
				return Record{}, fmt.Errorf("at the start: %w", err)
			}
		}
	}
	for i, stage := range plan.Stages {
		if err := r.stage(stage); err != nil {
			return Record{}, fmt.Errorf("stage %d: %w", i+1, err)
		}
	}
	if err := r.finish(plan.Join); err != nil {
		return Record{}, fmt.Errorf("at the end: %w", err)
	}
	return r.Record, nil
}

type replay struct {
	Record
	yard       Yard
	train      Train
	timing     Timing
	standing   [][]int
	loads      []Load
	pushedFrom int // the park that the last stage took its cars from
}

func (r *replay) stage(stage Stage) error {
	cars, moves, err := r.bringToCrest(stage.From)
	if err != nil {
		return err
	}
	if len(stage.To) != len(cars) {
		return fmt.Errorf("%d cars reach the crest, but %d have a track", len(cars), len(stage.To))
	}
	for i, track := range stage.To {
		if track < 0 || track >= len(r.standing) || r.yard.Park(track) != 1-r.pushedFrom {
			return fmt.Errorf("a car cannot roll to track %d", track)
		}
		if err := r.place(track, cars[i]); err != nil {
			return err
		}
	}
	moves = append(moves, r.setDowns(cars, stage.To)...)
	r.Stages = append(r.Stages, StageRecord{Cars: cars, Moves: moves, After: slices.Clone(r.standing)})
	r.Minutes += Minutes(moves)
	return nil
}

// setDowns returns a move for each cut of cars that must not roll freely: neighbours that go to one track.
func (r *replay) setDowns(cars, to []int) (moves []Move) {
	cut := 0
	for i, car := range cars {
		if r.train.Rolls(car) {
			continue
		}
		cut++
		if next := i + 1; next == len(cars) || r.train.Rolls(cars[next]) || to[next] != to[i] {
			moves = append(moves, r.yard.Geometry.SetDown(to[i], cut, len(cars)-next))
			cut = 0
		}
	}
	return moves
}

func (r *replay) bringToCrest(from []int) (cars []int, moves []Move, err error) {
	if len(r.Stages) == 0 && r.train.Arriving() > 0 {
		if len(from) > 0 {
			return nil, nil, errors.New("the first stage empties no track")
		}
		for car := range r.train.Arriving() {
			cars = append(cars, car)
		}
		return cars, r.timing.Work(FirstPass, []int{-1}, []Load{r.train.Load(cars)}), nil
	}
	cars, loads, err := r.take(from)
	if err != nil {
		return nil, nil, err
	}
	if r.yard.Device == OneSided {
		return cars, r.timing.Work(DrawAndHump, from, loads), r.useLead(loads)
	}
	if len(from) > 1 {
		return nil, nil, errors.New("a two-sided device pushes one track at a time")
	}
	step := PushOver
	if r.yard.Park(from[0]) == r.pushedFrom {
		step = PushAgain
	}
	r.pushedFrom = r.yard.Park(from[0])
	slices.Reverse(cars)
	return cars, r.timing.Work(step, from, loads), nil
}

// take empties some tracks of one park, and returns their cars, deepest first.
func (r *replay) take(tracks []int) (cars []int, loads []Load, err error) {
	if len(tracks) == 0 {
		return nil, nil, errors.New("no track is emptied")
	}
	for _, track := range tracks {
		if track < 0 || track >= len(r.standing) || len(r.standing[track]) == 0 {
			return nil, nil, fmt.Errorf("no cars stand on track %d", track)
		}
		if r.yard.Park(track) != r.yard.Park(tracks[0]) {
			return nil, nil, fmt.Errorf("tracks %d and %d are in different parks", tracks[0], track)
		}
		cars = append(cars, r.standing[track]...)
		loads = append(loads, r.loads[track])
		r.standing[track], r.loads[track] = nil, Load{}
	}
	return cars, loads, nil
}

func (r *replay) place(track, car int) error {
	r.standing[track] = append(r.standing[track], car)
	load := &r.loads[track]
	load.Cars++
	load.LengthM += r.train.CarM[car]
	r.PeakM[track] = max(r.PeakM[track], load.LengthM)
	if r.yard.TrackM != nil && !Holds(r.yard.TrackM[track], load.LengthM) {
		return fmt.Errorf("track %d is overfilled", track)
	}
	return nil
}

func (r *replay) useLead(loads []Load) error {
	if r.yard.Device != OneSided {
		return nil
	}
	pulledM := 0.0
	for _, load := range loads {
		pulledM += load.LengthM
	}
	r.LeadPeakM = max(r.LeadPeakM, pulledM)
	if r.yard.LeadM > 0 && !Holds(r.yard.LeadM, pulledM) {
		return errors.New("the lead is overfilled")
	}
	return nil
}

func (r *replay) finish(join []int) error {
	if len(join) == 0 {
		r.Track = slices.IndexFunc(r.standing, func(cars []int) bool { return len(cars) > 0 })
		r.Order = r.standing[r.Track]
	} else if err := r.join(join); err != nil {
		return err
	}
	if len(r.Order) != len(r.train.Groups) {
		return fmt.Errorf("the train has %d cars of %d", len(r.Order), len(r.train.Groups))
	}
	rising := func(a, b int) int { return r.train.Groups[a] - r.train.Groups[b] }
	falling := func(a, b int) int { return rising(b, a) }
	switch {
	case r.train.Leading != LastGroup && slices.IsSortedFunc(r.Order, rising):
		r.Leading = FirstGroup
	case r.train.Leading != FirstGroup && slices.IsSortedFunc(r.Order, falling):
		r.Leading = LastGroup
	default:
		return errors.New("the groups are out of order")
	}
	return nil
}

func (r *replay) join(tracks []int) error {
	if len(tracks) == 1 {
		return errors.New("one track is no join")
	}
	cars, loads, err := r.take(tracks)
	if err != nil {
		return err
	}
	r.Order, r.Track = cars, tracks[0]
	r.JoinMoves = r.timing.Work(Close, tracks, loads)
	r.Minutes += Minutes(r.JoinMoves)
	if r.yard.JoinOnLead {
		return r.useLead(loads)
	}
	for _, car := range cars {
		if err := r.place(r.Track, car); err != nil {
			return err
		}
	}
	return r.useLead(loads[1:])
}
