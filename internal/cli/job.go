package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/present/job"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
	pb "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// newJobCommand returns `hirka job`, whose verbs call a running server.
func newJobCommand(l *limits.Set) *cobra.Command {
	cmd := newGroup("job", "Run a command's call on a server, as a job that outlasts the connection")
	cmd.Example = "  hirka job submit study yard/study.yaml --id east\n  hirka job watch east\n  hirka job fetch east --report east.html"
	cmd.AddCommand(
		newSubmitCommand(l), newJobListCommand(l), newJobWatchCommand(l), newFetchCommand(l), newJobDeleteCommand(l),
		newJobChangeCommand(l, "cancel", "Stop a job", func(ctx context.Context, jobs pb.JobServiceClient, id string) (*pb.Job, error) {
			return jobs.CancelJob(ctx, &pb.CancelJobRequest{Id: id})
		}),
		newJobChangeCommand(l, "retry", "Run a job again that failed or was cancelled",
			func(ctx context.Context, jobs pb.JobServiceClient, id string) (*pb.Job, error) {
				return jobs.RetryJob(ctx, &pb.RetryJobRequest{Id: id})
			}),
	)
	return cmd
}

// newJobVerb returns a command about the job that its argument names.
func newJobVerb(l *limits.Set, verb, summary string) (*cobra.Command, *liveCommand) {
	cmd := &cobra.Command{Use: verb + " ID", Short: summary, Args: oneArgument("ID")}
	return cmd, newLiveCommand(cmd, l, false)
}

func newJobChangeCommand(
	l *limits.Set, verb, summary string, change func(context.Context, pb.JobServiceClient, string) (*pb.Job, error),
) *cobra.Command {
	cmd, c := newJobVerb(l, verb, summary)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return ask(c, cmd, job.One, func(ctx context.Context, conn grpc.ClientConnInterface) (*pb.Job, error) {
			return change(ctx, pb.NewJobServiceClient(conn), args[0])
		})
	}
	return cmd
}

func newJobDeleteCommand(l *limits.Set) *cobra.Command {
	cmd, c := newJobVerb(l, "delete", "Delete a job that has ended, with its result")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return ask(c, cmd, job.Deleted, func(ctx context.Context, conn grpc.ClientConnInterface) (*pb.DeleteJobResponse, error) {
			return pb.NewJobServiceClient(conn).DeleteJob(ctx, &pb.DeleteJobRequest{Id: args[0]})
		})
	}
	return cmd
}

func newJobListCommand(l *limits.Set) *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: "List a server's jobs, the latest first", Args: cobra.NoArgs}
	c := newLiveCommand(cmd, l, false)
	req := &pb.ListJobsRequest{}
	cmd.Flags().Int32Var(&req.PageSize, "last", 20, "list the last `N`, up to 500")
	cmd.Flags().BoolVar(&req.Mine, "mine", false, "list only your own")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		return ask(c, cmd, job.List, func(ctx context.Context, conn grpc.ClientConnInterface) (*pb.ListJobsResponse, error) {
			return pb.NewJobServiceClient(conn).ListJobs(ctx, req)
		})
	}
	return cmd
}

// jobWatch prints a job's changes.
type jobWatch struct {
	*liveCommand
	out io.Writer
	// job is as it was last seen, and line what was last printed.
	job  *pb.Job
	line string
}

func newJobWatchCommand(l *limits.Set) *cobra.Command {
	cmd, c := newJobVerb(l, "watch", "Print a job's changes until it ends, and exit with 0 only if it succeeds")
	cmd.Flags().Lookup("json").Usage = "print each change as one line of JSON"
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		w := &jobWatch{liveCommand: c, out: cmd.OutOrStdout()}
		// Once it has reached the server, it outlasts the server's absences, as the job does.
		policy := retry.Policy{
			Retryable: func(err error) bool { return w.job != nil && isRetryable(err) },
			First:     time.Second / 4, Max: time.Second,
		}
		err := c.with(cmd, func(ctx context.Context, conn grpc.ClientConnInterface) error {
			return policy.Do(ctx, func() error { return w.watch(ctx, conn, args[0]) })
		})
		if err == nil && w.job.GetState() != pb.JobState_JOB_STATE_SUCCEEDED {
			return fmt.Errorf("the job %s did not succeed", args[0])
		}
		return err
	}
	return cmd
}

func (w *jobWatch) watch(ctx context.Context, conn grpc.ClientConnInterface, id string) error {
	stream, err := pb.NewJobServiceClient(conn).WatchJob(ctx, &pb.WatchJobRequest{Id: id})
	for err == nil {
		var res *pb.WatchJobResponse
		if res, err = stream.Recv(); err == nil {
			w.job = res.GetJob()
			err = w.printChange()
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (w *jobWatch) printChange() (err error) {
	line := report.Printable(job.Line(w.language, w.job))
	if w.json {
		line, err = jsonLine(w.job)
	}
	if err != nil || line == w.line {
		return err
	}
	w.line = line
	_, err = fmt.Fprintln(w.out, line)
	return err
}
