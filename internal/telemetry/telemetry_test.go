package telemetry

import (
	"bytes"
	"log/slog"
	"strings"
	"testing"

	"go.opentelemetry.io/otel/attribute"
)

func TestEachProcessIsItsOwnInstanceUnlessTheEnvironmentNamesIt(t *testing.T) {
	var log bytes.Buffer
	value := func(environment string, key attribute.Key) string {
		t.Setenv("OTEL_RESOURCE_ATTRIBUTES", environment)
		v, _ := describe(t.Context(), "hirka", "v1", NewLogger(&log, slog.LevelInfo)).Set().Value(key)
		return v.AsString()
	}
	const instance = "service.instance.id"
	if first, second := value("", instance), value("", instance); first == "" || first == second {
		t.Errorf("two processes are %q and %q", first, second)
	}
	if got := value(instance+"=pod-1", instance); got != "pod-1" || log.Len() > 0 {
		t.Errorf("a named one is %q, and the log has %q", got, &log)
	}
	if got := value("site=north,", "site"); got != "north" || !strings.Contains(log.String(), "OTEL_RESOURCE_ATTRIBUTES") {
		t.Errorf("with a trailing comma the site is %q, and the log has %q", got, &log)
	}
}
