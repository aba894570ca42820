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

// shelf is where jobs are recorded and queued.
//
// An optimizer of the first release may share the store. It takes all that it finds in its streams for studies
// that anyone may see. So only those are kept there, as StudyJob, and all others on a shelf that it does not know.
type shelf struct{ records, queue bus.Topic }

var (
	studies = shelf{live.Jobs, live.JobQueue}
	calls   = shelf{live.CallJobs, live.CallQueue}
)

const runStudy = optimizerv1.OptimizerService_RunStudy_FullMethodName

func isSharedStudy(job *optimizerv1.Job) bool {
	return job.GetMethod() == runStudy && !job.GetPrivate()
}

func shelfOf(job *optimizerv1.Job) shelf {
	if isSharedStudy(job) {
		return studies
	}
	return calls
}

// asStudyJob returns a shared study's job in its older form, whose fields have the same numbers. Nil stays nil.
func asStudyJob(job *optimizerv1.Job) *optimizerv1.StudyJob {
	if job == nil {
		return nil
	}
	job = proto.CloneOf(job)
	job.Method = ""
	study := &optimizerv1.StudyJob{}
	transcode(job, study)
	return study
}

// transcode cannot fail, since the two forms agree, and every text in a job has been through protobuf before.
func transcode(from, to proto.Message) {
	data, _ := proto.Marshal(from)
	_ = proto.Unmarshal(data, to)
}

// stored returns a job in the form of its shelf.
func stored(job *optimizerv1.Job) proto.Message {
	if isSharedStudy(job) {
		return asStudyJob(job)
	}
	return job
}

// decode reads a job in either form.
func decode(m bus.Message) (*optimizerv1.Job, error) {
	job := &optimizerv1.Job{}
	if m.Attribute("type") == string(proto.MessageName(job)) {
		return job, m.Decode(job)
	}
	study := &optimizerv1.StudyJob{}
	err := m.Decode(study)
	transcode(study, job)
	job.Method = runStudy
	return job, err
}

func hasEnded(job *optimizerv1.Job) bool { return job.GetEndTime() != nil }

func setState(job *optimizerv1.Job, state optimizerv1.JobState, problem *typev1.Warning) {
	job.State = state
	job.Problem = problem
	job.Progress = nil
}

func end(job *optimizerv1.Job, state optimizerv1.JobState, problem *typev1.Warning) {
	setState(job, state, problem)
	job.EndTime = timestamppb.Now()
}

func notFound(id string) error { return status.Errorf(codes.NotFound, "no job has the id %q", id) }

// read returns a shelf's job and the sequence of its record, or nil and 0.
func (j *jobs) read(ctx context.Context, s shelf, id string) (*optimizerv1.Job, uint64, error) {
	m, err := j.bus.Last(ctx, s.records, id, nil)
	if err != nil || m.Sequence == 0 {
		return nil, 0, err
	}
	job, err := decode(m)
	return job, m.Sequence, err
}

// find returns the job that has an id on any of the shelves, or nil.
func (j *jobs) find(ctx context.Context, id string, shelves ...shelf) (*optimizerv1.Job, error) {
	for _, s := range shelves {
		if job, _, err := j.read(ctx, s, id); job != nil || err != nil {
			return job, err
		}
	}
	return nil, nil
}

// all returns every job on the shelves.
func (j *jobs) all(ctx context.Context, shelves ...shelf) ([]*optimizerv1.Job, error) {
	var found []*optimizerv1.Job
	for _, s := range shelves {
		ids, err := j.bus.Keys(ctx, s.records)
		if err != nil {
			return nil, err
		}
		for _, id := range ids {
			job, err := j.find(ctx, id, s)
			if err != nil {
				return nil, err
			}
			if job != nil { // it may just have expired
				found = append(found, job)
			}
		}
	}
	return found, nil
}

// record stores a new job unless its id is taken on its shelf, and returns the job that has the id.
func (j *jobs) record(ctx context.Context, job *optimizerv1.Job) (*optimizerv1.Job, error) {
	s := shelfOf(job)
	if err := j.bus.PutIfAbsent(ctx, s.records, job.GetId(), stored(job)); err != nil {
		return nil, err
	}
	holder, err := j.find(ctx, job.GetId(), s)
	if err == nil && holder == nil {
		err = notFound(job.GetId())
	}
	return holder, err
}

// rewrite changes a job that has been read before, and returns it as it stands afterwards.
func (j *jobs) rewrite(ctx context.Context, known *optimizerv1.Job, change func(*optimizerv1.Job)) (job *optimizerv1.Job, err error) {
	s := shelfOf(known)
	err = bus.CompareAndSet(ctx, func(bool) error {
		before, sequence, err := j.read(ctx, s, known.GetId())
		if err != nil {
			return err
		}
		if before == nil || fingerprint(before) != fingerprint(known) { // it was deleted, and its id may be another's now
			return notFound(known.GetId())
		}
		job = proto.CloneOf(before)
		change(job)
		if proto.Equal(job, before) {
			return nil
		}
		_, err = j.bus.Append(ctx, bus.Write{Topic: s.records, Key: job.GetId(), Payload: stored(job), After: sequence})
		return err
	})
	return job, err
}

// update is [jobs.rewrite] for a job that has not ended. It leaves any other as it is.
func (j *jobs) update(ctx context.Context, known *optimizerv1.Job, change func(*optimizerv1.Job)) (*optimizerv1.Job, error) {
	return j.rewrite(ctx, known, func(job *optimizerv1.Job) {
		if !hasEnded(job) {
			change(job)
		}
	})
}

// remove takes a job out of its queue first, from which a worker would record it again.
func (j *jobs) remove(ctx context.Context, job *optimizerv1.Job) error {
	s := shelfOf(job)
	if err := j.bus.Withdraw(ctx, s.queue, job.GetId()); err != nil {
		return err
	}
	return j.bus.Purge(ctx, s.records, job.GetId())
}
