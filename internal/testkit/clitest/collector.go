package clitest

import (
	"bytes"
	"context"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"

	collectorpb "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	tracepb "go.opentelemetry.io/proto/otlp/trace/v1"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"
)

// Collector receives spans over OTLP, on loopback, until the test ends.
type Collector struct {
	collectorpb.UnimplementedTraceServiceServer
	grpcURL, httpURL string

	mu    sync.Mutex
	spans []Span
}

// Span is a span with the name of the service that sent it.
type Span struct {
	*tracepb.Span
	Service string
}

// IsServer reports whether the span is the handling of a call.
func (s Span) IsServer() bool { return s.GetKind() == tracepb.Span_SPAN_KIND_SERVER }

// NewCollector starts a collector.
func NewCollector(tb testing.TB) *Collector {
	tb.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		tb.Fatal(err)
	}
	c := &Collector{grpcURL: "http://" + listener.Addr().String()}
	server := grpc.NewServer()
	collectorpb.RegisterTraceServiceServer(server, c)
	go server.Serve(listener) //nolint:errcheck // a failure shows as missing spans
	tb.Cleanup(server.Stop)

	routes := http.NewServeMux()
	routes.HandleFunc("POST /v1/traces", c.receiveHTTP)
	web := httptest.NewServer(routes)
	tb.Cleanup(web.Close)
	c.httpURL = web.URL
	return c
}

// OverGRPC returns the environment that sends spans here by gRPC.
func (c *Collector) OverGRPC() []string {
	return []string{"OTEL_EXPORTER_OTLP_ENDPOINT=" + c.grpcURL, "OTEL_EXPORTER_OTLP_PROTOCOL=grpc", "OTEL_METRICS_EXPORTER=none"}
}

// OverHTTP returns the environment that sends spans here by HTTP.
func (c *Collector) OverHTTP() []string {
	return []string{"OTEL_EXPORTER_OTLP_TRACES_ENDPOINT=" + c.httpURL + "/v1/traces"}
}

// Export implements OTLP's trace service.
func (c *Collector) Export(_ context.Context, req *collectorpb.ExportTraceServiceRequest) (*collectorpb.ExportTraceServiceResponse, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, resource := range req.GetResourceSpans() {
		var service string
		for _, attribute := range resource.GetResource().GetAttributes() {
			if attribute.GetKey() == "service.name" {
				service = attribute.GetValue().GetStringValue()
			}
		}
		for _, scope := range resource.GetScopeSpans() {
			for _, span := range scope.GetSpans() {
				c.spans = append(c.spans, Span{span, service})
			}
		}
	}
	return &collectorpb.ExportTraceServiceResponse{}, nil
}

func (c *Collector) receiveHTTP(w http.ResponseWriter, r *http.Request) {
	req := &collectorpb.ExportTraceServiceRequest{}
	body, err := io.ReadAll(r.Body)
	if err == nil {
		err = proto.Unmarshal(body, req)
	}
	if err == nil {
		_, err = c.Export(r.Context(), req)
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
	}
}

// Spans returns all that has been received.
func (c *Collector) Spans() []Span {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.spans)
}

// OneTrace returns the spans, and fails the test unless they form a single tree.
func (c *Collector) OneTrace(tb testing.TB) []Span {
	tb.Helper()
	spans, roots := c.Spans(), 0
	for _, span := range spans {
		hasParent := slices.ContainsFunc(spans, func(s Span) bool { return bytes.Equal(s.GetSpanId(), span.GetParentSpanId()) })
		if !hasParent {
			roots++
		}
		if !bytes.Equal(span.GetTraceId(), spans[0].GetTraceId()) {
			tb.Fatalf("%s and %s are in different traces", span.GetName(), spans[0].GetName())
		}
	}
	if roots != 1 {
		tb.Fatalf("%d of %d spans have no parent, want 1", roots, len(spans))
	}
	return spans
}
