package yardqueue_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue"
)

const (
	regimes = `cars_per_train: 57, car_hour_cost: 12, regimes: [{name: slow, hump_time_min: 19.5, cost_per_train: 400},
		{name: medium, hump_time_min: 17.2, cost_per_train: 480}, {name: fast, hump_time_min: 16.1, cost_per_train: 560}]`
	poisson = `arrivals: {mean_interval_min: 30}, ` + regimes
	busy    = `arrivals: {mean_interval_min: 30, variation: 0.9}, tracks: 6, crews: 2, cars_per_train_sd: 6,
		inspection: {time_min: 30, variation: 0.3}, closures: [{start: "08:00", duration_min: 30}], ` + regimes
)

// client calls the service over gRPC, with requests written as the inside of a YAML mapping.
type client struct {
	t *testing.T
	pb.YardQueueServiceClient
}

func newClient(t *testing.T) client {
	t.Helper()
	return client{t, pb.NewYardQueueServiceClient(rpctest.Serve(t, yardqueue.New(limits.Default())...))}
}

func read[M proto.Message](c client, m M, format string, args ...any) M {
	c.t.Helper()
	file := request.File{Name: "request", Content: strings.NewReader("{" + fmt.Sprintf(format, args...) + "}")}
	if _, err := (request.Reader{Limits: limits.Default()}).Read(request.Files{Request: file}, m); err != nil {
		c.t.Fatal(err)
	}
	return m
}

func (c client) trySimulate(format string, args ...any) (*pb.SimulateYardResult, error) {
	return rpc.Await(c.t.Context(), c.SimulateYard, read(c, &pb.SimulateYardRequest{}, format, args...), nil)
}

func (c client) tryAssess(format string, args ...any) (*pb.AssessCapacityResult, error) {
	return rpc.Await(c.t.Context(), c.AssessCapacity, read(c, &pb.AssessCapacityRequest{}, format, args...), nil)
}

func (c client) simulate(format string, args ...any) *pb.SimulateYardResult {
	c.t.Helper()
	result, err := c.trySimulate(format, args...)
	c.check(result, err)
	return result
}

func (c client) compare(format string, args ...any) *pb.ComparePoliciesResponse {
	c.t.Helper()
	res, err := c.ComparePolicies(c.t.Context(), read(c, &pb.ComparePoliciesRequest{}, format, args...))
	c.check(res, err)
	return res
}

// check fails the test on an error, or on a NaN or infinity anywhere in the result.
func (c client) check(result proto.Message, err error) {
	c.t.Helper()
	if err == nil {
		err = rpc.Validate(result)
	}
	if err != nil {
		c.t.Fatal(err)
	}
}

// complaint returns an error's text, after its reason if it has one.
func complaint(err error) string {
	if impossible, ok := errors.AsType[*fault.ImpossibleError](err); ok {
		return impossible.Reason + " " + impossible.Message
	}
	if !fault.IsInput(err) {
		return ""
	}
	return err.Error()
}

func warns(warnings []*typev1.Warning, reason string) bool {
	return slices.ContainsFunc(warnings, func(w *typev1.Warning) bool { return w.GetReason() == reason })
}
