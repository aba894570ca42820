package jobs

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"google.golang.org/genproto/googleapis/rpc/code"
	"google.golang.org/grpc/codes"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

const (
	// jobTick is how often a running job's progress is stored.
	jobTick = time.Second
	// maxWorkersLost ends a job that may itself be what kills its workers.
	maxWorkersLost = 5
	// maxAttempts ends a job whose peers stay down or busy. The pauses between so many add up to about an hour and a half.
	maxAttempts = 100
)

// work runs one queued job. It returns nil only once the job has ended, so that until then the job stays in the queue.
func (j *jobs) work(ctx context.Context, m bus.Message) error {
	job, err := decode(m)
	if err == nil {
		job, err = j.record(ctx, job)
	}
	if err == nil {
		job, err = j.update(ctx, job, claim)
	}
	if err != nil || hasEnded(job) {
		return err
	}
	a := &attempt{jobs: j, job: job}
	digest, failure := a.run(ctx)
	stopping := ctx.Err() != nil
	// Even a worker that is stopping says so, or it would count as lost.
	job, err = a.updateOwn(context.WithoutCancel(ctx), func(job *optimizerv1.Job) {
		switch problem, retryable := problemOf(ctx, failure); {
		case failure == nil:
			job.ResultDigest = digest
			end(job, optimizerv1.JobState_JOB_STATE_SUCCEEDED, nil)
		case stopping || retryable && job.GetAttempts() < maxAttempts:
			setState(job, optimizerv1.JobState_JOB_STATE_QUEUED, problem)
		default:
			end(job, optimizerv1.JobState_JOB_STATE_FAILED, problem)
		}
	})
	if err != nil || hasEnded(job) {
		return err
	}
	return cmp.Or(failure, errors.New("another worker has taken the job over"))
}

func claim(job *optimizerv1.Job) {
	if job.GetState() == optimizerv1.JobState_JOB_STATE_RUNNING {
		job.WorkersLost++
	}
	if job.GetWorkersLost() >= maxWorkersLost {
		end(job, optimizerv1.JobState_JOB_STATE_FAILED,
			rpc.Warning(reason.WorkersLost.With(job.GetWorkersLost())))
		return
	}
	job.Attempts++
	setState(job, optimizerv1.JobState_JOB_STATE_RUNNING, nil)
}

// problemOf describes a call's error, and says whether another try could succeed.
func problemOf(ctx context.Context, err error) (problem *typev1.Warning, retryable bool) {
	if refusal := rpc.Refusal(err); refusal != nil {
		return refusal, false
	}
	st := rpc.Status(ctx, err)
	busy := st.Code() == codes.ResourceExhausted && len(st.Details()) > 0 // with a time to retry, unlike a message that is too large
	retryable = busy || st.Code() == codes.Unavailable || st.Code() == codes.Canceled
	return &typev1.Warning{Reason: code.Code(st.Code()).String(), Message: st.Message(), Severity: typev1.Severity_SEVERITY_REFUSAL}, retryable
}

// attempt is one worker's try at a job.
type attempt struct {
	*jobs
	job      *optimizerv1.Job // as it was claimed
	progress atomic.Pointer[typev1.Progress]
}

// owns reports whether a job is still this attempt's: nobody has cancelled it, retried it or taken it over.
func (a *attempt) owns(job *optimizerv1.Job) bool {
	return !hasEnded(job) && job.GetAttempts() == a.job.GetAttempts() && job.GetRetries() == a.job.GetRetries()
}

func (a *attempt) updateOwn(ctx context.Context, change func(*optimizerv1.Job)) (*optimizerv1.Job, error) {
	return a.update(ctx, a.job, func(job *optimizerv1.Job) {
		if a.owns(job) {
			change(job)
		}
	})
}

// run makes the job's call, and stores its result under the digest that it returns.
func (a *attempt) run(ctx context.Context) (digest string, err error) {
	changed, stopListening, err := a.bus.Notify(a.job.GetId(), shelfOf(a.job).records)
	if err != nil {
		return "", err
	}
	defer stopListening()
	var reporting sync.WaitGroup
	defer reporting.Wait()
	ctx, abandon := context.WithCancel(ctx)
	defer abandon()
	reporting.Go(func() {
		a.reportProgress(ctx, changed)
		abandon()
	})

	result, err := a.call(ctx, a.job, a.progress.Store)
	if err != nil {
		return "", err
	}
	content, err := newBlob(result)
	if err != nil {
		return "", err
	}
	return content.digest, a.putBlob(ctx, content)
}

// reportProgress stores the progress until ctx ends or the job is no longer this attempt's.
// It passes over errors: a call need not stop because NATS is out of reach for a while.
func (a *attempt) reportProgress(ctx context.Context, changed <-chan struct{}) {
	ticks := time.NewTicker(jobTick)
	defer ticks.Stop()
	for {
		var job *optimizerv1.Job
		var err error
		select {
		case <-ctx.Done():
			return
		case <-changed:
			job, err = a.find(ctx, a.job.GetId(), shelfOf(a.job))
		case <-ticks.C:
			job, err = a.updateOwn(ctx, func(job *optimizerv1.Job) { job.Progress = a.progress.Load() })
		}
		if err == nil && !a.owns(job) {
			return
		}
	}
}
