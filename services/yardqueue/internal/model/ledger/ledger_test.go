package ledger

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/traffic"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

var (
	midnight = time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC)
	// longAfter is a real time at which the reports below are a replay.
	longAfter = midnight.AddDate(1, 0, 0)
	halfHour  = Rules{InspectionMin: 20, PerCarMin: 0.2, UsualCars: 50}
)

func at(minutes int) time.Time { return midnight.Add(time.Duration(minutes) * time.Minute) }

func report(id string, kind Kind, minutes int, edits ...func(*Report)) Report {
	r := Report{Kind: kind, ID: id, Time: at(minutes), Issued: at(minutes), Expected: at(minutes + 60)}
	for _, edit := range edits {
		edit(&r)
	}
	return r
}

func corrects(id string) func(*Report)  { return func(r *Report) { r.Corrects = id } }
func withdraws(kind Kind) func(*Report) { return func(r *Report) { r.Withdraws = kind } }
func from(source string) func(*Report) {
	return func(r *Report) {
		r.Source = source
		r.Target = source
	}
}
func issued(minutes int) func(*Report)     { return func(r *Report) { r.Issued = at(minutes) } }
func ofSource(source string) func(*Report) { return func(r *Report) { r.Target = source } }
func readyFollows(r *Report)               { r.ReadyFollows = true }

func TestATrainIsWhatItsReportsAddUpTo(t *testing.T) {
	const none = -1
	for _, c := range []struct {
		name     string
		reports  []Report
		clock    int
		phase    Phase
		readyMin int
	}{
		{"in inspection", []Report{report("a", Arrived, 0)}, 29, Inspecting, 30},
		{"inspection time implies ready", []Report{report("a", Arrived, 0)}, 30, Waiting, 30},
		{"a longer train takes longer", []Report{report("a", Arrived, 0), report("c", Consist, 0, func(r *Report) { r.Cars = 100 })}, 30, Inspecting, 40},
		{"a promised ready is waited for", []Report{report("a", Arrived, 0, readyFollows)}, 500, Inspecting, 30},
		{"an early ready", []Report{report("a", Arrived, 0), report("r", Ready, 5)}, 5, Waiting, 5},
		{"ready with no arrival", []Report{report("r", Ready, 5)}, 5, Waiting, 5},
		{"finished with nothing before", []Report{report("f", HumpingFinished, 5)}, 5, Humped, none},
		{"the newer forecast stands", []Report{report("1", Forecast, 20), report("2", Forecast, 10)}, 0, OnItsWay, 110},
		{"cancelled", []Report{report("a", Arrived, 0), report("x", Cancelled, 0)}, 0, Gone, 30},
		{"an arrival undoes an earlier cancellation", []Report{report("x", Cancelled, 0), report("a", Arrived, 1)}, 1, Inspecting, 31},
		{"a correction to an earlier time", []Report{report("a", Arrived, 10), report("b", Arrived, 0, corrects("a"))}, 10, Inspecting, 30},
		{"a later report of an earlier time", []Report{report("a", Arrived, 10), report("b", Arrived, 0, issued(11))}, 10, Inspecting, 30},
		{"a deleted start", []Report{report("a", Arrived, 0), report("s", HumpingStarted, 40), report("d", Deleted, 41, corrects("s"))}, 41, Waiting, 30},
		{"deleting a correction does not bring back what it corrected",
			[]Report{report("a", Arrived, 0), report("b", Arrived, 1, corrects("a")), report("d", Deleted, 2, corrects("b"))}, 2, Gone, none},
		{"a source cannot delete another's report", []Report{report("a", Arrived, 0), report("d", Deleted, 1, corrects("a"), from("other"))}, 1, Inspecting, 30},
		{"unless it names that source",
			[]Report{report("a", Arrived, 0), report("a", Deleted, 1, corrects("a"), from("desk"), ofSource(""))}, 1, Gone, none},
		{"a kind is withdrawn only up to then",
			[]Report{report("a", Arrived, 0), report("d", Deleted, 1, withdraws(Arrived)), report("b", Arrived, 2)}, 2, Inspecting, 32},
		{"a withdrawn kind", []Report{report("a", Arrived, 0), report("d", Deleted, 1, withdraws(Arrived))}, 2, Gone, none},
	} {
		t.Run(c.name, func(t *testing.T) {
			reports, _ := Reports{}.Union(c.reports)
			got, ready := reports.standing().train("t", halfHour, at(c.clock)), at(c.readyMin)
			if c.readyMin == none {
				ready = time.Time{}
			}
			if got.Phase != c.phase || !got.Ready.Equal(ready) {
				t.Errorf("phase %d, ready %v; want %d, %v", got.Phase, got.Ready, c.phase, ready)
			}
		})
	}
}

type event struct {
	train string
	Report
}

// yard adds events as the service does: trains that have left are put aside, and brought back by a new report.
type yard struct {
	*Ledger
	aside map[string]Reports
}

func newYard() yard { return yard{(&Ledger{}).Clone(), map[string]Reports{}} }

func (y yard) add(e event, now time.Time) View {
	concerned := []string{e.train}
	if e.Kind == Merged {
		concerned = e.Trains
	}
	_ = y.Recall(func(id string) (Reports, error) { return y.aside[id], nil }, concerned...)
	y.Add(e.train, e.Report, now)
	y.Tick(now)
	v := y.View(halfHour)
	for _, id := range v.Left {
		y.aside[id] = y.Trains[id]
		delete(y.Trains, id)
	}
	return v
}

// play adds events as a replay.
func play(events []event) (*Ledger, View) {
	y := newYard()
	for _, e := range events {
		y.add(e, longAfter)
	}
	return y.Ledger, y.View(halfHour)
}

func TestAnyOrderAndRepetitionGivesTheSameView(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		events := make([]event, rapid.IntRange(1, 80).Draw(t, "events"))
		minute := rapid.OneOf(rapid.IntRange(0, 90), rapid.IntRange(0, 5000))
		for i := range events {
			r := report(fmt.Sprint(i), Kind(rapid.IntRange(int(Forecast), int(HumpOpened)).Draw(t, "kind")), minute.Draw(t, "time"),
				issued(minute.Draw(t, "issued")), from(rapid.SampledFrom([]string{"a", "b"}).Draw(t, "source")))
			r.Cars, r.Regime, r.Body, r.Number, r.ReadyFollows = i, fmt.Sprint(i), fmt.Sprint(i), fmt.Sprint(i), i%3 == 0
			if r.Kind == Deleted && i%2 == 0 {
				r.Withdraws = Kind(rapid.IntRange(int(Forecast), int(Weather)).Draw(t, "withdraws"))
			} else if r.Kind == Deleted || i%4 == 0 {
				r.Corrects = fmt.Sprint(rapid.IntRange(0, len(events)).Draw(t, "corrects"))
			}
			train := rapid.SampledFrom([]string{"1", "1", "2", "3", "4"}).Draw(t, "train")
			r.Track = fmt.Sprint(i % 4)
			r.Trains = []string{train, fmt.Sprint(1 + i%4)} // a roster's, or a merge's
			if r.Kind.IsAboutYard() || r.Withdraws.IsAboutYard() {
				train = YardID
			}
			events[i] = event{train, r}
		}
		repeats := rapid.SliceOf(rapid.SampledFrom(events)).Draw(t, "repeats")
		shuffled := rapid.Permutation(slices.Concat(events, repeats)).Draw(t, "order")

		wantLedger, want := play(events)
		gotLedger, got := play(shuffled)
		if !reflect.DeepEqual(got, want) || !gotLedger.Clock.Equal(wantLedger.Clock) || !slices.Equal(gotLedger.Arrivals, wantLedger.Arrivals) {
			t.Fatalf("got %+v\nwant %+v", got, want)
		}
	})
}

func TestOnlyTheLatestForecastsAreKeptInAnyOrder(t *testing.T) {
	var forecasts Reports
	for i := range 100 {
		forecasts = append(forecasts, report(fmt.Sprint(i), Forecast, i))
	}
	want := slices.Clone(forecasts[100-maxOfKind(Forecast):])
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(forecasts), reflect.Swapper(forecasts))
	got, _ := Reports{}.Union(forecasts)
	if _, grew := got.Union(forecasts); grew || !reflect.DeepEqual(got, want) {
		t.Errorf("kept %v, and repeats changed it: %t", got, grew)
	}
}

func TestTheQueueIsTheReadyTrainsBehindTheNext(t *testing.T) {
	_, v := play([]event{
		{"humping", report("1", HumpingStarted, 50)}, {"third", report("2", Arrived, 15)}, {"not ready", report("3", Arrived, 21)},
		{"second", report("4", Arrived, 10)}, {"first", report("5", Ready, 35)}, {"coming", report("6", Forecast, 0)},
	})
	var order []string
	for _, train := range v.InYard {
		order = append(order, train.ID)
	}
	if !slices.Equal(order, []string{"humping", "first", "second", "third", "not ready"}) || v.Next != "first" || v.Queue != 2 || len(v.OnTheirWay) != 1 {
		t.Errorf("order %q, next %q, queue %d, on their way %d", order, v.Next, v.Queue, len(v.OnTheirWay))
	}
}

func TestTheClockBecomesTheRealOne(t *testing.T) {
	l := (&Ledger{}).Clone()
	l.Add("old", report("1", Arrived, -10_000), at(5))
	if l.RealTime || !l.View(halfHour).ChangesAt.IsZero() {
		t.Fatal("a report that is a week old started the real clock")
	}
	l.Add("new", report("2", Arrived, 0), at(5))
	l.Add("mistyped", report("3", HumpingFinished, 50_000_000), at(6))
	if v := l.View(halfHour); !l.Clock.Equal(at(6)) || !v.ChangesAt.Equal(at(30)) || v.Queue != 0 || l.Finished().After(at(6)) {
		t.Fatalf("clock %v, finished %v, view %+v", l.Clock, l.Finished(), v)
	}
	l.Tick(at(30))
	if v := l.View(halfHour); v.Queue != 1 || !v.ChangesAt.IsZero() {
		t.Errorf("after the inspection: %+v", v)
	}
}

func TestALedgerStaysSmall(t *testing.T) {
	var events []event
	for i := range 500 {
		events = append(events, event{fmt.Sprint("lost", i), report("f", Forecast, 60*i)},
			event{fmt.Sprint(i), report("a", Arrived, 60*i)}, event{fmt.Sprint(i), report("z", HumpingFinished, 60*i+50)})
	}
	if l, v := play(events); len(v.OnTheirWay) != 25 || len(l.Trains) > 25+maxMarks || len(l.Arrivals) != maxArrivals {
		t.Errorf("%d trains and %d arrivals are kept; want the 25 forecasts that are not a day overdue, and %d", len(l.Trains), len(l.Arrivals), maxArrivals)
	}
}

func TestDriftIsFoundAndChanceIsNot(t *testing.T) {
	alarms := func(trueMin float64) (n int) {
		random := rand.New(rand.NewPCG(1, 2))
		for range 1000 {
			l, clock := &Ledger{}, midnight
			for i := range maxArrivals {
				clock = clock.Add(time.Duration(random.ExpFloat64() * trueMin * float64(time.Minute)))
				l.noteArrival(fmt.Sprint(i), clock)
			}
			if _, drifted := l.Drift(traffic.Gamma(45, 1)); drifted {
				n++
			}
		}
		return n
	}
	if same, busier := alarms(45), alarms(30); same > 10 || busier < 900 {
		t.Errorf("of 1,000 Poisson flows, %d as assumed and %d half as busy again raised the alarm", same, busier)
	}
}
