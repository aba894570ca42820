package request

import (
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"
)

// Alias is another name for a field, under which a file gives it in the unit that people think in.
type Alias struct {
	Name    string
	Field   protoreflect.FieldDescriptor
	convert func(float64) float64
}

// Aliases returns those of a message's fields: speed_km_h for speed_m_s, and trains_per_day for mean_interval_min.
func Aliases(m protoreflect.MessageDescriptor) []Alias {
	const kmHPerMS, minutesPerDay = 3.6, 24 * 60
	var all []Alias
	for i := range m.Fields().Len() {
		alias := Alias{Field: m.Fields().Get(i)}
		switch name := string(alias.Field.Name()); {
		case alias.Field.Kind() != protoreflect.DoubleKind || alias.Field.IsList():
			continue
		case strings.HasSuffix(name, "_m_s"):
			alias.Name = strings.TrimSuffix(name, "_m_s") + "_km_h"
			alias.convert = func(x float64) float64 { return x / kmHPerMS }
		case name == "mean_interval_min":
			alias.Name = "trains_per_day"
			alias.convert = func(x float64) float64 { return minutesPerDay / x }
		default:
			continue
		}
		if fieldNamed(m, alias.Name) == nil {
			all = append(all, alias)
		}
	}
	return all
}
