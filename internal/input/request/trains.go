package request

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/model/reason"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// trains makes trains of a row for each car or cut, in the order in which their numbers first appear.
func (f *filler) trains() error {
	to := f.target
	f.single = to.field == nil || !to.field.IsList()
	if err := f.chooseCars(); err != nil {
		return err
	}
	numbers := f.groupCars()
	if f.single && len(numbers) > 1 {
		return f.table.Fault(f.cars[1][0], f.layout.Index("train_number"), reason.TrainsMany.With(numbers[1], numbers[0]))
	}
	if err := f.findLoad(); err != nil {
		return err
	}
	f.sortByPosition()
	cars := make([]*typev1.Car, f.table.Len()) // by row
	fields := cellFields(carOf(to.item()))
	for row := range cars {
		cars[row] = &typev1.Car{}
		f.message(row, cars[row].ProtoReflect(), fields)
	}
	f.checkNumbers(cars)
	f.readMarks(cars)
	f.addTares(cars)
	f.checkMissedOfCars()
	counts, err := f.countCuts(cars)
	if err != nil {
		return err
	}
	for i, number := range numbers {
		train := f.nextTrain()
		train.TrainNumber = number
		train.Cars, f.cars[i] = expand(f.cars[i], cars, counts)
	}
	return nil
}

func (f *filler) nextTrain() *typev1.Train {
	var train protoreflect.Message
	switch to := f.target; {
	case !f.single:
		train = to.owner.Mutable(to.field).List().AppendMutable().Message()
	case to.field != nil:
		train = to.owner.Mutable(to.field).Message()
	default:
		train = to.owner
	}
	return train.Interface().(*typev1.Train)
}

// expand returns the cars of some rows, and the row of each. If there are counts, a row is a cut of so many cars.
func expand(rows []int, byRow []*typev1.Car, counts []int) (cars []*typev1.Car, carRows []int) {
	if counts == nil {
		for _, row := range rows {
			cars = append(cars, byRow[row])
		}
		return cars, rows
	}
	for _, row := range rows {
		for i := range counts[row] {
			car := proto.CloneOf(byRow[row])
			if i > 0 {
				car.Number = "" // a list of cuts names only the first car of each
			}
			cars = append(cars, car)
			carRows = append(carRows, row)
		}
	}
	return cars, carRows
}

// trainID tells a train from others, since numbers come again every day.
type trainID struct{ number, date string }

// groupCars sets f.cars to the rows of each train, and returns the trains' numbers.
// A row with no number or no date has that of the row above.
func (f *filler) groupCars() []string {
	numberField, dateField := f.layout.Index("train_number"), f.layout.Index("date")
	if !f.datesDivideTrains(numberField, dateField) {
		dateField = -1
	}
	var numbers []string
	var carried, returned []int
	var current trainID
	indexes := map[trainID]int{}
	for row := range f.table.Len() {
		id := trainID{number: f.text(row, numberField), date: cmp.Or(f.text(row, dateField), current.date)}
		if id.number == "" && current.number != "" {
			id.number = current.number
			carried = append(carried, f.table.RowNumber(row))
		}
		index, seen := indexes[id]
		if !seen {
			index = len(numbers)
			indexes[id] = index
			numbers = append(numbers, id.number)
			f.cars = append(f.cars, nil)
		} else if id != current {
			returned = append(returned, f.table.RowNumber(row))
		}
		f.cars[index] = append(f.cars[index], row)
		current = id
	}
	if len(carried) > 0 {
		f.table.Note(reason.TrainsCarried.With(table.Rows(carried)))
	}
	if len(returned) > 0 {
		f.table.Note(reason.TrainsReturned.With(table.Rows(returned)))
	}
	return numbers
}

// datesDivideTrains reports whether a table's dates are those of its trains. Those of its cars, such as
// when each was loaded, go back and forth within a train.
func (f *filler) datesDivideTrains(numberField, dateField int) bool {
	if !f.table.Has(dateField) {
		return false
	}
	seen := map[trainID]bool{}
	var current trainID
	mixed := false
	for row := range f.table.Len() {
		id := trainID{number: cmp.Or(f.text(row, numberField), current.number), date: cmp.Or(f.text(row, dateField), current.date)}
		changes := row > 0 && id.number == current.number && id.date != current.date
		mixed = mixed || changes && (seen[id] || f.single || !f.table.Has(numberField))
		seen[id] = true
		current = id
	}
	if mixed {
		f.table.Note(reason.TrainsOfManyDates.With())
	}
	return !mixed
}

// sortByPosition puts each train's rows in the order of their positions, if those are numbers that do not repeat.
func (f *filler) sortByPosition() {
	field := f.layout.Index("position")
	if !f.table.Has(field) {
		return
	}
	position := func(row int) int {
		n, _ := strconv.Atoi(strings.TrimSuffix(f.text(row, field), "."))
		return n
	}
	byPosition := func(a, b int) int { return cmp.Compare(position(a), position(b)) }
	for i, rows := range f.cars {
		if slices.IsSortedFunc(rows, byPosition) {
			continue
		}
		sorted := slices.SortedStableFunc(slices.Values(rows), byPosition)
		distinct := slices.CompactFunc(slices.Clone(sorted), func(a, b int) bool { return position(a) == position(b) })
		if position(sorted[0]) < 1 || len(distinct) < len(rows) {
			f.table.Note(reason.PositionsUnusable.With(f.table.Heading(field)))
			continue
		}
		f.cars[i] = sorted
		f.table.Note(reason.PositionsFollowed.With(f.table.Heading(field)))
	}
}

// shortenedNumber is how a spreadsheet writes a long number to CSV, with its last digits lost.
var shortenedNumber = regexp.MustCompile(`^\d[.,]\d+[Ee]\+\d+$`)

func (f *filler) checkNumbers(cars []*typev1.Car) {
	var lost []string
	for _, car := range cars {
		if strings.Contains(car.GetNumber(), "+") && shortenedNumber.MatchString(car.GetNumber()) {
			lost = append(lost, car.GetNumber())
		}
	}
	if len(lost) > 0 {
		f.table.Note(reason.NumbersShortened.With(lost))
	}
}
