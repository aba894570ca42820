package app

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"path/filepath"
	"slices"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/examples"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

const demoYard = "demo"

// awaitDemo creates the demonstration yard. It waits for NATS and the peers as long as they are out of reach.
func awaitDemo(ctx context.Context, conn grpc.ClientConnInterface, log *slog.Logger) error {
	policy := retry.Policy{Retryable: retry.Unavailable, First: time.Second / 4, Max: 2 * time.Second}
	err := policy.Do(ctx, func() error {
		err := createDemo(ctx, conn)
		if retry.Unavailable(err) {
			log.Warn("the demo yard cannot be created yet", "error", err)
		}
		return err
	})
	if err == nil || status.Code(err) == codes.AlreadyExists {
		return nil
	}
	return fmt.Errorf("--demo: %w", rpc.AsFault(err))
}

func createDemo(ctx context.Context, conn grpc.ClientConnInterface) error {
	_, err := yardqueuev1.NewLiveYardServiceClient(conn).GetYard(ctx, &yardqueuev1.GetYardRequest{Yard: demoYard})
	if status.Code(err) != codes.NotFound {
		return err
	}
	req := &optimizerv1.RunStudyRequest{}
	open := func(path string) (io.ReadCloser, error) { return examples.Files.Open(filepath.ToSlash(path)) }
	reader := request.Reader{Limits: limits.Default(), Open: open}
	if _, err := reader.Read(request.Files{Request: request.File{Name: "yard/study.yaml"}}, req); err != nil {
		return err
	}
	req.SkipSensitivity = true // it does not bear on the policy
	longest := slices.MaxFunc(req.GetSeasons(), func(a, b *optimizerv1.Season) int { return cmp.Compare(a.GetShare(), b.GetShare()) })
	req.Seasons = []*optimizerv1.Season{longest} // a live yard takes only that one's policy
	study, err := rpc.Await(ctx, optimizerv1.NewOptimizerServiceClient(conn).RunStudy, req, nil)
	if err != nil {
		return err
	}
	_, err = optimizerv1.NewAdviceServiceClient(conn).AdoptPolicy(ctx,
		&optimizerv1.AdoptPolicyRequest{Yard: demoYard, Result: &optimizerv1.AdoptPolicyRequest_Study{Study: study}})
	return err
}
