// Package telemetry sets up traces, metrics and logs from the standard OTEL_* variables.
package telemetry

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"strings"
	"time"

	"github.com/google/uuid"
	"go.opentelemetry.io/contrib/instrumentation/runtime"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlpmetric/otlpmetricgrpc"
	"go.opentelemetry.io/otel/exporters/otlp/otlpmetric/otlpmetrichttp"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	"go.opentelemetry.io/otel/propagation"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
)

// signal is a kind of telemetry, as the variables spell it.
type signal string

const (
	traces  signal = "TRACES"
	metrics signal = "METRICS"
)

// Exported reports whether the environment asks for any telemetry to be sent.
func Exported() bool { return traces.exported() || metrics.exported() }

// exported departs from the specification in one way: with no variable set, nothing is sent.
func (s signal) exported() bool {
	if strings.EqualFold(os.Getenv("OTEL_SDK_DISABLED"), "true") {
		return false
	}
	if exporter := os.Getenv("OTEL_" + string(s) + "_EXPORTER"); exporter != "" {
		return strings.Contains(exporter, "otlp")
	}
	return s.setting("ENDPOINT") != ""
}

func (s signal) setting(name string) string {
	return cmp.Or(os.Getenv("OTEL_EXPORTER_OTLP_"+string(s)+"_"+name), os.Getenv("OTEL_EXPORTER_OTLP_"+name))
}

func (s signal) overGRPC() (bool, error) {
	switch protocol := s.setting("PROTOCOL"); protocol {
	case "grpc":
		return true, nil
	case "", "http/protobuf":
		return false, nil
	default:
		return false, fmt.Errorf("OTEL_EXPORTER_OTLP_PROTOCOL is %q: use grpc or http/protobuf", protocol)
	}
}

// Start installs the process's tracer and meter providers. Calls get trace ids even when nothing is
// exported, so that logs can be matched across services. The returned function flushes and stops.
func Start(ctx context.Context, serviceName, version string, log *slog.Logger) (stop func(context.Context) error, err error) {
	otel.SetErrorHandler(otel.ErrorHandlerFunc(func(err error) { log.Warn("telemetry was not exported", "error", err) }))
	otel.SetTextMapPropagator(propagation.NewCompositeTextMapPropagator(propagation.TraceContext{}, propagation.Baggage{}))
	res := describe(ctx, serviceName, version, log)
	traceOptions := []sdktrace.TracerProviderOption{sdktrace.WithResource(res)}
	if traces.exported() {
		exporter, err := newSpanExporter(ctx)
		if err != nil {
			return nil, err
		}
		traceOptions = append(traceOptions, sdktrace.WithBatcher(exporter))
	}
	scrape, err := newScrapeReader()
	if err != nil {
		return nil, err
	}
	metricOptions := []sdkmetric.Option{sdkmetric.WithResource(res), sdkmetric.WithReader(scrape)}
	if metrics.exported() {
		exporter, err := newMetricExporter(ctx)
		if err != nil {
			return nil, err
		}
		metricOptions = append(metricOptions, sdkmetric.WithReader(sdkmetric.NewPeriodicReader(exporter)))
	}
	tracer := sdktrace.NewTracerProvider(traceOptions...)
	meter := sdkmetric.NewMeterProvider(metricOptions...)
	// By default a scrape could show memory and goroutines as they were 15 s before. Reading them is cheap.
	fresh := runtime.WithMinimumReadMemStatsInterval(time.Millisecond)
	if err := runtime.Start(runtime.WithMeterProvider(meter), fresh); err != nil {
		return nil, err
	}
	otel.SetTracerProvider(tracer)
	otel.SetMeterProvider(meter)
	return func(ctx context.Context) error { return errors.Join(tracer.Shutdown(ctx), meter.Shutdown(ctx)) }, nil
}

// describe names the process. The instance's id keeps replicas apart, which would otherwise write to the same series.
func describe(ctx context.Context, serviceName, version string, log *slog.Logger) *resource.Resource {
	res, err := resource.New(ctx, resource.WithTelemetrySDK(), resource.WithAttributes(
		attribute.String("service.name", serviceName),
		attribute.String("service.version", version),
		attribute.String("service.instance.id", uuid.NewString()),
	), resource.WithFromEnv())
	if err != nil {
		log.Warn("a part of OTEL_RESOURCE_ATTRIBUTES is not NAME=VALUE, and is left out", "error", err)
	}
	return res
}

func newSpanExporter(ctx context.Context) (sdktrace.SpanExporter, error) {
	switch overGRPC, err := traces.overGRPC(); {
	case err != nil:
		return nil, err
	case overGRPC:
		return otlptracegrpc.New(ctx)
	}
	return otlptracehttp.New(ctx)
}

func newMetricExporter(ctx context.Context) (sdkmetric.Exporter, error) {
	switch overGRPC, err := metrics.overGRPC(); {
	case err != nil:
		return nil, err
	case overGRPC:
		return otlpmetricgrpc.New(ctx)
	}
	return otlpmetrichttp.New(ctx)
}
