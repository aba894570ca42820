// Package wire converts between what models share and the messages that services share.
package wire

import (
	"cmp"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// Estimate returns e as a message.
func Estimate(e stats.Estimate) *typev1.Estimate {
	return &typev1.Estimate{Mean: e.Mean, Low: e.Low, High: e.High}
}

// Default gives an optional field a value if it has none, and returns the field's value.
// A request whose defaults are filled in so can be sent back as the record of what was used.
func Default[T any](field **T, value T) T {
	if *field == nil {
		*field = &value
	}
	return **field
}

// Message is [Default] for a field that is a message, whose default is an empty one.
func Message[M any](field **M) *M {
	if *field == nil {
		*field = new(M)
	}
	return *field
}

// Int32s converts a model's counts to a message's.
func Int32s(values []int) []int32 { return Each(values, func(v int) int32 { return int32(v) }) }

// Time returns the zero time for a timestamp that is absent.
func Time(t *timestamppb.Timestamp) time.Time {
	if t == nil {
		return time.Time{}
	}
	return t.AsTime()
}

// Each converts every item of a list.
func Each[From, To any](items []From, convert func(From) To) []To {
	out := make([]To, len(items))
	for i, item := range items {
		out[i] = convert(item)
	}
	return out
}

// Zone returns the zone that a request's field time_zone names. The default is UTC.
func Zone(name string) (*time.Location, error) {
	zone, err := time.LoadLocation(cmp.Or(name, "UTC"))
	if err != nil || name == "Local" { // the server's own zone would differ between replicas
		return nil, fault.Invalid("time_zone", "%q is not a known zone; give an IANA name such as Europe/Kyiv", name)
	}
	return zone, nil
}

// CarTypes converts the kinds of body.
var CarTypes = enum.NewTable(map[typev1.CarType]car.Type{
	typev1.CarType_CAR_TYPE_GONDOLA: car.Gondola,
	typev1.CarType_CAR_TYPE_COVERED: car.Covered,
	typev1.CarType_CAR_TYPE_FLAT:    car.Flat,
	typev1.CarType_CAR_TYPE_TANK:    car.Tank,
	typev1.CarType_CAR_TYPE_HOPPER:  car.Hopper,
})
