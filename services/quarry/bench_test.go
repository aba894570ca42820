package quarry_test

import (
	"fmt"
	"io"
	"os"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	"github.com/hirka-rail/hirka/services/quarry"
)

func examplePit(b *testing.B) *pb.PlanQuarryRequest {
	b.Helper()
	req := &pb.PlanQuarryRequest{}
	reader := request.Reader{Limits: limits.Default(), Open: func(path string) (io.ReadCloser, error) { return os.Open(path) }}
	if _, err := reader.Read(request.Files{Request: request.File{Name: "../../examples/quarry/plan.yaml"}}, req); err != nil {
		b.Fatal(err)
	}
	return req
}

// tenfold returns ten copies of a pit, whose surface stations a double track joins in a row.
func tenfold(one *pb.PlanQuarryRequest) *pb.PlanQuarryRequest {
	all := proto.CloneOf(one)
	all.Loading, all.Unloading, all.Sections, all.Places, all.TrainGraph = nil, nil, nil, nil, nil
	*all.Simulation.MaintenanceBays *= 10
	for i := range 10 {
		pit := proto.CloneOf(one)
		named := func(name string) string { return fmt.Sprint(name, "/", i) }
		for _, f := range slices.Concat(pit.GetLoading(), pit.GetUnloading()) {
			f.Name = named(f.GetName())
		}
		for _, p := range pit.GetPlaces() {
			p.Name = named(p.GetName())
		}
		for _, s := range pit.GetSections() {
			s.From, s.To = named(s.GetFrom()), named(s.GetTo())
		}
		proto.Merge(all, &pb.PlanQuarryRequest{Loading: pit.GetLoading(), Unloading: pit.GetUnloading(), Sections: pit.GetSections(), Places: pit.GetPlaces()})
		if i > 0 {
			all.Sections = append(all.Sections, &pb.Section{From: fmt.Sprint("Surface/", i-1), To: named("Surface"), LengthM: 3000, Tracks: new(int32(2))})
		}
	}
	return all
}

// BenchmarkPlan plans the example pit and one ten times its size: on the level with one rule of dispatch, and as they are.
func BenchmarkPlan(b *testing.B) {
	client := pb.NewQuarryServiceClient(rpctest.Serve(b, quarry.New(limits.Default())))
	graded, level := examplePit(b), examplePit(b)
	c := level.GetConsist()
	level.Consist = &pb.Consist{Cars: c.GetCars(), PayloadT: c.PayloadT, CarLengthM: c.CarLengthM, LocomotiveLengthM: c.LocomotiveLengthM}
	level.Simulation.Dispatch = pb.Dispatch_DISPATCH_BY_SHARE
	for _, pit := range []struct {
		name string
		req  *pb.PlanQuarryRequest
	}{{"level", level}, {"graded", graded}, {"tenfold-level", tenfold(level)}, {"tenfold-graded", tenfold(graded)}} {
		b.Run(pit.name, func(b *testing.B) {
			for b.Loop() {
				res, err := rpc.Await(b.Context(), client.PlanQuarry, pit.req, nil)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(res.GetSimulated().GetConsists()), "consists")
			}
		})
	}
}
