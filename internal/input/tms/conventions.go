package tms

import (
	"cmp"
	"slices"
	"time"
	_ "time/tzdata" // a source's zone must be known on a machine with no zone files

	"google.golang.org/protobuf/proto"

	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// WithDefaults returns a copy of c, which may be nil, with every default filled in.
func WithDefaults(c *pb.Conventions) *pb.Conventions {
	full := &pb.Conventions{}
	proto.Merge(full, c)
	orCodes(&full.TafNoHumpRestrictions, 7, 14, 15, 16, 18)
	orCodes(&full.TafCareRestrictions, 9, 70, 71)
	orCodes(&full.TafNoHumpLabels, 15)
	orCodes(&full.TafCareLabels, 13)
	orCodes(&full.AsoupDangerousCovers, 3, 4, 5, 6, 7, 8, 9)
	orCodes(&full.AsoupNoHumpMarks, 9)
	orCodes(&full.AsoupCareMarks, 7)
	full.AsoupTailDirection = cmp.Or(full.GetAsoupTailDirection(), 2)
	full.AsoupLengthUnitM = cmp.Or(full.GetAsoupLengthUnitM(), 14)
	full.AsoupUsualTareT = cmp.Or(full.GetAsoupUsualTareT(), 23)
	return full
}

func orCodes(list *[]int32, codes ...int32) {
	if len(*list) == 0 {
		*list = codes
	}
}

// listed reports whether a code is in a list of the conventions. Zero is no code.
func listed(list []int32, code int) bool {
	return code != 0 && slices.ContainsFunc(list, func(c int32) bool { return int(c) == code })
}

// source is a sender of messages, with the settings that apply to it.
type source struct {
	name string
	zone *time.Location
	*pb.Conventions
}

func (r Reader) source(name string) (source, error) {
	var own *pb.Source
	for _, s := range r.Yard.GetSources() {
		if s.GetName() == name || companyCode(s.GetName()) == name {
			own = s
			break
		}
	}
	zone, err := time.LoadLocation(cmp.Or(own.GetTimeZone(), r.Yard.GetTimeZone()))
	return source{name, zone, WithDefaults(cmp.Or(own.GetConventions(), r.Yard.GetConventions()))}, err
}
