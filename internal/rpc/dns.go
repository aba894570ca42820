package rpc

import (
	"cmp"
	"context"
	"net"
	"strings"
	"sync"
	"time"

	"google.golang.org/grpc/resolver"

	"github.com/hirka-rail/hirka/internal/rpc/retry"
)

const (
	// lookUpSoon is the pause between look-ups while a name has no address, or a replica cannot be reached.
	lookUpSoon = 2 * time.Second
	// lookUpAnyway is the further pause while all is well. It bounds the time until a new replica gets calls.
	lookUpAnyway = 30 * time.Second
)

// lookUp returns a host's addresses. server is the DNS server that a target names, and is usually empty.
type lookUp func(ctx context.Context, server, host string) ([]string, error)

func lookUpInDNS(ctx context.Context, server, host string) ([]string, error) {
	if server == "" {
		return net.DefaultResolver.LookupHost(ctx, host)
	}
	dial := func(ctx context.Context, network, _ string) (net.Conn, error) {
		return new(net.Dialer).DialContext(ctx, network, net.JoinHostPort(splitAddress(server, "53")))
	}
	return (&net.Resolver{PreferGo: true, Dial: dial}).LookupHost(ctx, host)
}

// splitAddress reads an address as gRPC does: the port may be left out, and no host means this machine.
func splitAddress(address, usualPort string) (host, port string) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return strings.Trim(address, "[]"), usualPort
	}
	return cmp.Or(host, "localhost"), port
}

// dnsBuilder takes the place of gRPC's DNS resolver, whose pauses grow to two minutes while a name has no
// address, and cannot be set. A stopped container or pod has none, and would be missed that long after its return.
type dnsBuilder struct{ lookUp lookUp }

func (dnsBuilder) Scheme() string { return "dns" }

func (b dnsBuilder) Build(target resolver.Target, conn resolver.ClientConn, _ resolver.BuildOptions) (resolver.Resolver, error) {
	ctx, stop := context.WithCancel(context.Background())
	r := &dnsResolver{lookUp: b.lookUp, target: target, conn: conn, asked: make(chan struct{}, 1), stop: stop}
	r.watching.Go(func() { r.watch(ctx) })
	return r, nil
}

type dnsResolver struct {
	lookUp   lookUp
	target   resolver.Target
	conn     resolver.ClientConn
	asked    chan struct{}
	stop     context.CancelFunc
	watching sync.WaitGroup
}

func (r *dnsResolver) watch(ctx context.Context) {
	for range retry.Every(ctx, lookUpSoon) {
		if r.update(ctx) != nil {
			continue
		}
		select {
		case <-r.asked:
		case <-time.After(lookUpAnyway):
		case <-ctx.Done():
		}
	}
}

// update gives the connection the name's addresses. After a failure it keeps those that it has.
func (r *dnsResolver) update(ctx context.Context) error {
	host, port := splitAddress(r.target.Endpoint(), "443")
	addresses, err := r.lookUp(ctx, r.target.URL.Host, host)
	if err != nil {
		r.conn.ReportError(err)
		return err
	}
	var state resolver.State
	for _, ip := range addresses {
		address := resolver.Address{Addr: net.JoinHostPort(ip, port)}
		state.Addresses = append(state.Addresses, address)
		state.Endpoints = append(state.Endpoints, resolver.Endpoint{Addresses: []resolver.Address{address}})
	}
	return r.conn.UpdateState(state)
}

// ResolveNow is called whenever a replica is lost, or cannot be reached.
func (r *dnsResolver) ResolveNow(resolver.ResolveNowOptions) {
	select {
	case r.asked <- struct{}{}:
	default:
	}
}

func (r *dnsResolver) Close() {
	r.stop()
	r.watching.Wait()
}
