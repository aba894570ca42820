package tms_test

import (
	"slices"
	"testing"
	"time"

	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// inBothStandards returns an ASOUP consist and arrival, and the same arrival in TAF TSI. ASOUP has no year, so they are recent.
func (w *world) inBothStandards() []string {
	zone, err := time.LoadLocation("Europe/Kyiv")
	w.check(err)
	at := time.Now().Add(-time.Hour).In(zone)
	inASOUP, inTAF := at.Format("02 01 15 04"), at.Format(time.RFC3339)
	return []string{
		w.example("asoup-904.txt", "01 03 22 40", inASOUP),
		w.example("asoup-201.txt", "02 03 01 15", inASOUP),
		w.example("arrival.xml", ">47210<", ">2417<", "2026-03-01T10:04:00+01:00", inTAF, "2026-03-01T10:05:00+01:00", inTAF),
	}
}

func TestOneTrainStaysOneThroughAnotherNameOrALongRun(t *testing.T) {
	w := newWorld(t)
	const numberEnd = "</OperationalTrainNumberIdentifier>"
	const formerly = "<ReferenceOTN><OperationalTrainNumberIdentifier><OperationalTrainNumber>47210</OperationalTrainNumber>" +
		numberEnd + "</ReferenceOTN>"
	const transfer = "<ScheduledDateTimeAtTransfer>2026-03-02T10:00:00+01:00</ScheduledDateTimeAtTransfer>"
	composition := w.example("composition.xml", "TransportOperationalIdentifiers", "Other")
	for name, texts := range map[string][]string{
		"renumbered": {composition, w.example("arrival.xml", ">47210<", ">47212<", numberEnd, numberEnd+formerly)},
		"a long run": {
			w.example("composition.xml", "BookedLocationDateTime", "Other", numberEnd, transfer+numberEnd),
			w.example("arrival.xml", "03-01T10", "03-02T10"),
		},
		"both standards": w.inBothStandards(),
	} {
		for range 2 {
			yard := w.yard(codes)
			for _, text := range texts {
				w.report(yard, text)
			}
			trains := w.trains(yard)
			if len(trains) != 1 || !trains[0].GetHasConsist() || trains[0].GetPhase() == pb.TrainPhase_TRAIN_PHASE_EXPECTED {
				t.Errorf("%s: %v", name, trains)
			}
			slices.Reverse(texts)
		}
	}
}

func TestTwoIDsThatProveToBeOneTrainAreMerged(t *testing.T) {
	w := newWorld(t)
	yard := w.yard(codes)
	texts := w.inBothStandards()
	for _, i := range []int{0, 2, 1} { // the consist and the TAF TSI arrival have no name in common
		w.report(yard, texts[i])
	}
	if trains := w.trains(yard); len(trains) != 1 || !trains[0].GetHasConsist() || trains[0].GetTrack() != "1/4" {
		t.Errorf("got %v", trains)
	}
}

func TestAPassingThatIsModifiedToAnArrivalLeavesTheTrainInTheYard(t *testing.T) {
	w := newWorld(t)
	yard := w.yard(codes)
	w.report(yard, w.example("arrival.xml", "Status>01<", "Status>05<"))
	w.report(yard, w.example("arrival.xml", "<MessageStatus>1", "<MessageStatus>2", "T10:05", "T10:09"))
	if trains := w.trains(yard); len(trains) != 1 {
		t.Errorf("got %v", trains)
	}
}
