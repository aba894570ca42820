package request

import (
	"slices"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/model/reason"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// The indexes of logFields.
const (
	logTime = iota
	logDate
	logTrain
	logCars
	logCar
	logPlanned
	logStation
	logEvent
)

// passing is the most between cars that a trackside reader times one by one.
const passing = 10 * time.Minute

// log makes an arrival of each train in a log. Rows with the same time and train are one train:
// its cars, its groups of cars, or a row entered twice.
func (f *filler) log() error {
	t := f.table
	if err := f.chooseArrivals(); err != nil {
		return err
	}
	times, err := f.arrivalTimes()
	if err != nil {
		f.faults.Add(err)
		f.checkCars()
		return nil
	}
	if err := f.checkOnePlace(times); err != nil {
		return err
	}
	f.checkRepeats(times)
	trains, err := f.groupArrivals(times)
	if err != nil {
		return err
	}
	// Without cars' numbers, only many rows for each train show that a row is a car.
	rowIsCar := t.Has(logCar) && len(trains) < t.Len() || !t.Has(logCars) && 2*len(trains) <= t.Len()
	if !rowIsCar {
		f.checkMissed(logCars, carStems, departureHints)
	}
	var repeats []int
	list := f.target.owner.Mutable(f.target.field).List()
	for _, rows := range trains {
		arrival := list.AppendMutable().Message().Interface().(*yardqueuev1.Arrival)
		arrival.Time = timestamppb.New(times[rows[0]])
		arrival.TrainNumber, _ = t.Text(rows[0], logTrain) // checked in grouping
		f.rows = append(f.rows, rows[0])
		if rowIsCar {
			arrival.Cars = int32(len(rows))
			continue
		}
		f.faults.Add(f.addCars(arrival, rows))
		for _, row := range rows[1:] {
			repeats = append(repeats, t.RowNumber(row))
		}
	}
	switch {
	case rowIsCar:
		t.Note(reason.LogRowIsCar.With(t.Len(), len(trains)))
	case !t.Has(logTrain) && 4*len(slices.CompactFunc(times, time.Time.Equal)) <= len(trains):
		t.Note(reason.LogTimesShared.With())
	case len(repeats) > 0:
		t.Note(reason.LogRowsJoined.With(table.Rows(repeats)))
	}
	return nil
}

// arrivalTimes returns the time in each row. A car or a group of cars with none has that of its train, in the row above.
func (f *filler) arrivalTimes() ([]time.Time, error) {
	t := f.table
	var unproven []int
	times, err := t.Times(f.zone, func(row int) bool {
		if t.Blank(row, logTrain) && t.Blank(0, logTrain) || t.Blank(row, logCar) {
			unproven = append(unproven, t.RowNumber(row))
		}
		return f.sameTrain(row) && (!t.Blank(row, logCar) || !t.Blank(row, logCars))
	})
	if len(unproven) > 0 {
		t.Note(reason.TimesFromAbove.With(table.Rows(unproven)))
	}
	return times, err
}

// checkCars records the faults in the counts of cars, for a log that cannot be read on.
func (f *filler) checkCars() {
	for row := range f.table.Len() {
		f.figure(row, logCars)
	}
}

// sameTrain reports whether a row has the train number of the row above, or none.
func (f *filler) sameTrain(row int) bool {
	number, _ := f.table.Text(row, logTrain)
	above, _ := f.table.Text(row-1, logTrain)
	return number == "" || number == above
}

// groupArrivals returns the rows of each train, in the order in which the trains first appear.
func (f *filler) groupArrivals(times []time.Time) ([][]int, error) {
	type identity struct {
		unixNano int64
		number   string
	}
	indexes, sorted := map[identity]int{}, slices.IsSortedFunc(times, time.Time.Compare)
	trains := make([][]int, 0, len(times))
	index, hasCars := 0, f.table.Has(logCar)
	for row, at := range times {
		number, err := f.table.Text(row, logTrain)
		if err != nil {
			return nil, err
		}
		if sorted && len(indexes) > 1000 && at.After(times[row-1]) {
			indexes = map[identity]int{} // no earlier time comes again, and a small map stays in the cache
		}
		id := identity{at.UnixNano(), number}
		earlier, seen := indexes[id]
		switch {
		case hasCars && row > 0 && f.sameTrain(row) && (at.Equal(times[row-1]) || number != "" && at.Sub(times[row-1]).Abs() <= passing):
		case row > 0 && f.table.Blank(row, logTime): // a further line of the train above
		case seen && (number != "" || hasCars): // two trains may arrive in one minute, so a time alone joins only cars
			index = earlier
		default:
			index = len(trains)
			indexes[id] = index
			trains = append(trains, nil)
		}
		trains[index] = append(trains[index], row)
	}
	return trains, nil
}

// addCars sums the cars in a train's rows, but not in a row that only repeats the first.
func (f *filler) addCars(arrival *yardqueuev1.Arrival, rows []int) error {
	m := arrival.ProtoReflect()
	field := m.Descriptor().Fields().ByName("cars")
	for i, row := range rows {
		if f.table.Blank(row, logCars) || i > 0 && f.table.SameCells(row, rows[0]) {
			continue
		}
		cars, err := f.value(row, logCars, m, field)
		if err != nil {
			return err
		}
		sum, err := numberValue(float64(arrival.GetCars())+float64(cars.Int()), field)
		if err != nil {
			return f.table.Fault(row, logCars, causeOf(err))
		}
		m.Set(field, sum)
	}
	return nil
}
