package app_test

import (
	"context"
	"fmt"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/app"
	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/live/replay"
	"github.com/hirka-rail/hirka/internal/rpc/retry"
	"github.com/hirka-rail/hirka/internal/testkit/bustest"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// startCluster returns three servers by name, and their URLs.
func startCluster(t *testing.T) (map[string]*server.Server, string) {
	t.Helper()
	var routes, urls []string
	var reserved []net.Listener
	for range 3 {
		listener := must(net.Listen("tcp", "127.0.0.1:0"))(t)
		reserved, routes = append(reserved, listener), append(routes, "nats://"+listener.Addr().String())
	}
	servers := map[string]*server.Server{}
	for i, listener := range reserved {
		s := must(server.NewServer(&server.Options{
			ServerName: fmt.Sprint("n", i), Host: "127.0.0.1", Port: server.RANDOM_PORT, NoSigs: true,
			JetStream: true, StoreDir: t.TempDir(), JetStreamMaxStore: 1 << 40,
			Cluster: server.ClusterOpts{Name: "test", Host: "127.0.0.1", Port: listener.Addr().(*net.TCPAddr).Port},
			Routes:  server.RoutesFromStr(strings.Join(routes, ",")),
		}))(t)
		listener.Close()
		s.Start()
		t.Cleanup(func() { s.Shutdown(); s.WaitForShutdown() })
		if !s.ReadyForConnections(time.Minute) {
			t.Fatal("a server did not start")
		}
		servers[s.Name()], urls = s, append(urls, s.ClientURL())
	}
	return servers, strings.Join(urls, ",")
}

func TestAClusterLosesItsLeaderAndNoAdvice(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for elections")
	}
	servers, urls := startCluster(t)
	r := start(t, app.Config{Bus: bustest.Open(t, bus.Config{URL: urls, Replicas: 3})})
	day := example(t, "yard/arrivals.csv", "log", &pb.FitArrivalsRequest{}).GetLog()[:40]
	script, sent := must(replay.Plan(t.Context(), r.Conn, r.create("north", exampleYard(t)), day))(t), 0
	err := script.Play(t.Context(), 0, func(ctx context.Context, e *pb.Event) error {
		if sent++; sent == len(script.Events)/2 {
			servers[must(r.Bus.JetStream().Stream(ctx, live.States.Stream))(t).CachedInfo().Cluster.Leader].Shutdown()
		}
		err := r.publish(ctx, "north", e)
		for status.Code(err) == codes.Unavailable && retry.Pause(ctx, 100*time.Millisecond) {
			err = r.publish(ctx, "north", e)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	err = script.Compare(t.Context(), r.Conn, time.Minute)
	for status.Code(err) == codes.Unavailable && retry.Pause(t.Context(), 100*time.Millisecond) {
		err = script.Compare(t.Context(), r.Conn, time.Minute)
	}
	if err != nil || script.Agreed() != len(day) {
		t.Errorf("%d of %d trains got the regime of the simulation: %v", script.Agreed(), len(day), err)
	}
}
