package rpc

import (
	"context"
	"errors"
	"sync"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	healthpb "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/status"
)

const (
	// checkTime keeps an answer inside the second that a Kubernetes probe waits by default.
	checkTime = 800 * time.Millisecond
	// watchPeriod is how often a watch of health looks again.
	watchPeriod = time.Second
)

// Ready returns what stands in the way of each Hirka service that runs here, by its name: nil for one
// that can work. With peers, it also asks each of them through gRPC health.
func (h *Host) Ready(ctx context.Context, peers Router) map[string]error {
	ctx, cancel := context.WithTimeout(ctx, checkTime)
	defer cancel()
	problems := map[string]error{}
	var mu sync.Mutex
	var checks sync.WaitGroup
	check := func(name string, ready func() error) {
		checks.Go(func() {
			err := ready()
			mu.Lock()
			defer mu.Unlock()
			problems[name] = errors.Join(problems[name], err)
		})
	}
	check("server", func() error { return context.Cause(h.stopping) })
	for _, s := range h.services {
		if s.Impl != nil {
			check(Owner(s.Desc.ServiceName), func() error { return s.ready(ctx) })
		}
	}
	for name, conn := range peers {
		if conn != h.Local() {
			check(name, func() error { return askHealth(ctx, conn) })
		}
	}
	checks.Wait()
	for name, err := range problems {
		if err != nil {
			h.log.WarnContext(ctx, "not ready", "service", name, "error", err)
		}
	}
	return problems
}

func (s Service) ready(ctx context.Context) error {
	if s.Ready == nil {
		return nil
	}
	return s.Ready(ctx)
}

func askHealth(ctx context.Context, conn grpc.ClientConnInterface) error {
	answer, err := healthpb.NewHealthClient(conn).Check(ctx, &healthpb.HealthCheckRequest{})
	if err == nil && answer.GetStatus() != healthpb.HealthCheckResponse_SERVING {
		err = errors.New("it reports " + answer.GetStatus().String())
	}
	return err
}

// healthServer is gRPC health, answered from the services' own checks at the time of asking.
// The empty name stands for all the services that run here.
type healthServer struct {
	healthpb.UnimplementedHealthServer
	host *Host
}

func (s healthServer) Check(ctx context.Context, req *healthpb.HealthCheckRequest) (*healthpb.HealthCheckResponse, error) {
	state := s.state(ctx, req.GetService())
	if state == healthpb.HealthCheckResponse_SERVICE_UNKNOWN {
		return nil, status.Errorf(codes.NotFound, "no service here is named %.100q", req.GetService())
	}
	return &healthpb.HealthCheckResponse{Status: state}, nil
}

func (s healthServer) Watch(req *healthpb.HealthCheckRequest, stream healthpb.Health_WatchServer) error {
	ticker := time.NewTicker(watchPeriod)
	defer ticker.Stop()
	last := healthpb.HealthCheckResponse_UNKNOWN
	for {
		stopping := context.Cause(s.host.stopping)
		if state := s.state(stream.Context(), req.GetService()); state != last {
			if err := stream.Send(&healthpb.HealthCheckResponse{Status: state}); err != nil {
				return err
			}
			last = state
		}
		if stopping != nil {
			return stopping
		}
		select {
		case <-ticker.C:
		case <-s.host.stopping.Done():
		case <-stream.Context().Done():
			return stream.Context().Err()
		}
	}
}

func (s healthServer) state(ctx context.Context, name string) healthpb.HealthCheckResponse_ServingStatus {
	ctx, cancel := context.WithTimeout(ctx, checkTime)
	defer cancel()
	known, ready := name == "", s.host.stopping.Err() == nil
	for _, service := range s.host.services {
		if name == "" || name == service.Desc.ServiceName {
			known, ready = true, ready && service.ready(ctx) == nil
		}
	}
	switch {
	case !known:
		return healthpb.HealthCheckResponse_SERVICE_UNKNOWN
	case !ready:
		return healthpb.HealthCheckResponse_NOT_SERVING
	}
	return healthpb.HealthCheckResponse_SERVING
}
