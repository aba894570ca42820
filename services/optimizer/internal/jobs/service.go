package jobs

import (
	"context"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/types/known/anypb"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	pb "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// New returns JobService, which shows every job. It works on all but the shared studies, which are for [NewStudies].
// With a nil bus it says that there is no NATS.
func New(l limits.Set, peers grpc.ClientConnInterface, b *bus.Bus) rpc.Service {
	j := newJobs(l, peers, b, studies, calls)
	return j.hosted(&pb.JobService_ServiceDesc, &jobService{jobs: j}, calls)
}

type jobService struct {
	pb.UnimplementedJobServiceServer
	*jobs
}

func (s *jobService) SubmitJob(ctx context.Context, req *pb.SubmitJobRequest) (*pb.Job, error) {
	m, request, err := unpack(req.GetRequest())
	if err != nil {
		return nil, fault.Within("request", err)
	}
	return s.submit(ctx, &pb.Job{Id: req.GetId(), Method: m.Path, Private: req.GetPrivate()}, request)
}

func (s *jobService) GetJob(ctx context.Context, req *pb.GetJobRequest) (*pb.Job, error) {
	return s.get(ctx, req.GetId())
}

func (s *jobService) WatchJob(req *pb.WatchJobRequest, stream pb.JobService_WatchJobServer) error {
	return s.watch(stream.Context(), req.GetId(), func(job *pb.Job) error { return stream.Send(&pb.WatchJobResponse{Job: job}) })
}

func (s *jobService) CancelJob(ctx context.Context, req *pb.CancelJobRequest) (*pb.Job, error) {
	return s.cancel(ctx, req.GetId())
}

func (s *jobService) RetryJob(ctx context.Context, req *pb.RetryJobRequest) (*pb.Job, error) {
	return s.retry(ctx, req.GetId())
}

func (s *jobService) DeleteJob(ctx context.Context, req *pb.DeleteJobRequest) (*pb.DeleteJobResponse, error) {
	return &pb.DeleteJobResponse{}, s.delete(ctx, req.GetId())
}

func (s *jobService) ListJobs(ctx context.Context, req *pb.ListJobsRequest) (*pb.ListJobsResponse, error) {
	caller := access.CallerOf(ctx).Origin()
	listed, next, err := s.list(ctx, req, latestFirst, func(job *pb.Job) bool {
		inState := req.GetState() == pb.JobState_JOB_STATE_UNSPECIFIED || job.GetState() == req.GetState()
		return inState && (!req.GetMine() || job.GetOwner() == caller)
	})
	return &pb.ListJobsResponse{Jobs: listed, NextPageToken: next}, err
}

func (s *jobService) GetJobResult(ctx context.Context, req *pb.GetJobResultRequest) (*pb.GetJobResultResponse, error) {
	job, err := s.get(ctx, req.GetId())
	if err != nil {
		return nil, err
	}
	result, err := s.result(ctx, job)
	if err != nil {
		return nil, err
	}
	res := &pb.GetJobResultResponse{}
	res.Result, err = anypb.New(result)
	if err != nil || !req.GetWithRequest() {
		return res, err
	}
	request, err := s.request(ctx, job)
	if err != nil {
		return nil, err
	}
	res.Request, err = anypb.New(request)
	return res, err
}
