package outlook

import (
	"reflect"
	"testing"
	"time"
)

func at(minutes int) time.Time { return time.Date(2026, 3, 1, 0, minutes, 0, 0, time.UTC) }

func TestTheOutlookIsThatOfTheStart(t *testing.T) {
	ready, inspected := Train{at(-5), 1, Waiting}, Train{at(10), 2, Timed}
	for _, c := range []struct {
		name string
		yard Yard
		want Outlook
	}{
		{"a free hump starts now", Yard{Next: ready, Behind: []Train{ready, inspected}}, Outlook{QueueCars: []int{1}}},
		{"an inspection ends while the hump is busy", Yard{HumpFree: at(10), Next: ready, Behind: []Train{inspected}}, Outlook{QueueCars: []int{2}}},
		{"the next train is not ready itself", Yard{Next: inspected, Behind: []Train{inspected}}, Outlook{QueueCars: []int{2}}},
		{"a promised ready is not guessed", Yard{HumpFree: at(60), Next: ready, Behind: []Train{{at(10), 3, Awaited}}}, Outlook{}},
		{"a forecast brings in the trains in inspection, with errors that grow with the lead",
			Yard{HumpFree: at(5), Next: ready, Behind: []Train{{at(50), 4, Forecast}, inspected}},
			Outlook{Coming: []Coming{{5, 6, 2}, {45, 10, 4}}}},
		{"a lone forecast far ahead is left out", Yard{Next: ready, Behind: []Train{{at(200), 4, Forecast}, {Stage: Forecast}}}, Outlook{}},
	} {
		c.yard.Clock, c.yard.MeanIntervalMin = at(0), 30
		if got := c.yard.AtStart(); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %+v, want %+v", c.name, got, c.want)
		}
	}
}
