package optimizer_test

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/anypb"
	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/testkit/rpctest"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	quarryv1 "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/optimizer"
)

// callJobs returns JobService on the rig's store, with no worker.
func (r *jobRig) callJobs() optimizerv1.JobServiceClient {
	return optimizerv1.NewJobServiceClient(rpctest.Serve(r.t, optimizer.NewCallJobs(limits.Default(), r.peers, r.bus)))
}

func submission(t *testing.T, id string, request proto.Message) *optimizerv1.SubmitJobRequest {
	t.Helper()
	packed, err := anypb.New(request)
	if err != nil {
		t.Fatal(err)
	}
	return &optimizerv1.SubmitJobRequest{Id: id, Request: packed}
}

func fit() proto.Message {
	req := &yardqueuev1.FitArrivalsRequest{}
	for _, second := range []int64{3000, 6000, 10_000} {
		req.Log = append(req.Log, &yardqueuev1.Arrival{Time: &timestamppb.Timestamp{Seconds: second}})
	}
	return req
}

func TestAJobIsRetriedOnlyAfterAFailureOrACancel(t *testing.T) {
	r := newJobRig(t, limits.Default())
	jobs := r.callJobs()
	retry := func(want int32) {
		t.Helper()
		for range 2 {
			if job, err := jobs.RetryJob(t.Context(), &optimizerv1.RetryJobRequest{Id: "job"}); err != nil || job.GetRetries() != want {
				t.Fatalf("job %v, %v; want %d retries", job, err, want)
			}
		}
	}
	cancel := func() {
		t.Helper()
		if _, err := jobs.CancelJob(t.Context(), &optimizerv1.CancelJobRequest{Id: "job"}); err != nil {
			t.Fatal(err)
		}
	}
	r.mustSubmit("job")
	cancel() // while its first message is still in the queue
	retry(1)
	r.startWorker(r.bus)
	<-r.started
	r.outcomes <- status.Error(codes.DeadlineExceeded, "too slow")
	r.ended("job", optimizerv1.JobState_JOB_STATE_FAILED)
	retry(2)
	running := <-r.started
	cancel()
	retry(3)
	<-running.Done()
	<-r.started
	r.outcomes <- nil
	job := r.ended("job", optimizerv1.JobState_JOB_STATE_SUCCEEDED)
	if job.GetAttempts() != 1 || job.GetWorkersLost() != 0 || job.GetProblem() != nil {
		t.Errorf("job %v, want one clean attempt", job)
	}
	retry(3)
}

func TestBothServicesShareStudiesAndIDs(t *testing.T) {
	r := newJobRig(t, limits.Default())
	jobs := r.callJobs()
	study, err := r.SubmitStudy(t.Context(), &optimizerv1.SubmitStudyRequest{Study: newStudy(t)})
	if err != nil {
		t.Fatal(err)
	}
	id := study.GetJob().GetId()
	same, err := jobs.SubmitJob(t.Context(), submission(t, "", newStudy(t)))
	if err != nil || same.GetId() != id || !proto.Equal(same.GetCreateTime(), study.GetJob().GetCreateTime()) {
		t.Errorf("the same study is the job %v, %v", same, err)
	}
	if _, err := jobs.SubmitJob(t.Context(), submission(t, id, fit())); status.Code(err) != codes.AlreadyExists {
		t.Errorf("a fit under a study's id: %v", err)
	}
	if _, err := jobs.SubmitJob(t.Context(), submission(t, "fit", fit())); err != nil {
		t.Fatal(err)
	}
	if _, err := r.submit("fit", ""); status.Code(err) != codes.AlreadyExists {
		t.Errorf("a study under a fit's id: %v", err)
	}
	if _, err := r.GetStudyJob(t.Context(), &optimizerv1.GetStudyJobRequest{Id: "fit"}); status.Code(err) != codes.NotFound {
		t.Errorf("the fit as a study: %v", err)
	}
	if queued, err := r.bus.Keys(t.Context(), live.JobQueue); err != nil || fmt.Sprint(queued) != "["+id+"]" {
		t.Errorf("the queue of the first release has %q, %v", queued, err)
	}
}

func TestOnlyAValidRequestOfAModelBecomesAJob(t *testing.T) {
	jobs := newJobRig(t, limits.Default()).callJobs()
	private := submission(t, "", fit())
	private.Private = true
	bomb := submission(t, "", &optimizerv1.RunStudyRequest{})
	bomb.Request.TypeUrl = "/hirka.yardqueue.v1.FitArrivalsRequest"
	bomb.Request.Value = []byte(strings.Repeat("\x0a\x00", 6<<20)) // so many empty arrivals
	for want, req := range map[string]*optimizerv1.SubmitJobRequest{
		"DeleteYardRequest\" is not the request of a model": submission(t, "", &yardqueuev1.DeleteYardRequest{Yard: "north"}),
		"GetJobRequest\" is not the request of a model":     submission(t, "", &optimizerv1.GetJobRequest{Id: "a"}),
		"request.":          submission(t, "", &quarryv1.AssignTripsRequest{}),
		"cannot be private": private,
		"decoded_bytes":     bomb,
	} {
		if _, err := jobs.SubmitJob(t.Context(), req); !strings.Contains(fmt.Sprint(rpc.AsFault(err)), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestJobsAreListedLatestFirstInFullPagesThatANewJobDoesNotShift(t *testing.T) {
	r := newJobRig(t, limits.Default())
	jobs := r.callJobs()
	for i, id := range []string{"b", "e", "a", "d", "c", "f"} {
		request := []proto.Message{newStudy(t), fit()}[i%2]
		if _, err := jobs.SubmitJob(t.Context(), submission(t, id, request)); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := jobs.CancelJob(t.Context(), &optimizerv1.CancelJobRequest{Id: "c"}); err != nil {
		t.Fatal(err)
	}
	var listed []string
	req := &optimizerv1.ListJobsRequest{PageSize: 2, State: optimizerv1.JobState_JOB_STATE_QUEUED}
	for len(listed) == 0 || req.GetPageToken() != "" {
		page, err := jobs.ListJobs(t.Context(), req)
		if err != nil {
			t.Fatal(err)
		}
		for _, job := range page.GetJobs() {
			listed = append(listed, job.GetId())
		}
		listed = append(listed, "|")
		req.PageToken = page.GetNextPageToken()
		r.mustSubmit(fmt.Sprint("new-", len(listed)))
	}
	if got := strings.Join(listed, " "); got != "f d | a e | b |" {
		t.Errorf("pages %s", got)
	}
	// The first release's token was the id of the page's first job.
	page, err := r.ListStudyJobs(t.Context(), &optimizerv1.ListStudyJobsRequest{PageSize: 1, PageToken: "b"})
	if err != nil || page.GetJobs()[0].GetId() != "b" {
		t.Errorf("an old token gives %v, %v", page, err)
	}
}

func TestAStudyJobsFieldsHaveTheNumbersAndTypesOfAJobs(t *testing.T) {
	older := (&optimizerv1.StudyJob{}).ProtoReflect().Descriptor().Fields()
	newer := (&optimizerv1.Job{}).ProtoReflect().Descriptor().Fields()
	for i := range older.Len() {
		field := older.Get(i)
		twin := newer.ByNumber(field.Number())
		name := strings.Replace(string(field.Name()), "study_", "request_", 1)
		if twin == nil || string(twin.Name()) != name || twin.Kind() != field.Kind() || twin.Message() != field.Message() {
			t.Errorf("Job has no twin of %s", field.Name())
		}
	}
}
