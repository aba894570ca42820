// Package jobs runs studies as durable jobs, which outlive the call and the process that took them.
package jobs

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// New returns the service that runs studies as durable jobs. peers reaches the optimizer that
// runs them, so that a job waits its turn and has its time limit like any other study.
// With a nil bus it says that there is no NATS.
func New(l limits.Set, peers grpc.ClientConnInterface, b *bus.Bus) rpc.Service {
	j := &jobs{queued: l.QueuedJobs, optimizer: optimizerv1.NewOptimizerServiceClient(peers), bus: b, stopped: make(chan struct{})}
	service := rpc.Service{Desc: &optimizerv1.StudyJobService_ServiceDesc, Impl: j}
	if b != nil {
		service.Ready = b.Ready
		service.Run = func(ctx context.Context) {
			defer close(j.stopped)
			b.Work(ctx, live.JobQueue, "optimizer", j.work)
		}
	}
	return service
}

type jobs struct {
	optimizerv1.UnimplementedStudyJobServiceServer
	queued    limits.Limit
	optimizer optimizerv1.OptimizerServiceClient
	bus       *bus.Bus
	stopped   chan struct{}
}

// SubmitStudy queues a job before it records it. The queued message is the record too, so a worker
// can finish a submit that died in between, and no record is ever left with nothing in the queue.
func (j *jobs) SubmitStudy(ctx context.Context, req *optimizerv1.SubmitStudyRequest) (*optimizerv1.SubmitStudyResponse, error) {
	study, err := newBlob(req.GetStudy())
	if err != nil {
		return nil, err
	}
	id := cmp.Or(req.GetId(), study.digest)
	job, err := j.read(ctx, id)
	if status.Code(err) == codes.NotFound {
		job, err = j.enqueue(ctx, study, &optimizerv1.StudyJob{
			Id: id, Name: req.GetStudy().GetName(), State: optimizerv1.JobState_JOB_STATE_QUEUED,
			CreateTime: timestamppb.Now(), StudyDigest: study.digest,
		})
	}
	if err != nil {
		return nil, err
	}
	if job.GetStudyDigest() != study.digest {
		return nil, status.Errorf(codes.AlreadyExists, "the job %q is another study; give a new id, or none", id)
	}
	return &optimizerv1.SubmitStudyResponse{Job: job}, nil
}

func (j *jobs) enqueue(ctx context.Context, study blob, job *optimizerv1.StudyJob) (*optimizerv1.StudyJob, error) {
	waiting, err := j.bus.Keys(ctx, live.JobQueue)
	if err != nil {
		return nil, err
	}
	if int64(len(waiting)) >= j.queued.Max {
		return nil, fault.Busy(time.Minute, "the limit %s of %d is reached", j.queued.Name, j.queued.Max)
	}
	if err := j.putBlob(ctx, study); err != nil {
		return nil, err
	}
	if _, err := j.bus.Append(ctx, bus.Write{Topic: live.JobQueue, Key: job.GetId(), Payload: job}); err != nil && !errors.Is(err, bus.ErrConflict) {
		return nil, err
	}
	return j.record(ctx, job)
}

func (j *jobs) GetStudyJob(ctx context.Context, req *optimizerv1.GetStudyJobRequest) (*optimizerv1.GetStudyJobResponse, error) {
	job, err := j.read(ctx, req.GetId())
	return &optimizerv1.GetStudyJobResponse{Job: job}, err
}

func (j *jobs) WatchStudyJob(req *optimizerv1.WatchStudyJobRequest, stream grpc.ServerStreamingServer[optimizerv1.WatchStudyJobResponse]) error {
	changed, stop, err := j.bus.Notify(req.GetId(), live.Jobs)
	if err != nil {
		return err
	}
	defer stop()
	var sent *optimizerv1.StudyJob
	for {
		job, err := j.read(stream.Context(), req.GetId())
		if err == nil && !proto.Equal(job, sent) {
			sent = job
			err = stream.Send(&optimizerv1.WatchStudyJobResponse{Job: job})
		}
		if err != nil || hasEnded(job) {
			return err
		}
		select {
		case <-changed:
		case <-time.After(jobTick): // a signal can be lost with the connection
		case <-j.stopped:
			return status.Error(codes.Unavailable, "the server is stopping; watch again")
		case <-stream.Context().Done():
			return stream.Context().Err()
		}
	}
}

func (j *jobs) CancelStudyJob(ctx context.Context, req *optimizerv1.CancelStudyJobRequest) (*optimizerv1.CancelStudyJobResponse, error) {
	job, err := j.update(ctx, req.GetId(), func(job *optimizerv1.StudyJob) { end(job, optimizerv1.JobState_JOB_STATE_CANCELLED, nil) })
	return &optimizerv1.CancelStudyJobResponse{Job: job}, err
}

func (j *jobs) DeleteStudyJob(ctx context.Context, req *optimizerv1.DeleteStudyJobRequest) (*optimizerv1.DeleteStudyJobResponse, error) {
	job, err := j.read(ctx, req.GetId())
	if err != nil {
		return nil, err
	}
	if !hasEnded(job) {
		return nil, reason.JobNotEnded.Refuse(req.GetId())
	}
	if err := j.purgeBlobs(ctx, job); err != nil {
		return nil, err
	}
	// A cancelled job may still be in the queue, from which a worker would record it again.
	if err := j.bus.Purge(ctx, live.JobQueue, req.GetId()); err != nil {
		return nil, err
	}
	return &optimizerv1.DeleteStudyJobResponse{}, j.bus.Purge(ctx, live.Jobs, req.GetId())
}

func (j *jobs) ListStudyJobs(ctx context.Context, req *optimizerv1.ListStudyJobsRequest) (*optimizerv1.ListStudyJobsResponse, error) {
	ids, err := j.bus.Keys(ctx, live.Jobs)
	if err != nil {
		return nil, err
	}
	res := &optimizerv1.ListStudyJobsResponse{}
	first, _ := slices.BinarySearch(ids, req.GetPageToken())
	for _, id := range ids[first:] {
		if len(res.GetJobs()) == rpc.PageSize(req) {
			res.NextPageToken = id
			break
		}
		if job, err := j.read(ctx, id); err == nil {
			res.Jobs = append(res.Jobs, job)
		} else if status.Code(err) != codes.NotFound { // it may just have expired
			return nil, err
		}
	}
	return res, nil
}

func (j *jobs) GetStudyResult(ctx context.Context, req *optimizerv1.GetStudyResultRequest) (*optimizerv1.GetStudyResultResponse, error) {
	job, err := j.read(ctx, req.GetId())
	if err != nil {
		return nil, err
	}
	if job.GetState() != optimizerv1.JobState_JOB_STATE_SUCCEEDED {
		return nil, reason.NoResult.Refuse(req.GetId(), job.GetState().String())
	}
	res := &optimizerv1.GetStudyResultResponse{Result: &optimizerv1.StudyResult{}}
	if err = j.getBlob(ctx, job.GetResultDigest(), res.GetResult()); errors.Is(err, errBlobGone) {
		return nil, status.Errorf(codes.NotFound, "the result of the job %q has expired", req.GetId())
	}
	return res, err
}
