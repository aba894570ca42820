package gateway

import (
	"context"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"
	reflectionpb "google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/api"
	"github.com/hirka-rail/hirka/internal/testkit/accesstest"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

var grantable = []access.Scope{access.Models, access.Events, access.Read, access.Admin, access.Metrics}

// guarded starts a site that knows, for each scope, a caller with only that ("read"), one with all the
// others ("not read"), and one with that for the yard south alone ("read in south").
func guarded(t *testing.T, do script) (*site, map[string]string) {
	t.Helper()
	var entries []access.Entry
	for i, scope := range grantable {
		name := string(scope)
		entries = append(entries, accesstest.Caller(name, access.EveryYard, scope),
			accesstest.Caller("not "+name, access.EveryYard, slices.Delete(slices.Clone(grantable), i, i+1)...))
		if scope != access.Metrics {
			entries = append(entries, accesstest.Caller(name+" in south", "south", scope))
		}
	}
	path, tokens := accesstest.Callers(t, entries...)
	tokens["a stranger"] = "hirka_UNKNOWN"
	return start(t, setUp{access: access.Config{CallersFile: path}, do: do}), tokens
}

// expected returns what each caller must get from something that asks for a scope, in the yard north if any.
func expected(scope access.Scope, inYard bool) map[string]codes.Code {
	want := map[string]codes.Code{"nobody": codes.Unauthenticated, "a stranger": codes.Unauthenticated}
	name := string(scope)
	if scope == access.SignedIn {
		name = string(access.Read)
	} else {
		want[name], want["not "+name] = codes.OK, codes.PermissionDenied
	}
	if inYard {
		want[name+" in south"] = codes.PermissionDenied
	}
	return want
}

func withToken(ctx context.Context, token string) context.Context {
	return metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+token)
}

func TestEveryRPCRefusesNoTokenAWrongScopeAndAnotherYard(t *testing.T) {
	s, tokens := guarded(t, nil)
	for _, m := range api.Methods() {
		scope, request := access.ScopeOf(m), m.NewRequest()
		yard := m.Field("yard")
		inYard := yard != nil && yard.Kind() == protoreflect.StringKind
		switch {
		case scope == "":
			t.Errorf("%s needs a scope, such as: option (hirka.type.v1.scope) = SCOPE_MODELS;", m.Path)
			continue
		case inYard && scope == access.Models:
			t.Errorf("%s names a live yard, so its scope must be that of events, reading or administering", m.Path)
		case inYard:
			request.ProtoReflect().Set(yard, protoreflect.ValueOfString("north"))
		}
		// Only a list, which is cut down, may be asked for without a yard by a caller who is limited to some.
		for caller, want := range expected(scope, inYard || scope != access.Models && m.Name() != "ListYards") {
			err := rpc.Call(withToken(t.Context(), tokens[caller]), s.grpc, m, request, func(proto.Message) error { return nil })
			if got := status.Code(err); got != want && (want != codes.OK || got != codes.InvalidArgument) {
				t.Errorf("%s, called by %s: %v; want %v", m.Path, caller, err, want)
			}
		}
	}
	t.Logf("walked %d RPCs", len(api.Methods()))
}

// public is every route that anyone may ask for. Think before adding to it.
var public = regexp.MustCompile(`^(GET /(|healthz|readyz|(open|async)api\.json|docs|signin|assets/.+)|POST /sign(in|out))$`)

func TestEveryRouteRefusesNoTokenAWrongScopeAndAnotherYard(t *testing.T) {
	s, tokens := guarded(t, nil)
	refusals := map[int]codes.Code{http.StatusUnauthorized: codes.Unauthenticated, http.StatusForbidden: codes.PermissionDenied}
	for _, route := range s.routes {
		line := route.Method + " " + route.Path
		if route.Scope == "" || route.Scope == access.Public {
			if route.Scope == "" || !public.MatchString(line) {
				t.Errorf("%s needs a scope", line)
			}
			continue
		}
		filled := regexp.MustCompile(`\{.*?\}`).ReplaceAllString(line, "north")
		for caller, want := range expected(route.Scope, strings.Contains(line, "{yard}")) {
			response := s.open(filled, nil, "Authorization", "Bearer "+tokens[caller])
			response.Body.Close()
			if refusals[response.StatusCode] != want {
				t.Errorf("%s, asked by %s: %s; want %v", line, caller, response.Status, want)
			}
		}
	}
	t.Logf("walked %d routes", len(s.routes))
}

func TestReflectionNeedsAToken(t *testing.T) {
	s, tokens := guarded(t, nil)
	for caller, want := range map[string]codes.Code{"nobody": codes.Unauthenticated, "events": codes.OK} {
		stream := must(reflectionpb.NewServerReflectionClient(s.grpc).ServerReflectionInfo(withToken(t.Context(), tokens[caller])))
		_ = stream.Send(&reflectionpb.ServerReflectionRequest{MessageRequest: &reflectionpb.ServerReflectionRequest_ListServices{}})
		if _, err := stream.Recv(); status.Code(err) != want {
			t.Errorf("%s: %v", caller, err)
		}
	}
}

func TestAListShowsOnlyTheCallersYards(t *testing.T) {
	shared := &yardqueuev1.ListYardsResponse{Yards: []*yardqueuev1.LiveYard{{Yard: "north"}, {Yard: "south"}, {Yard: "west"}}}
	s, tokens := guarded(t, func(_ context.Context, _ proto.Message, send func(proto.Message) error) error { return send(shared) })
	for caller, want := range map[string]int{"read in south": 1, "read": 3} {
		list := must(yardqueuev1.NewLiveYardServiceClient(s.grpc).ListYards(withToken(t.Context(), tokens[caller]), &yardqueuev1.ListYardsRequest{}))
		body := s.send("GET /v1/yards", "", "Authorization", "bearer "+tokens[caller]).is(200, `"south"`).body
		if len(list.GetYards()) != want || strings.Count(body, `"yard":`) != want {
			t.Errorf("%s sees %v and %s", caller, list, body)
		}
	}
	if len(shared.GetYards()) != 3 {
		t.Error("the service's own message was changed")
	}
}

func TestAServiceIsAskedOnlyForTheCallersYards(t *testing.T) {
	s, tokens := guarded(t, quote)
	south := tokens["read in south"]
	_, err := yardqueuev1.NewLiveYardServiceClient(s.grpc).ListYards(withToken(t.Context(), south), &yardqueuev1.ListYardsRequest{})
	if got := status.Convert(err).Message(); got != "yards:'south' yards:''" {
		t.Errorf("over gRPC, the service was asked for %s", got)
	}
	s.send("GET /v1/yards", "", "Authorization", "Bearer "+south).is(409, `"yards:'south' yards:''"`)
	s.send("GET /v1/yards?yards=north", "", "Authorization", "Bearer "+south).is(409, `"yards:''"`)
	s.send("GET /v1/yards?yards=north", "", "Authorization", "Bearer "+tokens["read"]).is(409, `"yards:'north'"`)
}

func TestTheBodyAndTheQueryCannotNameAnotherYardThanThePath(t *testing.T) {
	s, tokens := guarded(t, nil)
	s.send("PATCH /v1/yards/south", `{"yard": "north"}`, "Authorization", "Bearer "+tokens["admin in south"]).is(400, "in the path")
	s.send("GET /v1/yards/south/state?yard=north", "", "Authorization", "Bearer "+tokens["read in south"]).is(400, "unknown query parameter")
}

func TestABrowserSignsInAndOut(t *testing.T) {
	s, tokens := guarded(t, nil)
	const page = "/v1/yards/south/state"
	signIn := func(token, next string) answer {
		return s.send("POST /signin", url.Values{"token": {token}, "next": {next}}.Encode(), "Content-Type", "application/x-www-form-urlencoded")
	}
	s.send("GET "+s.send("GET "+page, "", "Accept", browser).is(303).header.Get("Location"), "").is(200, `value="`+page+`"`)
	if refused := signIn("hirka_WRONG", page).is(401, "not known"); refused.header.Get("Set-Cookie") != "" || strings.Contains(refused.body, "WRONG") {
		t.Errorf("a wrong token was kept or shown: %+v", refused)
	}
	for next, want := range map[string]string{page: page, "//127.0.0.1:1": "/", `/\127.0.0.1:1`: "/", "/\t/127.0.0.1:1": "/", "http://127.0.0.1:1": "/"} {
		if got := signIn(tokens["read"], next).is(303).header.Get("Location"); got != want {
			t.Errorf("asked to go on to %q, went to %q", next, got)
		}
	}
	cookie := must(http.ParseSetCookie(signIn(tokens["read in south"], page).header.Get("Set-Cookie")))
	if !cookie.HttpOnly || cookie.SameSite != http.SameSiteLaxMode {
		t.Errorf("cookie %v", cookie)
	}
	held := cookie.Name + "=" + cookie.Value
	s.send("GET "+page, "", "Cookie", held).is(200)
	s.send("GET /v1/yards/north/state", "", "Cookie", held, "Accept", browser).is(403, "<h1>Forbidden</h1>", "Sign out")
	if gone := must(http.ParseSetCookie(s.send("POST /signout", "", "Cookie", held).is(303).header.Get("Set-Cookie"))); gone.MaxAge >= 0 {
		t.Errorf("after signing out: %v", gone)
	}
}

func TestNoRouteTakesAChangeFromAnotherSite(t *testing.T) {
	s, tokens := guarded(t, nil)
	for _, route := range s.routes {
		if route.Method == http.MethodGet {
			continue
		}
		line, token := route.Method+" "+regexp.MustCompile(`\{.*?\}`).ReplaceAllString(route.Path, "north"), "Bearer "+tokens[string(route.Scope)]
		s.send(line, "{}", "Authorization", token, "Sec-Fetch-Site", "same-site").is(403, "another site")
		s.send(line, "{}", "Authorization", token, "Origin", "http://127.0.0.1:1").is(403, "another site")
	}
	s.send("POST /v1/yards/north/events", event, "Authorization", "Bearer "+tokens["events"], "Origin", s.URL, "Sec-Fetch-Site", "same-origin").is(200)
}

func TestAnOpenServerAnswersOnlyToItsOwnNames(t *testing.T) {
	s := start(t, setUp{hosts: []string{"hirka.test"}})
	for host, want := range map[string]int{
		"localhost:7480": 200, "127.0.0.1": 200, "[::1]:7480": 200, "Hirka.test:80": 200,
		"rebound.test:7480": 403, "localhost.rebound.test": 403, "127.0.0.1.rebound.test": 403,
	} {
		s.send("GET /v1/yards", "", "Host", host, "Sec-Fetch-Site", "same-origin").is(want)
	}
	s.send("POST /v1/yards/north/events", event, "Sec-Fetch-Site", "cross-site").is(403)
}

func TestACallerOverItsRateIsToldWhenToComeBack(t *testing.T) {
	s := start(t, setUp{access: access.Config{CallsPerS: 0.01}})
	s.send("GET /v1/yards", "").is(200)
	if after := s.send("GET /v1/yards", "").is(429, "rate limit of 0.01", "RetryInfo").header.Get("Retry-After"); after == "" {
		t.Error("no Retry-After")
	}
	_, err := yardqueuev1.NewLiveYardServiceClient(s.grpc).ListYards(t.Context(), &yardqueuev1.ListYardsRequest{})
	if status.Code(err) != codes.ResourceExhausted {
		t.Errorf("the same caller over gRPC: %v", err)
	}
	s.send("POST /v1/yards/north/events", event).is(200)
	s.send("GET /healthz", "").is(200)
}
