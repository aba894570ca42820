// Go-client shows the three things that a program does with Hirka. Its token, if any, is in HIRKA_TOKEN.
//
//	go run . simulate simulate.json       calls a model; `hirka convert` writes the file
//	go run . -yard south send day.jsonl   sends events, one a line, until each is stored
//	go run . -yard south follow last.txt  prints every advice in order, and keeps its place in the file
package main

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protojson"

	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

const callTime = 10 * time.Second

var (
	server = flag.String("server", "127.0.0.1:7400", "the server's gRPC address")
	useTLS = flag.Bool("tls", false, "call it over TLS")
	yard   = flag.String("yard", "demo", "the live yard's id")
)

func main() {
	log.SetFlags(0)
	flag.Parse()
	if err := run(flag.Arg(0), flag.Arg(1)); err != nil {
		log.Fatal(err)
	}
}

func run(command, path string) error {
	transport := insecure.NewCredentials()
	if *useTLS {
		transport = credentials.NewTLS(&tls.Config{})
	}
	conn, err := grpc.NewClient(*server, grpc.WithTransportCredentials(transport))
	if err != nil {
		return err
	}
	defer conn.Close()
	ctx := context.Background()
	if token := os.Getenv("HIRKA_TOKEN"); token != "" {
		ctx = metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+token)
	}
	switch command {
	case "simulate":
		return simulate(ctx, conn, path)
	case "send":
		return send(ctx, conn, path)
	case "follow":
		return retry(func() error { return follow(ctx, conn, path) })
	}
	return errors.New("usage: go-client [flags] simulate|send|follow FILE")
}

// retry calls again for as long as the server is away or busy.
func retry(call func() error) error {
	passing := []codes.Code{codes.Unavailable, codes.DeadlineExceeded, codes.ResourceExhausted}
	for pause := 100 * time.Millisecond; ; pause = min(2*pause, 5*time.Second) {
		err := call()
		if !slices.Contains(passing, status.Code(err)) {
			return err
		}
		log.Printf("trying again after %v", status.Code(err))
		<-time.After(pause/2 + rand.N(pause/2))
	}
}

// simulate makes a long call, which sends its progress and then one result.
func simulate(ctx context.Context, conn *grpc.ClientConn, path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	req := &yardqueuev1.SimulateYardRequest{}
	if err := protojson.Unmarshal(text, req); err != nil {
		return err
	}
	updates, err := yardqueuev1.NewYardQueueServiceClient(conn).SimulateYard(ctx, req)
	if err != nil {
		return err
	}
	for {
		update, err := updates.Recv()
		if err != nil {
			return err
		}
		if result := update.GetResult(); result != nil {
			for _, warning := range result.GetWarnings() {
				log.Printf("%s: %s", warning.GetReason(), warning.GetMessage())
			}
			_, err := fmt.Fprintf(os.Stdout, "dwell %.2f min\n", result.GetDwellMin().GetMean())
			return err
		}
	}
}

// send is always safe to run again: Hirka knows an event that it has had by its ids.
func send(ctx context.Context, conn *grpc.ClientConn, path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	yards := yardqueuev1.NewLiveYardServiceClient(conn)
	sent, repeats := 0, 0
	for line := range bytes.Lines(text) {
		event := &yardqueuev1.Event{}
		if err := protojson.Unmarshal(line, event); err != nil {
			return fmt.Errorf("%s line %d: %w", path, sent+1, err)
		}
		err := retry(func() error {
			ctx, cancel := context.WithTimeout(ctx, callTime)
			defer cancel()
			res, err := yards.ReportEvent(ctx, &yardqueuev1.ReportEventRequest{Yard: *yard, Event: event})
			if res.GetRepeated() {
				repeats++
			}
			return err
		})
		if err != nil {
			return fmt.Errorf("%s line %d: %w", path, sent+1, err)
		}
		sent++
	}
	_, err = fmt.Fprintf(os.Stdout, "%d events, %d of them repeats\n", sent, repeats)
	return err
}

// follow watches the yard until the stream fails. A watch may skip states, so the advice comes from the history.
func follow(ctx context.Context, conn *grpc.ClientConn, placeFile string) error {
	last, err := readPlace(placeFile)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	watch, err := yardqueuev1.NewLiveYardServiceClient(conn).WatchYardState(ctx, &yardqueuev1.WatchYardStateRequest{Yard: *yard})
	if err != nil {
		return err
	}
	for {
		if _, err := watch.Recv(); err != nil {
			return err
		}
		missed, err := adviceAfter(ctx, conn, last)
		if err != nil {
			return err
		}
		for _, advice := range missed {
			fmt.Fprintf(os.Stdout, "%d\t%s\t%s\n", advice.GetNumber(), advice.GetTrainId(), advice.GetRegime())
			last = advice.GetNumber()
			if err := writePlace(placeFile, last); err != nil {
				return err
			}
		}
	}
}

// adviceAfter returns the advice that follows a number, the earliest first.
func adviceAfter(ctx context.Context, conn *grpc.ClientConn, number uint32) ([]*yardqueuev1.Advice, error) {
	ctx, cancel := context.WithTimeout(ctx, callTime)
	defer cancel()
	var found []*yardqueuev1.Advice
	req := &optimizerv1.ListAdviceRequest{Yard: *yard, PageSize: 10}
	for {
		page, err := optimizerv1.NewAdviceServiceClient(conn).ListAdvice(ctx, req)
		if err != nil {
			return nil, err
		}
		for _, advice := range page.GetAdvice() {
			if advice.GetNumber() <= number {
				return found, nil
			}
			found = slices.Insert(found, 0, advice)
		}
		req.PageToken = page.GetNextPageToken()
		if req.GetPageToken() == "" {
			return found, nil
		}
	}
}

func readPlace(path string) (uint32, error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	if err != nil {
		return 0, err
	}
	number, err := strconv.ParseUint(string(bytes.TrimSpace(text)), 10, 32)
	return uint32(number), err
}

// writePlace replaces the file in one step, so that a crash cannot leave it empty.
func writePlace(path string, number uint32) error {
	if err := os.WriteFile(path+".new", fmt.Appendln(nil, number), 0o666); err != nil {
		return err
	}
	return os.Rename(path+".new", path)
}
