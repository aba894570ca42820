package dispatcher

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"time"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/input/tms"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// reading is a consist, with what the dispatcher must read before attaching it.
type reading struct {
	Consist json.RawMessage `json:"consist"`
	Doubts  []string        `json:"doubts,omitempty"`
}

// consist answers with a reading of the file that is the request's body. It stores nothing.
func (p pages) consist(w http.ResponseWriter, r *http.Request) error {
	data, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	var (
		consist *pb.Consist
		doubts  []fault.Notice
	)
	if tms.Recognize(data) {
		consist, err = p.consistInMessage(r.Context(), r.PathValue("yard"), data)
	} else {
		consist, doubts, err = p.consistInTable(parameter(r, "name"), data)
	}
	if err != nil {
		return err
	}
	encoded, err := web.Marshal(consist)
	if err != nil {
		return err
	}
	answer := reading{Consist: encoded, Doubts: wire.Each(doubts, web.Language(w, r).Notice)}
	w.Header().Set("Content-Type", "application/json")
	return json.NewEncoder(w).Encode(answer)
}

func (p pages) consistInTable(name string, data []byte) (*pb.Consist, []fault.Notice, error) {
	consist := &pb.Consist{Train: &typev1.Train{}}
	source, err := request.Reader{Limits: p.limits}.ReadTable(name, data, consist.GetTrain(), "")
	if err != nil {
		return nil, nil, err
	}
	return consist, source.Warn(consist), nil
}

// consistInMessage reads a message by the yard's conventions. What is doubtful in it becomes a mark on a car.
func (p pages) consistInMessage(ctx context.Context, yardID string, data []byte) (*pb.Consist, error) {
	yard, err := p.yards.GetYard(ctx, &pb.GetYardRequest{Yard: yardID})
	if err != nil {
		return nil, err
	}
	text, err := tms.DecodeMedia(data, "")
	if err != nil {
		return nil, err
	}
	messages, err := tms.Reader{Yard: yard, Now: time.Now(), Limits: p.limits}.Read(ctx, text)
	if err != nil {
		return nil, err
	}
	messages = slices.DeleteFunc(messages, func(m *tms.Message) bool { return m.Event.GetConsist() == nil })
	if len(messages) != 1 {
		return nil, fault.Invalid("", "the file has %d consists for this yard, and must have one", len(messages))
	}
	return messages[0].Event.GetConsist(), nil
}
