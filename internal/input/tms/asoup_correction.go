package tms

import (
	"github.com/hirka-rail/hirka/internal/model/reason"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// readCorrection reads the header of message 09, which is that of a consist. No source says surely how its body takes
// cars off and puts them on, so the consist is not changed. Its first car is marked instead, for the dispatcher to see.
func (m *asoupMessage) readCorrection(body []*phrase) {
	m.readTrain(day)
	m.warn(reason.MessageNotApplied.With(m.Type))
	figures := []string{m.Train.ID, m.Event.GetTime().AsTime().String()}
	for _, p := range body {
		figures = append(figures, p.field(1), p.field(2))
	}
	m.identify(figures...)
	m.Event.Kind = &pb.Event_CarFlagged{CarFlagged: &pb.CarFlagged{
		Position: 1, Text: "whole train: ASOUP 09 has corrected the consist, and is not applied",
	}}
}
