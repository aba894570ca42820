package optimizer_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	"github.com/hirka-rail/hirka/services/optimizer"
)

// heldStudies is an optimizer whose studies end when and as a test says.
type heldStudies struct {
	optimizerv1.UnimplementedOptimizerServiceServer
	started  chan context.Context
	outcomes chan error
}

// largeName makes a result that takes several messages to store.
var largeName = strings.Repeat("large ", 300_000)

func (h heldStudies) RunStudy(_ *studyRequest, stream grpc.ServerStreamingServer[optimizerv1.RunStudyResponse]) error {
	h.started <- stream.Context()
	select {
	case <-stream.Context().Done():
		return stream.Context().Err()
	case err := <-h.outcomes:
		if err != nil {
			return err
		}
	}
	return stream.Send(&optimizerv1.RunStudyResponse{Update: &optimizerv1.RunStudyResponse_Result{Result: &optimizerv1.StudyResult{Name: largeName}}})
}

type jobRig struct {
	optimizerv1.StudyJobServiceClient
	heldStudies
	t     *testing.T
	bus   *bus.Bus
	peers grpc.ClientConnInterface
}

// newJobRig takes calls, and has no worker until one is started.
func newJobRig(t *testing.T, l limits.Set) *jobRig {
	t.Helper()
	r := &jobRig{t: t, bus: bustest.Start(t), heldStudies: heldStudies{started: make(chan context.Context, 8), outcomes: make(chan error, 8)}}
	r.peers = rpctest.Serve(t, rpc.Service{Desc: &optimizerv1.OptimizerService_ServiceDesc, Impl: r.heldStudies})
	front := optimizer.NewJobs(l, r.peers, r.bus)
	front.Run = nil
	r.StudyJobServiceClient = optimizerv1.NewStudyJobServiceClient(rpctest.Serve(t, front))
	return r
}

func (r *jobRig) startWorker(b *bus.Bus) (stop func()) {
	ctx, cancel := context.WithCancel(r.t.Context())
	var running sync.WaitGroup
	running.Go(func() { optimizer.NewJobs(limits.Default(), r.peers, b).Run(ctx) })
	stop = func() { cancel(); running.Wait() }
	r.t.Cleanup(stop)
	return stop
}

func (r *jobRig) submit(id, name string) (*optimizerv1.StudyJob, error) {
	study := newStudy(r.t)
	study.Name = name
	res, err := r.SubmitStudy(r.t.Context(), &optimizerv1.SubmitStudyRequest{Id: id, Study: study})
	return res.GetJob(), err
}

func (r *jobRig) mustSubmit(id string) {
	if _, err := r.submit(id, ""); err != nil {
		r.t.Fatal(err)
	}
}

// ended watches a job to its end, which must be in the state given.
func (r *jobRig) ended(id string, want optimizerv1.JobState) (job *optimizerv1.StudyJob) {
	r.t.Helper()
	stream, err := r.WatchStudyJob(r.t.Context(), &optimizerv1.WatchStudyJobRequest{Id: id})
	for err == nil {
		var res *optimizerv1.WatchStudyJobResponse
		if res, err = stream.Recv(); err == nil {
			job = res.GetJob()
		}
	}
	if !errors.Is(err, io.EOF) || job.GetState() != want {
		r.t.Fatalf("job %v, %v; want %v", job, err, want)
	}
	return job
}

func TestRepeatedSubmitsAreOneJobWithItsWholeResult(t *testing.T) {
	r := newJobRig(t, limits.Default())
	r.startWorker(r.bus)
	r.startWorker(bustest.Join(t, r.bus))
	ids := make(chan string, 6)
	for range cap(ids) {
		go func() {
			job, err := r.submit("", "one")
			if err != nil {
				t.Error(err)
			}
			ids <- job.GetId()
		}()
	}
	id := <-ids
	for range cap(ids) - 1 {
		if other := <-ids; other != id {
			t.Errorf("jobs %s and %s", id, other)
		}
	}
	if _, err := r.GetStudyResult(t.Context(), &optimizerv1.GetStudyResultRequest{Id: id}); causeOf(rpc.AsFault(err)) != "NO_RESULT" {
		t.Errorf("an early fetch: %v", err)
	}
	r.outcomes <- nil
	r.ended(id, optimizerv1.JobState_JOB_STATE_SUCCEEDED)
	if again, err := r.submit("", "one"); again.GetAttempts() != 1 || again.GetState() != optimizerv1.JobState_JOB_STATE_SUCCEEDED || len(r.started) != 1 {
		t.Errorf("a late repeat gave %v, %v, after %d runs", again, err, len(r.started))
	}
	if res, err := r.GetStudyResult(t.Context(), &optimizerv1.GetStudyResultRequest{Id: id}); res.GetResult().GetName() != largeName {
		t.Errorf("the result has %d bytes of name, %v", len(res.GetResult().GetName()), err)
	}
	if _, err := r.submit(id, "another"); status.Code(err) != codes.AlreadyExists {
		t.Errorf("another study under the id: %v", err)
	}
}

func TestJobOutlivesAWorkerThatStopsAPeerThatIsBusyAndAWorkerThatDies(t *testing.T) {
	r := newJobRig(t, limits.Default())
	r.mustSubmit("job")
	stop := r.startWorker(r.bus)
	study := <-r.started
	stop()
	<-study.Done()

	doomed := bustest.Join(t, r.bus)
	stop = r.startWorker(doomed)
	r.outcomes <- fault.Busy(1, "humpsim is busy")
	<-r.started
	study = <-r.started
	doomed.JetStream().Conn().Close() // it can tell nobody anything from here on
	stop()
	<-study.Done()

	r.startWorker(r.bus)
	r.outcomes <- nil
	if job := r.ended("job", optimizerv1.JobState_JOB_STATE_SUCCEEDED); job.GetAttempts() != 4 || job.GetWorkersLost() != 1 || job.GetProblem() != nil {
		t.Errorf("job %v, want 4 attempts and 1 worker lost", job)
	}
}

func TestCancelStopsARunningJobAndSkipsAQueuedOne(t *testing.T) {
	r := newJobRig(t, limits.Default())
	for _, id := range []string{"running", "queued", "refused"} {
		r.mustSubmit(id)
	}
	r.startWorker(r.bus)
	study := <-r.started
	for _, id := range []string{"queued", "running"} {
		if _, err := r.CancelStudyJob(t.Context(), &optimizerv1.CancelStudyJobRequest{Id: id}); err != nil {
			t.Fatal(err)
		}
	}
	<-study.Done()
	<-r.started
	r.outcomes <- &fault.ImpossibleError{Notice: fault.Notice{Reason: "HUMP_OVERLOADED", Message: "hump faster"}}
	if job := r.ended("refused", optimizerv1.JobState_JOB_STATE_FAILED); job.GetProblem().GetReason() != "HUMP_OVERLOADED" {
		t.Errorf("job %v", job)
	}
	r.ended("running", optimizerv1.JobState_JOB_STATE_CANCELLED)
	if job := r.ended("queued", optimizerv1.JobState_JOB_STATE_CANCELLED); job.GetAttempts() != 0 {
		t.Errorf("job %v was started", job)
	}
}

func TestQueueIsBoundedAndListedInPages(t *testing.T) {
	l := limits.Default()
	l.QueuedJobs.Max = 3
	r := newJobRig(t, l)
	for _, id := range []string{"b", "c", "a", "a"} {
		r.mustSubmit(id)
	}
	if _, err := r.submit("d", ""); status.Code(err) != codes.ResourceExhausted || !strings.Contains(err.Error(), "queued_jobs") {
		t.Errorf("a fourth job: %v", err)
	}
	if _, err := r.GetStudyJob(t.Context(), &optimizerv1.GetStudyJobRequest{Id: "d"}); status.Code(err) != codes.NotFound {
		t.Errorf("the refused job: %v", err)
	}
	var listed []string
	for req := (&optimizerv1.ListStudyJobsRequest{PageSize: 2}); len(listed) == 0 || req.GetPageToken() != ""; {
		page, err := r.ListStudyJobs(t.Context(), req)
		if err != nil {
			t.Fatal(err)
		}
		for _, job := range page.GetJobs() {
			listed = append(listed, job.GetId())
		}
		listed, req.PageToken = append(listed, "|"), page.GetNextPageToken()
	}
	if got := strings.Join(listed, " "); got != "a b | c |" {
		t.Errorf("pages %s", got)
	}
}

func TestAFullStoreFailsAJobOnceAndDeletingJobsFreesIt(t *testing.T) {
	r := newJobRig(t, limits.Default())
	blobs, err := r.bus.JetStream().Stream(t.Context(), live.Blobs.Stream)
	if err != nil {
		t.Fatal(err)
	}
	config := blobs.CachedInfo().Config
	config.MaxBytes = int64(len(largeName)) / 4
	if _, err := r.bus.JetStream().UpdateStream(t.Context(), config); err != nil {
		t.Fatal(err)
	}
	r.mustSubmit("a")
	r.mustSubmit("b") // the same study
	remove := func(id string) (keys int, err error) {
		_, err = r.DeleteStudyJob(t.Context(), &optimizerv1.DeleteStudyJobRequest{Id: id})
		left, _ := r.bus.Keys(t.Context(), live.Blobs)
		return len(left), err
	}
	if _, err := remove("a"); status.Code(err) != codes.FailedPrecondition {
		t.Errorf("deleting a queued job gave %v", err)
	}
	r.outcomes <- nil
	r.outcomes <- nil
	r.startWorker(r.bus)
	for i, id := range []string{"a", "b"} {
		job := r.ended(id, optimizerv1.JobState_JOB_STATE_FAILED)
		if job.GetProblem().GetReason() != "STORE_FULL" || job.GetAttempts() != 1 {
			t.Errorf("got %v", job)
		}
		if keys, err := remove(id); err != nil || keys != 1-i {
			t.Errorf("deleting %s left %d blobs: %v", id, keys, err)
		}
	}
	if _, err := remove("a"); status.Code(err) != codes.NotFound {
		t.Errorf("deleting a job twice gave %v", err)
	}
}

func TestAJobWhosePeersStayBusyEnds(t *testing.T) {
	const lastAttempt = 100
	r := newJobRig(t, limits.Default())
	r.mustSubmit("job")
	_, err := bus.Update(t.Context(), r.bus, live.Jobs, "job", func(job *optimizerv1.StudyJob, _ bool) (bool, error) {
		job.Attempts = lastAttempt - 1
		return true, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	r.outcomes <- fault.Busy(1, "humpsim is busy")
	r.startWorker(r.bus)
	if job := r.ended("job", optimizerv1.JobState_JOB_STATE_FAILED); job.GetAttempts() != lastAttempt {
		t.Errorf("got %v", job)
	}
}
