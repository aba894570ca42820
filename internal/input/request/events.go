package request

import (
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// event is what a cell of a log says of its train.
type event int

const (
	unknownEvent event = iota
	arrived
	otherEvent
	// Those from here on bear on whether the train comes to be humped. Of two in one row, the later in this list holds.
	maybeThrough
	maybeCancelled // the cell speaks of a cancellation, but perhaps of something else's
	through
	cancelled
)

var (
	cancelStems = table.NewStems(`cancel canx. annul скасов скасув відмін анульов отмен аннулир ausfall ausgefallen
		entfällt storn supprim odwoł anulow`)
	otherEventStems = table.NewStems(`depart dep. out. outbound left. pass humped. humping. expected forecast відпр
		відход прослід проход розформ розпуск очіку отпр отход прослед расформ роспуск ожида abfahrt abgang abgefahren
		ausgang ausfahrt durchfahrt odjazd przejazd`)
	inboundStems = table.NewStems("in. inbound")
	notStems     = table.NewStems("not. не. nicht. nie. non.")
	runStems     = table.NewStems("run. ran. arrived прибув прибыл приходив курсу курсир gefahren przyby circul")
	trainWords   = table.NewStems("train поїзд потяг поезд zug pociąg was. is. did.")
	// statusStems head a column that tells where each train is now, whatever its row's time is of.
	statusStems = table.NewStems("status state. статус стан. состояние état stan. remark note comment приміт примеч")
)

func eventOf(text string) event {
	const mostWords = 4
	if text == "" || text[0] >= '0' && text[0] <= '9' {
		return unknownEvent
	}
	all := slices.DeleteFunc(table.Words(text), trainWords.Begin)
	switch {
	case len(all) == 0:
		return unknownEvent
	case cancelStems.Begin(all[0]) && len(all) <= mostWords, didNotRun(all):
		return cancelled
	case cancelStems.In(all):
		return maybeCancelled
	case passageOf(text) != unknownEvent:
		return passageOf(text)
	case len(all) > mostWords:
		return unknownEvent
	case arrivalHints.Begin(all[0]), len(all) == 1 && inboundStems.Begin(all[0]):
		return arrived
	case otherEventStems.Begin(all[0]):
		return otherEvent
	}
	return unknownEvent
}

// didNotRun knows "not run" and "не прибув".
func didNotRun(all []string) bool {
	return len(all) == 2 && notStems.Begin(all[0]) && runStems.Begin(all[1])
}

func isEvent(text string) bool { return eventOf(text) == arrived || eventOf(text) == otherEvent }

// memo remembers what a function gave for the first few thousand different texts, which a long table repeats.
func memo[T any](of func(string) T) func(string) T {
	const most = 10_000
	known := map[string]T{}
	return func(text string) T {
		value, ok := known[text]
		if !ok {
			value = of(text)
			if len(known) < most {
				known[text] = value
			}
		}
		return value
	}
}

// chooseArrivals leaves out the rows of a log that are not arrivals.
func (f *filler) chooseArrivals() error {
	t := f.table
	eventOf := memo(eventOf)
	onlyArrivals := f.listsEvents(eventOf)
	doubtful := map[event][]int{}
	untimed := 0
	roles := make([]table.Role, t.Len())
	for row := range roles {
		switch said := f.hindrance(row, eventOf); {
		case said == cancelled:
			roles[row] = table.Cancelled
		case said == through:
			roles[row] = table.Through
		case onlyArrivals && said != maybeThrough && !t.Blank(row, logEvent) && eventOf(f.text(row, logEvent)) != arrived:
			roles[row] = table.OtherEvent
		case f.hasNoArrival(row):
			roles[row] = table.NoArrival
			untimed++
		case said != unknownEvent:
			doubtful[said] = append(doubtful[said], t.RowNumber(row))
		}
	}
	if rows := doubtful[maybeCancelled]; rows != nil {
		t.Note(reason.RowsMayBeCancelled.With(table.Rows(rows)))
	}
	if rows := doubtful[maybeThrough]; rows != nil {
		t.Note(reason.RowsMayBeThrough.With(table.Rows(rows)))
	}
	if untimed == t.Len() { // let each cell say what is wrong with it
		return nil
	}
	return t.Classify(func(row int) table.Role { return roles[row] })
}

// hindrance returns what a row's cells say of its train's being cancelled or going through.
func (f *filler) hindrance(row int, eventOf func(string) event) event {
	said := unknownEvent
	for _, field := range [...]int{logTime, logEvent} {
		if text, _ := f.table.Text(row, field); text != "" && text[0] > '9' {
			said = stronger(said, eventOf(text))
		}
	}
	for heading, text := range f.table.Unread(row) {
		if text[0] > '9' {
			said = stronger(said, eventOf(text))
		}
		if eventOf(heading) == cancelled {
			yes, ok := table.ParseFlag(text)
			if yes {
				said = cancelled
			} else if !ok && text != "-" {
				said = stronger(said, maybeCancelled)
			}
		}
	}
	return said
}

func stronger(a, b event) event {
	if b < maybeThrough {
		return a
	}
	return max(a, b)
}

// listsEvents reports whether the log has a row for each event of any kind, so that only some are arrivals.
func (f *filler) listsEvents(eventOf func(string) event) bool {
	t := f.table
	if !t.Has(logEvent) || arrivalHints.In(table.Words(t.Heading(logTime))) {
		return false
	}
	seen := map[event]bool{}
	eventsOfTrain := map[string]event{}
	changes := false // some train has rows of different events
	for row := range t.Len() {
		said := eventOf(f.text(row, logEvent))
		number := f.text(row, logTrain)
		earlier, known := eventsOfTrain[number]
		changes = changes || known && number != "" && (earlier == arrived && said == otherEvent || earlier == otherEvent && said == arrived)
		eventsOfTrain[number] = said
		seen[said] = true
	}
	if seen[arrived] && (changes || !statusStems.In(table.Words(t.Heading(logEvent)))) {
		return true
	}
	if seen[otherEvent] {
		t.Note(reason.RowsMayBeOtherEvents.With(t.Heading(logEvent), t.Heading(logEvent)))
	}
	return false
}

// hasNoArrival reports whether a row has no time of arrival, nor is a further line of the train above.
func (f *filler) hasNoArrival(row int) bool {
	text, err := f.table.Text(row, logTime)
	switch {
	case err != nil, strings.ContainsAny(text, "0123456789"):
		return false
	case text != "" || row == 0:
		return true
	}
	continues := !f.table.Blank(row, logCar) || !f.table.Blank(row, logCars) && f.table.Has(logTrain)
	return !continues || !f.sameTrain(row)
}

// checkOnePlace refuses a log that follows its trains from station to station, or from one operation to the next.
// A column of stations that does not show that may only say where each train came from.
func (f *filler) checkOnePlace(times []time.Time) error {
	const sameRun = 12 * time.Hour // a train's number comes again the next day
	for _, field := range []int{logStation, logEvent} {
		if !f.table.Has(field) {
			continue
		}
		lastRow := map[string]int{}   // by train
		values := map[string]string{} // by their lower case
		followed := false
		for row := range times {
			number, value := f.text(row, logTrain), f.text(row, field)
			if value == "" {
				continue
			}
			if earlier, seen := lastRow[number]; seen && number != "" && !strings.EqualFold(value, f.text(earlier, field)) {
				apart := times[row].Sub(times[earlier]).Abs()
				followed = followed || apart > passing && apart < sameRun
			}
			lastRow[number] = row
			values[strings.ToLower(value)] = value
		}
		heading, names := f.table.Heading(field), slices.Sorted(maps.Values(values))
		switch {
		case followed:
			return f.table.Refuse(reason.LogOfManyPlaces.With(heading, names, heading))
		case field == logStation && len(names) > 1:
			f.table.Note(reason.RowsMayBeElsewhere.With(heading, names, heading))
		}
	}
	return nil
}

// checkRepeats warns if many of the first trains come again within hours, as they would in a log of several
// stations or operations whose column is not known.
func (f *filler) checkRepeats(times []time.Time) {
	const firstRows, soon = 1000, 4 * time.Hour
	times = times[:min(len(times), firstRows)]
	last := map[string]time.Time{}
	var repeats []int
	for row, at := range times {
		number := f.text(row, logTrain)
		if apart := at.Sub(last[number]).Abs(); number != "" && apart > passing && apart < soon {
			repeats = append(repeats, f.table.RowNumber(row))
		}
		last[number] = at
	}
	if 4*len(repeats) >= len(times) {
		f.table.Note(reason.RowsOfSameTrain.With(table.Rows(repeats)))
	}
}
