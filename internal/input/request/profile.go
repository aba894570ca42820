package request

import (
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/model/reason"
)

// The stretches of a hump's profile below its summit.
const (
	elementName = "hirka.humpsim.v1.Element"
	descentName = "hirka.humpsim.v1.DescentElement"
)

// profile reads a hump's stretches. Surveyors write a fall with either sign, but a hump falls as a whole.
func (f *filler) profile() error {
	const gradeName = "grade_permille"
	if err := f.routesOrList(); err != nil {
		return err
	}
	f.checkMissed(f.layout.Index(gradeName), nil, nil)
	fields := f.target.item().Fields()
	length, grade := fields.ByName("length_m"), fields.ByName(gradeName)
	list := f.target.owner.Mutable(f.target.field).List()
	fall := 0.0
	for i := range list.Len() {
		stretch := list.Get(i).Message()
		fall += stretch.Get(length).Float() * stretch.Get(grade).Float()
	}
	if fall >= 0 {
		return nil
	}
	for i := range list.Len() {
		stretch := list.Get(i).Message()
		stretch.Set(grade, protoreflect.ValueOfFloat64(0-stretch.Get(grade).Float())) // and no −0
	}
	f.table.Note(reason.GradesTurned.With(f.table.Heading(f.layout.Index(gradeName))))
	return nil
}
