package request

import (
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/input/table"
)

// trains makes trains of a row for each car, in the order in which their numbers first appear.
func (f *filler) trains() error {
	numbers, err := f.groupCars()
	if err != nil {
		return err
	}
	to := f.target
	f.single = to.field == nil || !to.field.IsList()
	if f.single && len(numbers) > 1 {
		return f.table.Errorf(f.cars[1][0], len(f.fields)-1, "train %.40q follows train %.40q, and one train is expected here", numbers[1], numbers[0])
	}
	trainFields, carFields := to.item().Fields(), cellFields(carOf(to.item()))
	for i, number := range numbers {
		train := to.owner
		if !f.single {
			train = to.owner.Mutable(to.field).List().AppendMutable().Message()
		} else if to.field != nil {
			train = to.owner.Mutable(to.field).Message()
		}
		train.Set(trainFields.ByName("train_number"), protoreflect.ValueOfString(number))
		cars := train.Mutable(trainFields.ByName("cars")).List()
		for _, row := range f.cars[i] {
			if err := f.message(row, cars.AppendMutable().Message(), carFields); err != nil {
				return err
			}
		}
	}
	return nil
}

// groupCars sets f.cars to the rows of each train, and returns the trains' numbers.
// A row with no number belongs to the train above.
func (f *filler) groupCars() ([]string, error) {
	var numbers []string
	var carried, returned []int
	indexes := map[string]int{}
	current := ""
	for row := range f.table.Len() {
		number, err := f.table.Text(row, len(f.fields)-1)
		if err != nil {
			return nil, err
		}
		if number == "" && current != "" {
			number, carried = current, append(carried, f.table.RowNumber(row))
		}
		index, seen := indexes[number]
		if !seen {
			index, indexes[number] = len(numbers), len(numbers)
			numbers, f.cars = append(numbers, number), append(f.cars, nil)
		} else if number != current {
			returned = append(returned, f.table.RowNumber(row))
		}
		f.cars[index], current = append(f.cars[index], row), number
	}
	if len(carried) > 0 {
		f.table.Notef("the train above is taken for %s, where there is none", table.Rows(carried))
	}
	if len(returned) > 0 {
		f.table.Notef("an earlier train's number comes again in %s, and is taken for the same train", table.Rows(returned))
	}
	return numbers, nil
}
