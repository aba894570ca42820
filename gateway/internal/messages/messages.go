// Package messages takes TAF TSI and ASOUP messages over HTTP just as their senders write them.
package messages

import (
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/tms"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Routes is a [web.Part].
func Routes(env web.Env) []web.Route {
	service := pb.NewTmsServiceClient(env.Conn)
	return []web.Route{{
		Method: http.MethodPost, Path: "/v1/yards/{yard}/messages", Scope: access.Events,
		Summary:   "ReportMessages, with the TAF TSI or ASOUP text itself as the body, in any usual encoding, and ?source=NAME",
		BodyTypes: []string{"application/xml", "text/plain"},
		Query:     map[string]string{"source": "Who sends the text."},
		Answer:    &pb.ReportMessagesResponse{},
		Handler: func(w http.ResponseWriter, r *http.Request) error {
			req, err := read(r)
			if err != nil {
				return err
			}
			res, err := service.ReportMessages(r.Context(), req)
			if err != nil {
				return err
			}
			return web.JSON(w, res)
		},
	}}
}

func read(r *http.Request) (*pb.ReportMessagesRequest, error) {
	query := r.URL.Query()
	for _, name := range slices.Sorted(maps.Keys(query)) {
		if name != "source" {
			return nil, fault.Invalid("", "unknown query parameter %.60q; the only one is source", name)
		}
	}
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return nil, err
	}
	text, err := tms.DecodeMedia(body, r.Header.Get("Content-Type"))
	return &pb.ReportMessagesRequest{Yard: r.PathValue("yard"), Text: text, Source: strings.ToValidUTF8(query.Get("source"), "?")}, err
}
