package ledger

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

// sent is an event, with the minute at which it reaches the yard.
type sent struct {
	event
	minute int
}

// season returns the right reports on 60 days of an illustrative yard, in order: a train about every 45 min on
// eight tracks, each ready after 30 min and humped in 25, and the weather with every fourth.
func season(random *rand.Rand) (log []sent) {
	say := func(train string, kind Kind, minute int, edits ...func(*Report)) {
		log = append(log, sent{event{train, report(fmt.Sprint(len(log)), kind, minute, edits...)}, minute})
	}
	var arrival, humpFree int
	var trackFree [8]int
	for i := 0; arrival < 60*24*60; i++ {
		id := fmt.Sprintf("%05d", i)
		track := i % len(trackFree)
		arrival = max(arrival+1+int(random.ExpFloat64()*44), trackFree[track]+1)
		start := max(arrival+30, humpFree)
		humpFree = start + 25
		trackFree[track] = humpFree
		say(id, Forecast, arrival-60)
		say(id, Consist, arrival-20, says(id))
		say(id, Arrived, arrival, on(fmt.Sprint(track)))
		say(id, HumpingStarted, start)
		say(id, HumpingFinished, humpFree)
		if i%4 == 0 {
			say(YardID, Weather, arrival, says(id))
		}
	}
	return inOrder(log)
}

func inOrder(log []sent) []sent {
	slices.SortStableFunc(log, func(a, b sent) int { return cmp.Compare(a.minute, b.minute) })
	return log
}

// spoil makes a tenth of the reports late, a tenth doubled and a tenth misdated and then corrected.
// Each of these is put right within an hour. wrongUntil has the minutes at which one is not yet.
func spoil(random *rand.Rand, right []sent) (log []sent, wrongUntil map[int]bool) {
	wrongUntil = map[int]bool{}
	for _, s := range right {
		after := s
		after.minute += 1 + random.IntN(60)
		switch random.IntN(10) {
		case 0:
			log = append(log, after)
		case 1:
			log = append(log, s, after)
			continue
		case 2:
			s.Time = at(s.minute + []int{5, threeHours, aYear / 2, 36 * aYear}[random.IntN(4)])
			s.Issued = s.Time
			s.ID = "wrong " + s.ID
			after.Corrects = s.ID
			log = append(log, s, after)
		default:
			log = append(log, s)
			continue
		}
		for minute := s.minute; minute < after.minute; minute++ {
			wrongUntil[minute] = true
		}
	}
	return inOrder(log), wrongUntil
}

// feed adds the events up to a minute, and returns the rest.
func (y yard) feed(log []sent, minute int, realTime bool) []sent {
	for ; len(log) > 0 && log[0].minute <= minute; log = log[1:] {
		now := longAfter
		if realTime {
			now = at(log[0].minute)
		}
		y.add(log[0].event, now)
	}
	y.Tick(at(minute))
	return log
}

func TestOverMonthsACorrectedLogGivesWhatARightOneDoes(t *testing.T) {
	for seed, realTime := range []bool{true, false} {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		right := season(random)
		spoilt, wrong := spoil(random, right)
		a, b := newYard(), newYard()
		compared := 0
		for minute := 24 * 60; len(right) > 0; minute += 30 {
			right = a.feed(right, minute, realTime)
			spoilt = b.feed(spoilt, minute, realTime)
			if wrong[minute] {
				continue
			}
			compared++
			want, got := a.View(halfHour), b.View(halfHour)
			for what, pair := range map[string][2]any{
				"in the yard":  {got.InYard, want.InYard},
				"on their way": {got.OnTheirWay, want.OnTheirWay},
				"weather":      {got.Weather.Body, want.Weather.Body},
				"clock":        {b.Clock, a.Clock},
				"last finish":  {b.Finished(), a.Finished()},
				"arrivals":     {b.Arrivals, a.Arrivals},
			} {
				if !reflect.DeepEqual(pair[0], pair[1]) {
					t.Fatalf("real time %t, minute %d, %s:\ngot  %+v\nwant %+v", realTime, minute, what, pair[0], pair[1])
				}
			}
		}
		if t.Logf("real time %t: %d states compared", realTime, compared); compared < 1000 {
			t.Error("too few states were compared")
		}
	}
}

func TestOverMonthsNoGhostHoldsTheAdvicePastThreeLaterTrains(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	ghosts := map[string]bool{} // the trains whose humping is never reported
	log := slices.DeleteFunc(season(random), func(s sent) bool {
		if s.Kind == Arrived && random.IntN(20) == 0 {
			ghosts[s.train] = true
		}
		lost := s.Kind != Arrived && random.IntN(20) == 0
		return lost || ghosts[s.train] && s.Kind >= HumpingStarted
	})
	for i := range log {
		log[i].Track = "" // which would give a ghost away sooner
	}
	y := newYard()
	var humped []string
	var longest, largest int
	for _, s := range log {
		v := y.add(s.event, at(s.minute))
		if (s.Kind == HumpingStarted || s.Kind == HumpingFinished) && !slices.Contains(humped, s.train) {
			humped = append(humped[max(0, len(humped)-10):], s.train)
		}
		passedBy := slices.DeleteFunc(slices.Clone(humped), func(id string) bool { return v.Next == "" || id <= v.Next })
		longest = max(longest, len(passedBy))
		largest = max(largest, len(y.Trains))
	}
	t.Logf("%d ghosts; the next train had been passed by %d at most, and the ledger held %d at most", len(ghosts), longest, largest)
	if longest != maxOvertakes-1 || largest > 40 || len(ghosts) < 50 {
		t.Fail()
	}
}
