package main

import (
	"crypto/tls"
	"encoding/hex"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/accesstest"
	"github.com/hirka-rail/hirka/internal/testkit/clitest"
)

const waitRequest = `{"trains_per_day": 40, "service_min": 20}`

// ask makes an HTTP request, a POST if it has a body, and fails the test unless the answer has the status and every fragment.
func ask(t *testing.T, client *http.Client, url, token, body string, want int, fragments ...string) http.Header {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, url, strings.NewReader(body))
	if err != nil {
		t.Fatal(err)
	}
	if body != "" {
		request.Method = http.MethodPost
	}
	request.Header.Set("Authorization", "Bearer "+token)
	response, err := client.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != want || slices.ContainsFunc(fragments, func(f string) bool { return !strings.Contains(string(text), f) }) {
		t.Errorf("%s: %s, %v: %.500s\nwant %d with %q", url, response.Status, err, text, want, fragments)
	}
	return response.Header
}

func TestSeparateProcessesWithMutualTLSAndTokensLeakNoSecret(t *testing.T) {
	callers := filepath.Join(t.TempDir(), "callers.yaml")
	issue := func(name, scope string) string {
		return strings.TrimSpace(clitest.Succeed(t, "", "token", name, "--callers", callers, "--scope", scope))
	}
	engineer, peer, wrong := issue("engineer", "models"), issue("services", "peer"), "hirka_WRONGTOKEN"
	authority, collector := accesstest.NewAuthority(t), clitest.NewCollector(t)
	certificate, key := authority.Issue(t, "hirka")
	secure := []string{"--callers", callers, "--tls-cert", certificate, "--tls-key", key, "--log-level", "debug"}
	quarry := clitest.Serve(t, collector.OverGRPC(), append(secure, "quarry", "--tls-client-ca", authority.File)...)
	gateway := clitest.Serve(t, append(collector.OverGRPC(), "HIRKA_PEER_TOKEN="+peer),
		append(secure, "gateway", "--peer", "quarry="+quarry.GRPC+","+quarry.GRPC, "--peer-ca", authority.File)...)

	client := &http.Client{Transport: &http.Transport{TLSClientConfig: &tls.Config{RootCAs: authority.Pool}, ForceAttemptHTTP2: true, DisableKeepAlives: true}}
	wait := "https://" + gateway.HTTP + "/v1/quarry:wait"
	traceID := ask(t, client, wait, engineer, waitRequest, 200, `"wait_min":`).Get("X-Trace-Id")
	ask(t, client, wait+"?access_token="+engineer, wrong, waitRequest, 401)
	ask(t, client, "https://"+gateway.HTTP+"/signin", "", "token="+wrong, 401)
	ask(t, client, "https://"+gateway.HTTP+"/metrics", peer, "", 200,
		"http_server_request_duration_seconds_count", `http_route="/v1/quarry:wait"`, "rpc_client_call_duration_seconds", "go_goroutine_count")
	ask(t, client, "https://"+quarry.HTTP+"/metrics", peer, "", 401, "client certificate")
	ask(t, client, "https://"+quarry.HTTP+"/readyz", "", "", 200)

	strangerCertificate, strangerKey := accesstest.NewAuthority(t).Issue(t, "hirka")
	command := []string{"quarry", "wait", "-", "--token-file", accesstest.File(t, []byte(engineer+"\n")), "--server"}
	for _, c := range []struct {
		args []string
		want string
	}{
		{[]string{gateway.GRPC, "--tls-ca", authority.File}, ""},
		{[]string{quarry.GRPC, "--tls-ca", authority.File, "--tls-cert", certificate, "--tls-key", key}, ""},
		{[]string{quarry.GRPC, "--tls-ca", authority.File}, "asks for a client certificate"},
		{[]string{quarry.GRPC, "--tls-ca", authority.File, "--tls-cert", strangerCertificate, "--tls-key", strangerKey}, "hirka:"},
		{[]string{gateway.GRPC, "--tls"}, "certificate"},
		{[]string{gateway.GRPC}, "hirka:"},
	} {
		if got := clitest.Run(t, waitRequest, append(command, c.args...)...); (got.Code == 0) != (c.want == "") || !strings.Contains(got.Stderr, c.want) {
			t.Errorf("%v: exit %d: %s", c.args, got.Code, got.Stderr)
		}
	}

	stored, _ := os.ReadFile(callers)
	everything := gateway.Stop(t) + quarry.Stop(t) + string(stored)
	var trace []string
	for _, span := range collector.Spans() {
		everything += span.String()
		if hex.EncodeToString(span.GetTraceId()) == traceID && span.IsServer() {
			trace = append(trace, span.Service+" "+span.GetName())
		}
		if strings.Contains(span.GetName(), "readyz") {
			t.Error("a probe was traced")
		}
	}
	if slices.Sort(trace); !slices.Equal(trace, []string{"hirka-gateway POST /v1/quarry:wait", "hirka-quarry hirka.quarry.v1.QuarryService/EstimateWait"}) {
		t.Errorf("the trace of the REST call is %q", trace)
	}
	for _, secret := range []string{engineer, peer, wrong} {
		if strings.Contains(everything, secret) || !strings.Contains(everything, `"caller":"engineer"`) {
			t.Errorf("the logs, the spans or the callers file hold %s, or do not name the caller", secret)
		}
	}
}

func TestListeningBeyondLoopbackNeedsAuthenticationOrItsOwnFlag(t *testing.T) {
	for _, flag := range []string{"--grpc", "--http", "--nats-listen"} {
		// There is no such port, so nothing is opened even where the check lets the address pass.
		args := []string{"serve", "gateway", "--grpc", ":0", "--http", ":0", flag, "0.0.0.0:99999"}
		clitest.Run(t, "", args...).Refused(t, flag, "beyond loopback", "--allow-unauthenticated")
		for _, way := range [][]string{{"--allow-unauthenticated"}, {"--callers", accesstest.File(t, nil)}} {
			if got := clitest.Run(t, "", append(args, way...)...); strings.Contains(got.Stderr, "beyond loopback") || !strings.Contains(got.Stderr, "hirka: "+flag) {
				t.Errorf("%s with %s: %s", flag, way[0], got.Stderr)
			}
		}
	}
}

func TestReadinessFollowsThePeersAndADeadCollectorHoldsUpNothing(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0") // takes connections and never answers
	if err != nil {
		t.Fatal(err)
	}
	defer silent.Close()
	// Were a call to wait for the collector, it would wait an hour, with the queue of spans long full.
	env := []string{"OTEL_EXPORTER_OTLP_ENDPOINT=http://" + silent.Addr().String(), "OTEL_EXPORTER_OTLP_TIMEOUT=3600000",
		"OTEL_BSP_EXPORT_TIMEOUT=3600000", "OTEL_BSP_MAX_QUEUE_SIZE=4", "OTEL_BSP_MAX_EXPORT_BATCH_SIZE=2", "OTEL_METRIC_EXPORT_INTERVAL=1"}
	quarry := clitest.Serve(t, env, "quarry")
	gateway := clitest.Serve(t, env, "gateway", "--peer", "quarry="+quarry.GRPC)
	at, client := "http://"+gateway.HTTP, http.DefaultClient
	for range 50 {
		ask(t, client, at+"/v1/quarry:wait", "", waitRequest, 200)
	}
	ask(t, client, "http://"+quarry.HTTP+"/metrics", "", "", 200, "rpc_server_call_duration_seconds_count", "hirka_admitted_calls")
	ask(t, client, "http://"+quarry.HTTP+"/v1/quarry:wait", "", waitRequest, 404, "runs no gateway")
	ask(t, client, at+"/readyz", "", "", 200, "quarry: ready")
	quarry.Kill()
	ask(t, client, at+"/readyz", "", "", 503, "quarry: not ready")
	ask(t, client, at+"/readyz?peers=skip", "", "", 200)
	ask(t, client, at+"/healthz", "", "", 200)
	ask(t, client, at+"/v1/quarry:wait", "", waitRequest, 503)
	gateway.Stop(t)

	if named := clitest.Serve(t, nil, "quarry", "--http", ""); named.HTTP != "" {
		t.Errorf("a named service with no --http listens at %s", named.HTTP)
	}
}
