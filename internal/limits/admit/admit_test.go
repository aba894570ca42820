package admit

import (
	"bytes"
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/synctest"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/structpb"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func isBusy(err error) bool {
	_, busy := errors.AsType[*fault.BusyError](err)
	return busy
}

func TestBudgetQueuesAsMuchAgainAndRefusesTheRest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const mib = 1 << 20
		budget := NewBudget(limits.Limit{Name: "held_bytes", Max: 10 * mib})
		release, err := budget.Take(t.Context(), 99*mib, 0)
		if err != nil {
			t.Fatalf("a request larger than the budget, alone: %v", err)
		}
		outcomes := make(chan error, 2)
		impatient, giveUp := context.WithCancel(t.Context())
		for _, ctx := range []context.Context{impatient, t.Context()} {
			go func() { _, err := budget.Take(ctx, 8*mib, 5*mib); outcomes <- err }()
		}
		synctest.Wait()
		if _, err := budget.Take(t.Context(), Small+1, 1); !isBusy(err) || !strings.Contains(err.Error(), "held_bytes") {
			t.Errorf("past the queue: %v", err)
		}
		if _, err := budget.Take(t.Context(), Small, Small); err != nil {
			t.Errorf("a small request: %v", err)
		}
		if giveUp(); !errors.Is(<-outcomes, context.Canceled) {
			t.Error("a cancelled wait went on")
		}
		if release(); <-outcomes != nil || budget.waiting.Load() != 0 {
			t.Errorf("after the release, %d bytes wait", budget.waiting.Load())
		}
	})
}

func TestGatesKeepKeysApartAndForgetThem(t *testing.T) {
	gates := Gates[string]{Running: limits.Limit{Max: 1}}
	pass := func(key string) error { return gates.Pass(t.Context(), key, func() error { return nil }) }
	err := gates.Pass(t.Context(), "a", func() error {
		if !isBusy(pass("a")) {
			t.Error("a full gate let a call in")
		}
		return pass("b")
	})
	if err != nil || pass("a") != nil || len(gates.gates) != 0 {
		t.Errorf("error %v, with %d gates kept", err, len(gates.gates))
	}
}

func TestWeightIsWithinTwiceTheMemoryThatDecodingTakes(t *testing.T) {
	const n = 50_000
	l := limits.Default()
	for name, m := range map[string]proto.Message{
		"empty cars": &typev1.Train{Cars: slices.Repeat([]*typev1.Car{{}}, n)},
		"a log":      &yardqueuev1.FitArrivalsRequest{Log: slices.Repeat([]*yardqueuev1.Arrival{{Time: timestamppb.Now(), TrainNumber: "2041", Cars: 57}}, n)},
		"numbers":    &yardqueuev1.Arrivals{HourlyProfile: make([]float64, 10*n)},
		"names":      &yardqueuev1.LiveYard{Policy: make([]string, 10*n)},
	} {
		data, _ := proto.Marshal(m)
		weight, err := WeighProto(data, m.ProtoReflect().Descriptor(), &l)
		decoded, before := m.ProtoReflect().New().Interface(), heap()
		err = errors.Join(err, proto.Unmarshal(data, decoded))
		if ratio := float64(weight) / float64(heap()-before); err != nil || !(ratio >= 0.5) || !(ratio <= 2) {
			t.Errorf("%s: the weight is %.2f of the memory; %v", name, ratio, err)
		}
		runtime.KeepAlive([]any{decoded, data, m})
	}
}

func heap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestWeighingRefusesWhatWouldSwellOrNestTooFar(t *testing.T) {
	l := limits.Default()
	train := (&typev1.Train{}).ProtoReflect().Descriptor()
	emptyCar := protowire.AppendBytes(protowire.AppendTag(nil, train.Fields().ByName("cars").Number(), protowire.BytesType), nil)
	if _, err := WeighProto(bytes.Repeat(emptyCar, 4<<20), train, &l); !fault.IsInput(err) || !strings.Contains(err.Error(), "decoded_bytes") {
		t.Errorf("8 MiB of empty cars: %v", err)
	}
	deep := &structpb.Value{}
	for range 31 { // 63 messages deep
		deep = structpb.NewListValue(&structpb.ListValue{Values: []*structpb.Value{deep}})
	}
	data, _ := proto.Marshal(deep)
	for most, refused := range map[int64]bool{63: false, 62: true} {
		l.Nesting.Max = most
		if _, err := WeighProto(data, deep.ProtoReflect().Descriptor(), &l); (err != nil) != refused {
			t.Errorf("with nesting of %d: %v", most, err)
		}
	}
}
