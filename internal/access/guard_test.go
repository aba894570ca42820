package access_test

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"log/slog"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc/api"
	"github.com/hirka-rail/hirka/internal/testkit/accesstest"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

var quiet = slog.New(slog.DiscardHandler)

func newGuard(t *testing.T, c access.Config) *access.Guard {
	t.Helper()
	guard, err := access.NewGuard(c, quiet)
	if err != nil {
		t.Fatal(err)
	}
	return guard
}

func rewrite(t *testing.T, path string, content []byte) {
	t.Helper()
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	<-time.After(time.Second) // of the test's own clock
}

func TestMistakesInTheCallersFileNameTheirLineAndNoSecret(t *testing.T) {
	const secret = "hirka_DONOTPRINTTHISTOKENPLEASE"
	hash := strings.Repeat("ab", 32)
	for want, file := range map[string]string{
		`line 2: unknown field "scope"; did you mean "scopes"?`: "# a note\n- {name: a, scope: [read]}",
		`unknown field "token"; did you mean "token_sha256"?`:   "- {name: a, token: " + secret + "}",
		"the token's hash, not the token":                       "- {name: a, token_sha256: " + secret + ", scopes: [models]}",
		"not a YAML list of callers":                            secret,
		"line 1: a caller has a name":                           "- " + secret,
		`no scope is named "model"; did you mean "models"?`:     "- {name: a, certificate: a, scopes: [model]}",
		"so it needs its yards":                                 "- {name: a, certificate: a, scopes: [read]}",
		`"north.>" is not a yard's id`:                          "- {name: a, certificate: a, scopes: [read], yards: [north.>]}",
		"cannot be limited to some":                             "- {name: a, certificate: a, scopes: [peer], yards: [north]}",
		"and not both":                                          "- {name: a, scopes: [models]}",
		"must be a number above 0":                              "- {name: a, certificate: a, scopes: [models], calls_per_s: .nan}",
		`line 2: "b" has the same token or certificate as "a"`: "- {name: a, token_sha256: " + hash + ", scopes: [models]}\n" +
			"- {name: b, token_sha256: " + hash + ", scopes: [peer]}",
	} {
		_, err := access.NewGuard(access.Config{CallersFile: accesstest.File(t, []byte(file))}, quiet)
		if !fault.IsInput(err) || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), secret) {
			t.Errorf("%s: got %v, want %s", file, err, want)
		}
	}
}

func TestAnEmptyCallersFileAdmitsNobody(t *testing.T) {
	guard := newGuard(t, access.Config{CallersFile: accesstest.File(t, nil)})
	for _, token := range []string{"", "x"} {
		if _, err := guard.Admit(t.Context(), access.Credentials{Token: token}, access.SignedIn); status.Code(err) != codes.Unauthenticated {
			t.Errorf("token %q: %v", token, err)
		}
	}
}

func TestWhatDeclaresNoScopeIsClosedEvenToAPeer(t *testing.T) {
	path, tokens := accesstest.Callers(t, accesstest.Caller("peer", access.EveryYard, access.Peer))
	_, err := newGuard(t, access.Config{CallersFile: path}).Admit(t.Context(), access.Credentials{Token: tokens["peer"]}, "")
	if status.Code(err) != codes.PermissionDenied {
		t.Errorf("error %v", err)
	}
}

func TestAWithdrawnTokenEndsItsStreamAndABrokenFileChangesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		path, tokens := accesstest.Callers(t, accesstest.Caller("desk", "north", access.Read))
		var log bytes.Buffer
		guard, err := access.NewGuard(access.Config{CallersFile: path}, slog.New(slog.NewTextHandler(&log, nil)))
		if err != nil {
			t.Fatal(err)
		}
		caller, _ := guard.Admit(t.Context(), access.Credentials{Token: tokens["desk"]}, access.Read)
		watch, _ := api.Find(yardqueuev1.LiveYardService_WatchYardState_FullMethodName)
		call, err := access.Check(caller, watch, &yardqueuev1.WatchYardStateRequest{Yard: "north"})
		if err != nil {
			t.Fatal(err)
		}
		original, _ := os.ReadFile(path)
		for _, step := range []struct {
			file []byte
			want codes.Code
		}{
			{[]byte("- {"), codes.OK},
			{bytes.Replace(original, []byte("north"), []byte("south"), 1), codes.PermissionDenied},
			{nil, codes.Unauthenticated},
			{original, codes.OK},
		} {
			rewrite(t, path, step.file)
			if _, err := call.Release(watch.NewResponse()); status.Code(err) != step.want {
				t.Errorf("with the file %q: %v, want %v", step.file, err, step.want)
			}
		}
		if strings.Count(log.String(), "last good content") != 1 {
			t.Errorf("log: %s", &log)
		}
	})
}

func TestARenewedCertificateIsServedWithoutARestart(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		authority := accesstest.NewAuthority(t)
		certificate, key := authority.Issue(t, "old")
		config := newGuard(t, access.Config{CertificateFile: certificate, KeyFile: key}).TLS()
		newCertificate, newKey := authority.Issue(t, "new")
		for _, step := range []struct{ from, to, want string }{{newCertificate, certificate, "old"}, {newKey, key, "new"}} {
			content, _ := os.ReadFile(step.from)
			rewrite(t, step.to, content)
			if served, _ := config.GetCertificate(nil); served.Leaf.DNSNames[0] != step.want {
				t.Errorf("serving %v, want %s", served.Leaf.DNSNames, step.want)
			}
		}
	})
}

func TestACertificateNamesItsCallerOnlyIfVerifiedAndListed(t *testing.T) {
	authority := accesstest.NewAuthority(t)
	certificate, key := authority.Issue(t, "server")
	guard := newGuard(t, access.Config{
		CertificateFile: certificate, KeyFile: key, ClientCAFile: authority.File,
		CallersFile: accesstest.File(t, []byte("- {name: tms, certificate: tms.example, scopes: [models]}")),
	})
	listed, other := []*x509.Certificate{{DNSNames: []string{"tms.example"}}}, []*x509.Certificate{{DNSNames: []string{"x.example"}}}
	for state, want := range map[*tls.ConnectionState]string{
		{VerifiedChains: [][]*x509.Certificate{listed}}: "tms",
		{VerifiedChains: [][]*x509.Certificate{other}}:  "",
		{PeerCertificates: listed}:                      "",
		nil:                                             "",
	} {
		if caller, err := guard.Admit(t.Context(), access.Credentials{TLS: state}, access.Models); caller.Name != want || (err == nil) != (want != "") {
			t.Errorf("caller %q, %v; want %q", caller.Name, err, want)
		}
	}
}

func TestEachCallerHasItsOwnRateInEachScope(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		fast := accesstest.Caller("fast", "north", access.Models)
		fast.CallsPerS = 20
		path, tokens := accesstest.Callers(t, accesstest.Caller("a", "north", access.Models, access.Events),
			accesstest.Caller("b", "north", access.Models), accesstest.Caller("peer", access.EveryYard, access.Peer), fast)
		guard := newGuard(t, access.Config{CallersFile: path, CallsPerS: 5})
		var wait time.Duration
		expect := func(name string, scope access.Scope, want int) {
			admitted := 0
			for range 100 {
				_, err := guard.Admit(t.Context(), access.Credentials{Token: tokens[name]}, scope)
				if busy, ok := errors.AsType[*fault.BusyError](err); ok {
					wait = busy.RetryAfter
				} else if err == nil {
					admitted++
				}
			}
			if admitted != want {
				t.Errorf("%s made %d calls in %s, want %d", name, admitted, scope, want)
			}
		}
		expect("fast", access.Models, 40)
		expect("peer", access.Models, 100)
		expect("b", access.Models, 10)
		expect("a", access.Events, 10)
		expect("a", access.Models, 10)
		<-time.After(wait)
		expect("a", access.Models, 1)
	})
}

func TestOnlyAPeerSpeaksForAnother(t *testing.T) {
	for scope, want := range map[access.Scope]string{access.Peer: "another", access.Models: "itself"} {
		caller := access.Caller{Name: "itself", Scopes: []access.Scope{scope}}
		if got := caller.OnBehalfOf("another").Origin(); got != want {
			t.Errorf("a caller with the scope %s speaks for %s", scope, got)
		}
	}
}
