// Package jobs runs calls as durable jobs, which outlive the caller and the process that took them.
package jobs

import (
	"context"
	"errors"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// jobs is the mechanism behind both services.
type jobs struct {
	queued limits.Limit
	// peers reaches the services that do the work, so that a job waits its turn and has its time limit like any other call.
	peers grpc.ClientConnInterface
	bus   *bus.Bus
	// shown are the shelves whose jobs the service shows.
	shown   []shelf
	stopped chan struct{}
}

func newJobs(l limits.Set, peers grpc.ClientConnInterface, b *bus.Bus, shown ...shelf) *jobs {
	return &jobs{queued: l.QueuedJobs, peers: peers, bus: b, shown: shown, stopped: make(chan struct{})}
}

// hosted returns a service with a worker for one shelf's queue.
func (j *jobs) hosted(desc *grpc.ServiceDesc, impl any, worked shelf) rpc.Service {
	service := rpc.Service{Desc: desc, Impl: impl}
	if j.bus != nil {
		service.Ready = j.bus.Ready
		service.Run = func(ctx context.Context) {
			defer close(j.stopped)
			j.bus.Work(ctx, worked.queue, "optimizer", j.work)
		}
	}
	return service
}

func isVisible(ctx context.Context, job *optimizerv1.Job) bool {
	return !job.GetPrivate() || job.GetOwner() == access.CallerOf(ctx).Origin()
}

// get returns a job that the caller may see.
func (j *jobs) get(ctx context.Context, id string) (*optimizerv1.Job, error) {
	job, err := j.find(ctx, id, j.shown...)
	if err == nil && (job == nil || !isVisible(ctx, job)) {
		return nil, notFound(id)
	}
	return job, err
}

func (j *jobs) watch(ctx context.Context, id string, send func(*optimizerv1.Job) error) error {
	changed, stop, err := j.bus.Notify(id, studies.records, calls.records)
	if err != nil {
		return err
	}
	defer stop()
	var sent *optimizerv1.Job
	for {
		job, err := j.get(ctx, id)
		if err == nil && !proto.Equal(job, sent) {
			sent = job
			err = send(job)
		}
		if err != nil || hasEnded(job) {
			return err
		}
		select {
		case <-changed:
		case <-time.After(jobTick): // a signal can be lost with the connection
		case <-j.stopped:
			return status.Error(codes.Unavailable, "the server is stopping; watch again")
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func (j *jobs) cancel(ctx context.Context, id string) (*optimizerv1.Job, error) {
	job, err := j.get(ctx, id)
	if err != nil {
		return nil, err
	}
	return j.update(ctx, job, func(job *optimizerv1.Job) { end(job, optimizerv1.JobState_JOB_STATE_CANCELLED, nil) })
}

func (j *jobs) delete(ctx context.Context, id string) error {
	job, err := j.get(ctx, id)
	if err != nil {
		return err
	}
	if !hasEnded(job) {
		return reason.JobNotEnded.Refuse(id)
	}
	if err := j.purgeBlobs(ctx, job); err != nil {
		return err
	}
	return j.remove(ctx, job)
}

// result returns the result of a job that the caller may see.
func (j *jobs) result(ctx context.Context, job *optimizerv1.Job) (proto.Message, error) {
	if job.GetState() != optimizerv1.JobState_JOB_STATE_SUCCEEDED {
		return nil, reason.NoResult.Refuse(job.GetId(), job.GetState().String())
	}
	m, err := methodOf(job)
	if err != nil {
		return nil, err
	}
	result := newResult(m)
	err = j.getBlob(ctx, job.GetResultDigest(), result)
	if errors.Is(err, errBlobGone) {
		return nil, status.Errorf(codes.NotFound, "the result of the job %q has expired", job.GetId())
	}
	return result, err
}

// request returns what a job was submitted with.
func (j *jobs) request(ctx context.Context, job *optimizerv1.Job) (proto.Message, error) {
	m, err := methodOf(job)
	if err != nil {
		return nil, err
	}
	request := m.NewRequest()
	err = j.getBlob(ctx, job.GetRequestDigest(), request)
	if errors.Is(err, errBlobGone) {
		return nil, reason.StudyExpired.Refuse()
	}
	return request, err
}
