package cli

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"path/filepath"
	"time"

	"github.com/spf13/pflag"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/examples"
	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/rpc"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// liveFlags are the flags of `hirka serve` that say where live yards are kept.
type liveFlags struct {
	bus  bus.Config
	demo bool
}

func (f *liveFlags) addFlags(flags *pflag.FlagSet) {
	flags.StringVar(&f.bus.Dir, "data", "", "keep live yards in the folder `DIR`, with an embedded NATS server (default: they last until the server stops)")
	flags.StringVar(&f.bus.Listen, "nats-listen", "", "let other processes reach the embedded NATS server at `ADDR`; with no host, on loopback")
	addNATSFlags(flags, &f.bus, "keep live yards in the NATS server or cluster at `URL`, several joined by commas, instead of an embedded one")
	flags.IntVar(&f.bus.Replicas, "nats-replicas", 1, "with --nats, create each stream with `N` copies, 1 to 5")
	flags.BoolVar(&f.demo, "demo", false, "create the yard \"demo\" from the example study, if it is absent")
}

func addNATSFlags(flags *pflag.FlagSet, c *bus.Config, usage string) {
	flags.StringVar(&c.URL, "nats", "", usage)
	flags.StringVar(&c.Credentials, "nats-creds", "", "with --nats, the user's credentials `FILE`")
	flags.StringVar(&c.SecretFile, "nats-secret-file", "", "with --nats, the `FILE` of a token, or of USER:PASSWORD")
	flags.StringVar(&c.CA, "nats-ca", "", "with --nats, the `FILE` of the authority that signed the server's certificate")
	flags.StringVar(&c.Certificate, "nats-cert", "", "with --nats, the `FILE` of a client certificate")
	flags.StringVar(&c.Key, "nats-key", "", "with --nats, the `FILE` of that certificate's key")
}

// open returns the process's NATS. Services that are run by name have none unless a flag asks for it.
func (f *liveFlags) open(ctx context.Context, names []string, d *doors, log *slog.Logger) (*bus.Bus, error) {
	c := f.bus
	c.Guard = d.guard
	if err := d.check("nats-listen", c.Listen); err != nil {
		return nil, err
	}
	outside, embedded := c.URL != "", c.Dir != "" || c.Listen != ""
	switch {
	case outside && embedded:
		return nil, fault.Invalid("", "--nats names an outside server, and --data and --nats-listen are for an embedded one; give one or the other")
	case c.Replicas < 1 || c.Replicas > 5:
		return nil, fault.Invalid("", "--nats-replicas %d: must be from 1 to 5", c.Replicas)
	case !outside && (c.Replicas > 1 || c.Credentials+c.SecretFile+c.CA+c.Certificate+c.Key != ""):
		return nil, fault.Invalid("", "--nats-replicas, --nats-creds, --nats-secret-file, --nats-ca, --nats-cert and --nats-key need --nats URL")
	case !outside && !embedded && len(names) > 0:
		return nil, nil
	case !outside && c.Dir == "":
		log.Warn("live yards will be lost when the server stops; give --data DIR to keep them")
	}
	b, err := bus.Open(ctx, c, log)
	if err == nil {
		// An outside server that is up is in use by the first call. One that is not holds up the start no longer.
		soon, cancel := context.WithTimeout(ctx, 3*time.Second)
		defer cancel()
		_ = b.Await(soon)
	}
	return b, err
}

const demoYard = "demo"

// createDemo waits for NATS and the peers as long as they are out of reach.
func (f *liveFlags) createDemo(ctx context.Context, conn grpc.ClientConnInterface, log *slog.Logger) error {
	for f.demo {
		err := createDemo(ctx, conn)
		if code := status.Code(err); code == codes.OK || code == codes.AlreadyExists {
			break
		} else if code != codes.Unavailable {
			return fmt.Errorf("--demo: %w", rpc.AsFault(err))
		}
		log.Warn("the demo yard cannot be created yet", "error", err)
		if !bus.Pause(ctx, time.Second) {
			return ctx.Err()
		}
	}
	return nil
}

func createDemo(ctx context.Context, conn grpc.ClientConnInterface) error {
	_, err := yardqueuev1.NewLiveYardServiceClient(conn).GetYard(ctx, &yardqueuev1.GetYardRequest{Yard: demoYard})
	if status.Code(err) != codes.NotFound {
		return err
	}
	req := &optimizerv1.RunStudyRequest{}
	reader := request.Reader{Limits: limits.Default(), Open: func(path string) (io.ReadCloser, error) { return examples.Files.Open(filepath.ToSlash(path)) }}
	if _, err := reader.Read(request.Files{Request: request.File{Name: "yard/study.yaml"}}, req); err != nil {
		return err
	}
	req.SkipSensitivity = true // it does not bear on the policy
	study, err := rpc.Await(ctx, optimizerv1.NewOptimizerServiceClient(conn).RunStudy, req, nil)
	if err != nil {
		return err
	}
	_, err = optimizerv1.NewAdviceServiceClient(conn).AdoptPolicy(ctx,
		&optimizerv1.AdoptPolicyRequest{Yard: demoYard, Result: &optimizerv1.AdoptPolicyRequest_Study{Study: study}})
	return err
}
