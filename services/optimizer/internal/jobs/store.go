package jobs

import (
	"context"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/live"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

func hasEnded(job *optimizerv1.StudyJob) bool { return job.GetEndTime() != nil }

func setState(job *optimizerv1.StudyJob, state optimizerv1.JobState, problem *typev1.Warning) {
	job.State = state
	job.Problem = problem
	job.Progress = nil
}

func end(job *optimizerv1.StudyJob, state optimizerv1.JobState, problem *typev1.Warning) {
	setState(job, state, problem)
	job.EndTime = timestamppb.Now()
}

func notFound(id string) error { return status.Errorf(codes.NotFound, "no job has the id %q", id) }

func (j *jobs) read(ctx context.Context, id string) (*optimizerv1.StudyJob, error) {
	job := &optimizerv1.StudyJob{}
	m, err := j.bus.Last(ctx, live.Jobs, id, job)
	if err == nil && m.Sequence == 0 {
		err = notFound(id)
	}
	return job, err
}

// record stores a new job unless its id is taken, and returns the job that has the id.
func (j *jobs) record(ctx context.Context, job *optimizerv1.StudyJob) (*optimizerv1.StudyJob, error) {
	return bus.Update(ctx, j.bus, live.Jobs, job.GetId(), func(stored *optimizerv1.StudyJob, taken bool) (bool, error) {
		if !taken {
			proto.Merge(stored, job)
		}
		return !taken, nil
	})
}

// update changes a job, and returns it. A job that has ended never changes.
func (j *jobs) update(ctx context.Context, id string, change func(*optimizerv1.StudyJob)) (*optimizerv1.StudyJob, error) {
	return bus.Update(ctx, j.bus, live.Jobs, id, func(job *optimizerv1.StudyJob, found bool) (bool, error) {
		if !found {
			return false, notFound(id)
		}
		if hasEnded(job) {
			return false, nil
		}
		before := proto.CloneOf(job)
		change(job)
		return !proto.Equal(job, before), nil
	})
}
