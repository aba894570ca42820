package access

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/time/rate"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/fault"
)

const (
	issuerTime = 5 * time.Second
	// keysLast is how long a key that the issuer has withdrawn can still be trusted.
	keysLast = time.Hour
)

// issuer checks the signed tokens of an OpenID Connect provider.
type issuer struct {
	url, audience string
	log           *slog.Logger
	line          *issuerLine

	verifier    atomic.Pointer[oidc.IDTokenVerifier]
	finding     sync.Mutex
	findAgainAt time.Time
}

func newIssuer(address, audience string, log *slog.Logger) (*issuer, error) {
	if address == "" || audience == "" {
		return nil, fault.Invalid("", "OpenID Connect needs both --oidc-issuer and --oidc-audience")
	}
	if u, err := url.Parse(address); err != nil || !isSafe(u) {
		return nil, fault.Invalid("", "--oidc-issuer must be an https URL")
	}
	return &issuer{url: address, audience: audience, log: log, line: &issuerLine{allowance: rate.NewLimiter(1, 10)}}, nil
}

func isSafe(u *url.URL) bool {
	return u.User == nil && (u.Scheme == "https" || u.Scheme == "http" && IsLoopback(u.Hostname()))
}

// current returns the verifier, and finds it anew when it is old. While one call does that the others
// go on with the old one, as all do if the issuer is down.
func (i *issuer) current(ctx context.Context) (*oidc.IDTokenVerifier, error) {
	if i.verifier.Load() == nil {
		i.finding.Lock()
	} else if !i.finding.TryLock() {
		return i.verifier.Load(), nil
	}
	defer i.finding.Unlock()
	if time.Now().After(i.findAgainAt) {
		i.findAgainAt = time.Now().Add(i.find(ctx))
	}
	if verifier := i.verifier.Load(); verifier != nil {
		return verifier, nil
	}
	return nil, errIssuerDown
}

// find asks the issuer where its keys are, and returns how long to leave it alone.
func (i *issuer) find(ctx context.Context) time.Duration {
	client := &http.Client{Transport: i.line, Timeout: issuerTime}
	provider, err := oidc.NewProvider(oidc.ClientContext(context.WithoutCancel(ctx), client), i.url)
	if err != nil {
		i.log.WarnContext(ctx, "the OpenID Connect issuer cannot be used", "error", err)
		return issuerTime
	}
	i.verifier.Store(provider.Verifier(&oidc.Config{ClientID: i.audience}))
	return keysLast
}

var (
	errIssuerDown = status.Error(codes.Unavailable, "the token cannot be checked, since its issuer is out of reach; try again")
	errExpired    = status.Error(codes.Unauthenticated, "the token has expired")
)

func (i *issuer) identify(ctx context.Context, token string) (Caller, error) {
	verifier, err := i.current(ctx)
	if err != nil {
		return Caller{}, err
	}
	verified, err := verifier.Verify(ctx, token)
	var c claims
	if err == nil {
		err = verified.Claims(&c)
	}
	if _, expired := errors.AsType[*oidc.TokenExpiredError](err); expired {
		return Caller{}, errExpired
	} else if err != nil {
		i.log.InfoContext(ctx, "a token was refused", "error", strings.ReplaceAll(err.Error(), token, "TOKEN"))
		if i.line.down.Load() {
			return Caller{}, errIssuerDown
		}
		return Caller{}, status.Error(
			codes.Unauthenticated,
			"the token is not one that the issuer made for this server; the server's log has the cause",
		)
	}
	caller := c.caller(verified.Subject, i.audience)
	caller.again = func() (Caller, error) {
		if time.Now().After(verified.Expiry) {
			return Caller{}, errExpired
		}
		return caller, nil
	}
	return caller, nil
}

// issuerLine carries requests to the issuer. Each token with an unknown key asks for the keys again, so
// without an allowance anyone could make this server flood the issuer.
type issuerLine struct {
	allowance *rate.Limiter
	down      atomic.Bool // at the last request
}

func (l *issuerLine) RoundTrip(r *http.Request) (*http.Response, error) {
	if !isSafe(r.URL) {
		return nil, errors.New("the issuer's keys must be at an https URL")
	}
	if !l.allowance.Allow() {
		return nil, errors.New("the issuer was asked a moment ago")
	}
	r = r.Clone(r.Context())
	r.Close = true // requests are an hour apart
	response, err := http.DefaultTransport.RoundTrip(r)
	l.down.Store(err != nil || response.StatusCode >= http.StatusInternalServerError)
	return response, err
}
