package telemetry

import (
	"net/http"
	"sync/atomic"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	otelprometheus "go.opentelemetry.io/otel/exporters/prometheus"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
)

// scraped holds the metrics of the process's meter provider, and like it is set by [Start].
var scraped atomic.Pointer[prometheus.Registry]

func newScrapeReader() (sdkmetric.Reader, error) {
	registry := prometheus.NewRegistry()
	scraped.Store(registry)
	return otelprometheus.New(otelprometheus.WithRegisterer(registry), otelprometheus.WithoutScopeInfo())
}

// ServeMetrics answers a Prometheus scrape with all that has been measured since [Start].
func ServeMetrics(w http.ResponseWriter, r *http.Request) {
	if registry := scraped.Load(); registry != nil {
		promhttp.HandlerFor(registry, promhttp.HandlerOpts{ErrorHandling: promhttp.ContinueOnError}).ServeHTTP(w, r)
	}
}
