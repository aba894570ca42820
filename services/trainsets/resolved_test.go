package trainsets_test

import (
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/rpc"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
)

func TestAResolvedRequestGivesItsResultAgain(t *testing.T) {
	client := trainsetsv1.NewFormationServiceClient(serve(t))
	const groups = `"groups": [3, 0, 2, 1, 0], "tracks": 3`
	for _, fields := range []string{groups, groups + `, "device": "DEVICE_TWO_SIDED"`, `"groups": [1, 0], "track_names": ["a", "b"]`} {
		first := planOf(t, fields)
		again, err := client.PlanFormation(t.Context(), first.GetResolved())
		if err != nil || !proto.Equal(again, first) || first.GetResolved().GetGeometry() == nil {
			t.Errorf("%s was resolved as %v, which gave another plan or %v", fields, first.GetResolved(), err)
		}
	}
	for _, fields := range []string{groups, groups + `, "geometry": {"park_length_m": 300}`, `"flow": {"trains": 2, "group_counts": [4]}`} {
		first, err := compareOf(t.Context(), t, fields, nil)
		if err != nil {
			t.Fatal(err)
		}
		again, err := rpc.Await(t.Context(), client.CompareFormation, first.GetResolved(), nil)
		if err != nil || !proto.Equal(again, first) || first.GetResolved().GetSeed() != first.GetSeed() {
			t.Errorf("%s was resolved as %v, which gave another result or %v", fields, first.GetResolved(), err)
		}
	}
}
