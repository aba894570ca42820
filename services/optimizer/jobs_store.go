package optimizer

import (
	"context"
	"errors"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/bus"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

func hasEnded(job *optimizerv1.StudyJob) bool { return job.GetEndTime() != nil }

func end(job *optimizerv1.StudyJob, state optimizerv1.JobState, problem *typev1.Warning) {
	job.State, job.Problem, job.Progress, job.EndTime = state, problem, nil, timestamppb.Now()
}

func (j *jobs) read(ctx context.Context, id string) (job *optimizerv1.StudyJob, sequence uint64, err error) {
	job = &optimizerv1.StudyJob{}
	m, err := j.bus.Last(ctx, bus.Jobs, id, job)
	if err == nil && m.Sequence == 0 {
		err = status.Errorf(codes.NotFound, "no job has the id %q", id)
	}
	return job, m.Sequence, err
}

// record stores a new job unless its id is taken, and returns the job that has the id.
func (j *jobs) record(ctx context.Context, job *optimizerv1.StudyJob) (*optimizerv1.StudyJob, error) {
	for {
		if _, err := j.bus.Append(ctx, bus.Write{Topic: bus.Jobs, Key: job.GetId(), Payload: job}); !errors.Is(err, bus.ErrConflict) {
			return job, err
		}
		// In a cluster, the write that came first may not be readable yet.
		if taken, _, err := j.read(ctx, job.GetId()); status.Code(err) != codes.NotFound {
			return taken, err
		}
	}
}

// update changes a job by compare-and-set, and returns it. A job that has ended never changes.
func (j *jobs) update(ctx context.Context, id string, change func(*optimizerv1.StudyJob)) (*optimizerv1.StudyJob, error) {
	for {
		before, sequence, err := j.read(ctx, id)
		if err != nil || hasEnded(before) {
			return before, err
		}
		job := proto.CloneOf(before)
		if change(job); proto.Equal(job, before) {
			return job, nil
		}
		if _, err := j.bus.Append(ctx, bus.Write{Topic: bus.Jobs, Key: id, Payload: job, After: sequence}); !errors.Is(err, bus.ErrConflict) {
			return job, err
		}
	}
}
