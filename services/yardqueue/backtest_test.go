package yardqueue_test

import (
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/near"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue"
)

func TestABackTestSetsTheModelBesideTheWorkedTrains(t *testing.T) {
	at := func(minute time.Duration) *timestamppb.Timestamp {
		return timestamppb.New(time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC).Add(minute * time.Minute))
	}
	req := &pb.SimulateYardRequest{
		Days: 1,
		Yard: &pb.Yard{
			Arrivals: &pb.Arrivals{MeanIntervalMin: 60}, CarsPerTrain: 50, Inspection: &pb.Inspection{TimeMin: 30},
			Regimes: []*pb.Regime{{Name: "only", HumpTimeMin: 15}},
		},
		WorkedTrains: []*pb.WorkedTrain{
			{ArrivalTime: at(0), ReadyTime: at(40), StartTime: at(40), EndTime: at(60)},
			{ArrivalTime: at(5), ReadyTime: at(45), StartTime: at(60), EndTime: at(82)},
		},
	}
	client := pb.NewYardQueueServiceClient(rpctest.Serve(t, yardqueue.New(limits.Default())...))
	result, err := rpc.Await(t.Context(), client.SimulateYard, req, nil)
	if err != nil {
		t.Fatal(err)
	}
	b := result.GetBackTest()
	for got, want := range map[*pb.TestedTime][2]float64{
		b.GetPreparation(): {40, 30}, b.GetHumpWait(): {7.5, 5}, b.GetHumping(): {21, 15}, b.GetDwell(): {68.5, 50},
	} {
		near.Check(t, "the real time", got.GetActualMin(), want[0], 1e-9)
		near.Check(t, "the model's time", got.GetModelMin().GetMean(), want[1], 1e-9)
	}
	if last := result.GetWarnings()[len(result.GetWarnings())-1]; last.GetReason() != "BACK_TEST_DIFFERS" {
		t.Errorf("the last warning is %v", last)
	}
	for want, spoil := range map[string]func(){
		"worked_trains[1].end_time: is earlier than its start_time": func() { req.WorkedTrains[1].EndTime = at(1) },
		"worked_trains: needs at least 2 trains":                    func() { req.WorkedTrains = req.WorkedTrains[:1] },
	} {
		kept := req.GetWorkedTrains()
		spoil()
		if _, err := rpc.Await(t.Context(), client.SimulateYard, req, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		req.WorkedTrains = kept
	}
}
