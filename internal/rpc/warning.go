package rpc

import (
	"errors"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

var severities = enum.NewTable(map[typev1.Severity]fault.Severity{
	typev1.Severity_SEVERITY_NOTE:    fault.Note,
	typev1.Severity_SEVERITY_CAUTION: fault.Caution,
	typev1.Severity_SEVERITY_DANGER:  fault.Danger,
	typev1.Severity_SEVERITY_REFUSAL: fault.Refusal,
})

// Warning returns a notice as a message.
func Warning(n fault.Notice) *typev1.Warning {
	w := &typev1.Warning{
		Reason:    n.Reason,
		Message:   n.Message,
		Severity:  severities.Proto(n.Severity),
		Field:     n.Field,
		MessageId: n.MessageID,
	}
	for _, v := range n.Values {
		value := &typev1.WarningValue{Name: v.Name}
		switch data := v.Data.(type) {
		case fault.Number:
			value.Data = &typev1.WarningValue_Number{Number: float64(data)}
		case fault.Text:
			value.Data = &typev1.WarningValue_Text{Text: string(data)}
		case fault.Texts:
			value.Data = &typev1.WarningValue_Texts{Texts: &typev1.TextList{First: data.First, More: int32(data.More)}}
		case fault.Parts:
			value.Data = &typev1.WarningValue_Parts{Parts: &typev1.WarningList{Warnings: Warnings(data)}}
		}
		w.Values = append(w.Values, value)
	}
	return w
}

// Warnings is [Warning] for each of a list.
func Warnings(notices []fault.Notice) []*typev1.Warning {
	var warnings []*typev1.Warning
	for _, n := range notices {
		warnings = append(warnings, Warning(n))
	}
	return warnings
}

// Notice is the reverse of [Warning]. A value of a kind that a later release added has no data.
func Notice(w *typev1.Warning) fault.Notice {
	n := fault.Notice{
		Reason: w.GetReason(), Message: w.GetMessage(), Severity: severities.Model(w.GetSeverity()),
		Field: w.GetField(), MessageID: w.GetMessageId(),
	}
	for _, v := range w.GetValues() {
		value := fault.Value{Name: v.GetName()}
		switch data := v.GetData().(type) {
		case *typev1.WarningValue_Number:
			value.Data = fault.Number(data.Number)
		case *typev1.WarningValue_Text:
			value.Data = fault.Text(data.Text)
		case *typev1.WarningValue_Texts:
			value.Data = fault.Texts{First: data.Texts.GetFirst(), More: int(data.Texts.GetMore())}
		case *typev1.WarningValue_Parts:
			var parts fault.Parts
			for _, part := range data.Parts.GetWarnings() {
				parts = append(parts, Notice(part))
			}
			value.Data = parts
		}
		n.Values = append(n.Values, value)
	}
	return n
}

// Refusal returns why a request is impossible, for a result that reports that and goes on.
// It is nil for any other error, and for none.
func Refusal(err error) *typev1.Warning {
	if impossible, ok := errors.AsType[*fault.ImpossibleError](err); ok {
		return Warning(impossible.Notice)
	}
	return nil
}

// Within returns warnings with their fields put under parent, as [fault.Within] does for an error.
func Within(parent string, warnings []*typev1.Warning) []*typev1.Warning {
	var moved []*typev1.Warning
	for _, w := range warnings {
		w = proto.CloneOf(w)
		if w.GetField() != "" {
			w.Field = fault.Join(parent, w.GetField())
		}
		moved = append(moved, w)
	}
	return moved
}
