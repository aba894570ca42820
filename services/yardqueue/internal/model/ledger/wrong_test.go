package ledger

import (
	"fmt"
	"slices"
	"testing"
	"time"
)

const (
	threeHours = 180
	aYear      = 365 * 24 * 60
)

func on(track string) func(*Report)     { return func(r *Report) { r.Track = track } }
func says(body string) func(*Report)    { return func(r *Report) { r.Body = body } }
func sets(regime string) func(*Report)  { return func(r *Report) { r.Regime = regime } }
func names(ids ...string) func(*Report) { return func(r *Report) { r.Trains = ids } }

func turn(v View) (ids []string) {
	for _, t := range v.InYard {
		ids = append(ids, t.ID)
	}
	return ids
}

func TestAReportDatedAheadOutranksNothingEvenOnceItsTimeHasCome(t *testing.T) {
	y := newYard()
	for _, e := range []event{
		{"t", report("a", Arrived, 0)},
		{YardID, report("calm", Weather, threeHours, says("calm"))}, {YardID, report("storm", Weather, 1, says("storm"))},
		{"t", report("c1", Consist, aYear, says("wrong"))}, {"t", report("c2", Consist, 1, says("right"))},
		{"t", report("o", Override, threeHours, sets("fast"))}, {"t", report("c", OverrideCleared, 1)},
		{"t", report("x", Cancelled, threeHours)},
		{"t", report("d", Deleted, threeHours, withdraws(Arrived))},
	} {
		y.add(e, at(1))
	}
	y.Tick(at(2 * threeHours))
	v := y.View(halfHour)
	if v.Weather.Body != "storm" || len(v.InYard) != 1 || v.InYard[0].Bodies[0] != "right" ||
		v.InYard[0].Regime != "" || len(v.Misdated) != 5 {
		t.Errorf("got %+v", v)
	}
}

func TestManyReportsDatedAheadPushOutNoTrueOne(t *testing.T) {
	y := newYard()
	y.add(event{YardID, report("storm", Weather, 0, says("storm"))}, at(0))
	for i := range 20 {
		if v := y.add(event{YardID, report(fmt.Sprint(i), Weather, aYear+i)}, at(i)); v.Weather.Body != "storm" {
			t.Fatalf("after %d, the weather is %+v", i, v.Weather)
		}
	}
}

func TestAMistypedDateDoesNotKeepAReplaysClock(t *testing.T) {
	errors := map[string]int{"hours": threeHours, "days": 5 * 24 * 60, "a past year": aYear - 24*60, "a year to come": 36 * aYear}
	for name, wrong := range errors {
		day := []event{{"coming", report("f", Forecast, 0)}, {"a", report("a", Arrived, 0)}, {"b", report("wrong", Arrived, wrong)}}
		if l, v := play(day); wrong > aYear/2 && (!l.Clock.Equal(at(0)) || len(v.Misdated) != 1) {
			t.Errorf("%s: the clock is at %v, and the misdated reports are %v", name, l.Clock, v.Misdated)
		}
		l, v := play(append(day, event{"b", report("right", Arrived, 5, corrects("wrong"))}))
		if !l.Clock.Equal(at(5)) || len(v.OnTheirWay) != 1 || v.Queue != 0 || len(v.Misdated) != 0 {
			t.Errorf("%s: once corrected, the clock is at %v, and the view is %+v", name, l.Clock, v)
		}
	}
}

func TestAReplayOfTheFutureKeepsItsOwnTime(t *testing.T) {
	l, v := play([]event{{"a", report("a", Arrived, 2*aYear)}, {"b", report("a", Arrived, 2*aYear+40)}})
	if !l.Clock.Equal(at(2*aYear+40)) || v.InYard[0].Phase != Waiting || len(v.Misdated) != 0 {
		t.Errorf("the clock is at %v, and the view is %+v", l.Clock, v)
	}
}

func TestAnEarlierReleasesClockAndFinishAreKeptUnlessTheyLayAhead(t *testing.T) {
	for _, c := range []struct{ stored, want int }{{stored: 100, want: 100}, {stored: 36 * aYear, want: 0}} {
		l := &Ledger{Trains: map[string]Reports{"t": {report("a", Arrived, 0)}}, Clock: at(c.stored)}
		l.Rebuild(at(c.stored), longAfter)
		if !l.Clock.Equal(at(c.want)) || l.Finished().After(l.Clock) || c.want > 0 && !l.Finished().Equal(at(c.want)) {
			t.Errorf("%+v: clock %v, finished %v", c, l.Clock, l.Finished())
		}
	}
}

func TestGhostsArePassedOverUntilTheyAreSeenAgain(t *testing.T) {
	humped := func(n int) (events []event) {
		for i := range n {
			id := fmt.Sprint(i)
			events = append(events, event{id, report("a", Arrived, 1+i)}, event{id, report("f", HumpingFinished, 40+i)})
		}
		return events
	}
	onItsTrack := event{"b", report("a", Arrived, 10, on("1"))}
	for _, c := range []struct {
		name   string
		events []event
		want   Doubt
	}{
		{"two later trains", humped(2), 0},
		{"three later trains", humped(3), Overtaken},
		{"its track is reused", []event{onItsTrack}, TrackReused},
		{"by a train that has left", []event{onItsTrack, {"b", report("f", HumpingFinished, 50)}}, TrackReused},
		{"by the second part of a train",
			[]event{{"b", report("a", Arrived, 10, on("2"), func(r *Report) { r.SecondTrack = "1" })}}, TrackReused},
		{"a roster leaves it out", []event{{YardID, report("r", Roster, 10)}}, NotListed},
		{"a roster from before it came", []event{{YardID, report("r", Roster, -1)}}, 0},
		{"a roster lists it", append(humped(3), event{YardID, report("r", Roster, 50, names("ghost"))}), 0},
	} {
		events := append([]event{{"ghost", report("a", Arrived, 0, on("1"))}}, c.events...)
		_, v := play(events)
		if got := v.InYard[slices.Index(turn(v), "ghost")].Doubt; got != c.want || (v.Next == "ghost") != (c.want == 0) {
			t.Errorf("%s: doubt %d, and %q is next", c.name, got, v.Next)
		}
		if _, v := play(append(events, event{"ghost", report("r", Ready, 60)})); v.InYard[slices.Index(turn(v), "ghost")].Doubt != 0 {
			t.Errorf("%s: a later report did not end the doubt", c.name)
		}
	}
}

func TestARosterNamesTheTrainsThatWereNeverReported(t *testing.T) {
	_, v := play([]event{{"a", report("a", Arrived, 0)}, {YardID, report("r", Roster, 1, names("a", "b"))}})
	if !slices.Equal(v.Unreported, []string{"b"}) {
		t.Errorf("got %q", v.Unreported)
	}
}

func TestTwinsAreMergedAndParted(t *testing.T) {
	numbered := func(r *Report) { r.Number = "2417" }
	events := []event{{"a", report("1", Arrived, 0, numbered)}, {"b", report("1", Arrived, 2, numbered)},
		{"b", report("2", Consist, 2, says("cars"))}}
	if _, v := play(events); v.InYard[0].Twin != "b" || v.InYard[1].Twin != "a" {
		t.Errorf("apart: %+v", v.InYard)
	}
	events = append(events, event{"b", report("m", Merged, 3, names("b", "a"))})
	if _, v := play(events); !slices.Equal(turn(v), []string{"a"}) || len(v.InYard[0].Bodies) != 1 {
		t.Errorf("merged: %+v", v.InYard)
	}
	events = append(events, event{"b", report("f", HumpingFinished, 50)}, event{"a", report("late", Ready, 30)})
	if _, v := play(events); len(v.InYard) != 0 {
		t.Errorf("humped under one id, and reported late under the other: %+v", v.InYard)
	}
	if _, v := play(append(events, event{"b", report("undo", Deleted, 51, corrects("m"))})); !slices.Equal(turn(v), []string{"a"}) {
		t.Errorf("parted: %+v", v.InYard)
	}
}

func TestTheDispatcherChangesTheTurn(t *testing.T) {
	urgent := func(r *Report) { r.Priority = 1 }
	_, v := play([]event{
		{"first ready", report("r", Ready, 0)}, {"urgent", report("r", Ready, 1)}, {"urgent", report("p", Priority, 2, urgent)},
		{"urgent, not ready", report("a", Arrived, 2)}, {"urgent, not ready", report("p", Priority, 2, urgent)},
		{"called", report("a", Arrived, 3)}, {"called", report("n", HumpNext, 3)},
	})
	if !slices.Equal(turn(v), []string{"called", "urgent", "first ready", "urgent, not ready"}) || v.Queue != 2 {
		t.Errorf("the turn is %q, and the queue %d", turn(v), v.Queue)
	}
}

func TestAClosureEndsWithItsTime(t *testing.T) {
	y := newYard()
	y.add(event{"t", report("r", Ready, 0)}, at(0))
	if v := y.add(event{YardID, report("c", HumpClosed, 0)}, at(0)); v.Closure.Kind == 0 || !v.ChangesAt.Equal(at(60)) {
		t.Errorf("closed: %+v", v)
	}
	y.Tick(at(0).Add(time.Hour))
	if v := y.View(halfHour); v.Closure.Kind != 0 {
		t.Errorf("an hour on: %+v", v)
	}
}
