package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// submit returns the job of a request. The caller has filled in the job's method, and may have its id and privacy.
func (j *jobs) submit(ctx context.Context, job *optimizerv1.Job, request proto.Message) (*optimizerv1.Job, error) {
	content, err := newBlob(request)
	if err != nil {
		return nil, err
	}
	job.Owner = access.CallerOf(ctx).Origin()
	if job.GetPrivate() && job.GetOwner() == "" {
		return nil, reason.NoOwner.Refuse()
	}
	if named, ok := request.(interface{ GetName() string }); ok {
		job.Name = named.GetName()
	}
	job.State = optimizerv1.JobState_JOB_STATE_QUEUED
	job.CreateTime = timestamppb.Now()
	job.RequestDigest = content.digest
	job.Id = cmp.Or(job.GetId(), fingerprint(job))

	holder, err := j.find(ctx, job.GetId(), studies, calls)
	if err == nil && holder == nil {
		holder, err = j.create(ctx, job, content)
	}
	if err != nil {
		return nil, err
	}
	if fingerprint(holder) != fingerprint(job) {
		return nil, status.Errorf(codes.AlreadyExists, "another job has the id %q; give a new id, or none", job.GetId())
	}
	return holder, nil
}

// fingerprint is the same for a job and its repeats. That of a shared study is the one that the first release gave it.
func fingerprint(job *optimizerv1.Job) string {
	if isSharedStudy(job) {
		return job.GetRequestDigest()
	}
	privateTo := ""
	if job.GetPrivate() {
		privateTo = job.GetOwner()
	}
	return bus.Token(fmt.Sprintf("%s %s %q", job.GetMethod(), job.GetRequestDigest(), privateTo))
}

// create returns the job that has the id afterwards, which is another if that came first.
//
// It queues a job before it records it. The queued message is the record too, so a worker can finish a
// submit that died in between, and no record is ever left with nothing in the queue.
func (j *jobs) create(ctx context.Context, job *optimizerv1.Job, request blob) (*optimizerv1.Job, error) {
	if err := j.checkRoom(ctx); err != nil {
		return nil, err
	}
	if err := j.putBlob(ctx, request); err != nil {
		return nil, err
	}
	if err := j.enqueue(ctx, job); err != nil {
		return nil, err
	}
	recorded, err := j.record(ctx, job)
	if err != nil {
		return nil, err
	}
	// Two jobs on different shelves may have taken the id at once. At least one then sees the other here, and gives way.
	other := studies
	if isSharedStudy(job) {
		other = calls
	}
	rival, err := j.find(ctx, job.GetId(), other)
	if err != nil || rival == nil {
		return recorded, err
	}
	return rival, j.remove(ctx, recorded)
}

func (j *jobs) checkRoom(ctx context.Context) error {
	var waiting int64
	for _, s := range []shelf{studies, calls} {
		ids, err := j.bus.Keys(ctx, s.queue)
		if err != nil {
			return err
		}
		waiting += int64(len(ids))
	}
	if waiting >= j.queued.Max {
		return fault.Busy(time.Minute, "the limit %s of %d is reached", j.queued.Name, j.queued.Max)
	}
	return nil
}

// enqueue puts a job in its queue, unless it is there.
func (j *jobs) enqueue(ctx context.Context, job *optimizerv1.Job) error {
	_, err := j.bus.Append(ctx, bus.Write{Topic: shelfOf(job).queue, Key: job.GetId(), Payload: stored(job)})
	if errors.Is(err, bus.ErrConflict) {
		return nil
	}
	return err
}

func canBeRetried(job *optimizerv1.Job) bool {
	return hasEnded(job) && job.GetState() != optimizerv1.JobState_JOB_STATE_SUCCEEDED
}

// retry records a job as queued before it queues it, since a worker drops the message of a job that has ended.
// A retry that dies in between gets no answer, and its repeat finishes it.
func (j *jobs) retry(ctx context.Context, id string) (*optimizerv1.Job, error) {
	job, err := j.get(ctx, id)
	if err == nil && canBeRetried(job) {
		job, err = j.reopen(ctx, job)
	}
	if err != nil || hasEnded(job) {
		return job, err
	}
	return job, j.enqueue(ctx, job)
}

func (j *jobs) reopen(ctx context.Context, ended *optimizerv1.Job) (*optimizerv1.Job, error) {
	if err := j.checkRoom(ctx); err != nil {
		return nil, err
	}
	// Its old message may still be in the queue, with a worker that is about to drop it.
	if err := j.bus.Withdraw(ctx, shelfOf(ended).queue, ended.GetId()); err != nil {
		return nil, err
	}
	return j.rewrite(ctx, ended, func(job *optimizerv1.Job) {
		if canBeRetried(job) {
			setState(job, optimizerv1.JobState_JOB_STATE_QUEUED, nil)
			job.EndTime = nil
			job.Attempts = 0
			job.WorkersLost = 0
			job.Retries++
		}
	})
}
