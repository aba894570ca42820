package telemetry

import (
	"context"
	"fmt"
	"log/slog"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/trace"
)

// maxID bounds an id in a log or a span, since a request is named there before it is validated.
const maxID = 200

// Subject is what a piece of work is about. Any of the ids may be empty.
type Subject struct{ Yard, Train, Event string }

// Attr names the subject in a line of the log, as yard, train_id and event_id.
func (s Subject) Attr() slog.Attr { return slog.Attr{Value: slog.GroupValue(s.attrs()...)} }

// Label names the subject in the span of ctx, as hirka.yard, hirka.train_id and hirka.event_id.
func (s Subject) Label(ctx context.Context) {
	span := trace.SpanFromContext(ctx)
	if !span.IsRecording() {
		return
	}
	for _, attr := range s.attrs() {
		span.SetAttributes(attribute.String("hirka."+attr.Key, attr.Value.String()))
	}
}

func (s Subject) attrs() []slog.Attr {
	var attrs []slog.Attr
	for _, named := range [...]struct{ key, id string }{{"yard", s.Yard}, {"train_id", s.Train}, {"event_id", s.Event}} {
		if len(named.id) > maxID {
			named.id = fmt.Sprintf("%.*s", maxID, named.id)
		}
		if named.id != "" {
			attrs = append(attrs, slog.String(named.key, named.id))
		}
	}
	return attrs
}
