// Package liveyard presents live yards: their settings, state, advice and rejected events.
package liveyard

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/live/replay"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func section(title string, t report.Table) []report.Section {
	if len(t.Rows) == 0 {
		return nil
	}
	return []report.Section{{Title: title, Blocks: []report.Block{t}}}
}

func moment(t *timestamppb.Timestamp) report.Cell {
	if t == nil {
		return report.Cell{}
	}
	return report.String(t.AsTime().Format(time.DateTime))
}

// Settings presents one yard's settings.
func Settings(p lang.Printer, yard *pb.LiveYard) report.Document {
	policy := report.Table{Columns: p.List("Queue", "Regime")}
	for queue, regime := range yard.GetPolicy() {
		label := fmt.Sprint(queue)
		if queue == len(yard.GetPolicy())-1 {
			label = p.F("%d or more", queue)
		}
		policy.Add(report.String(label), report.String(regime))
	}
	answer := lang.Phrase("The yard %s follows this policy. It has no hump, so consists and the weather do not bear on the regime.")
	if yard.GetHumpAssumptions() != nil {
		answer = "The yard %s follows this policy, and allows for each train's consist and for the weather."
	}
	return report.Document{Title: yard.GetDisplayName(), Answer: []string{p.F(answer, yard.GetYard())}, Sections: section(p.T("Policy"), policy)}
}

// Deleted says that a yard is deleted.
func Deleted(p lang.Printer, yard string) report.Document {
	return report.Document{Title: p.F("Yard %s", yard), Answer: []string{p.T("The yard is deleted.")}}
}

// Yards presents a list of yards.
func Yards(p lang.Printer, list *pb.ListYardsResponse) report.Document {
	yards := report.Table{Columns: p.List("Yard", "Name", "Time zone", "Policy")}
	for _, y := range list.GetYards() {
		yards.Add(report.String(y.GetYard()), report.String(y.GetDisplayName()), report.String(y.GetTimeZone()), report.String(strings.Join(y.GetPolicy(), ", ")))
	}
	return report.Document{Title: p.T("Live yards"), Answer: []string{p.F("Yards on this server: %d.", len(yards.Rows))}, Sections: section(p.T("Yards"), yards)}
}

var phases = map[pb.TrainPhase]lang.Phrase{
	pb.TrainPhase_TRAIN_PHASE_EXPECTED: "on its way",
	pb.TrainPhase_TRAIN_PHASE_ARRIVED:  "in inspection",
	pb.TrainPhase_TRAIN_PHASE_READY:    "ready",
	pb.TrainPhase_TRAIN_PHASE_HUMPING:  "being humped",
}

var safetyChecks = map[pb.SafetyCheck]lang.Phrase{
	pb.SafetyCheck_SAFETY_CHECK_NONE:      "Safety was not checked for this train.",
	pb.SafetyCheck_SAFETY_CHECK_EARLIER:   "Safety could not be checked now. The regimes that were last found unsafe stay out.",
	pb.SafetyCheck_SAFETY_CHECK_STAND_INS: "Safety was checked on typical trains, not on this one's cars.",
	pb.SafetyCheck_SAFETY_CHECK_CONSIST:   "Safety was checked on this train's cars.",
}

// safety says how an advice was checked, and in what weather.
func safety(p lang.Printer, advice *pb.Advice) []string {
	var lines []string
	if phrase, known := safetyChecks[advice.GetSafetyCheck()]; known {
		lines = append(lines, p.T(phrase))
	}
	if reported := advice.GetWeatherTime(); reported != nil {
		lines = append(lines, p.F("The weather is that of %s UTC.", reported.AsTime().Format(time.DateTime)))
	}
	return lines
}

// State presents a yard's advice and trains.
func State(p lang.Printer, state *pb.YardState) report.Document {
	advice := state.GetAdvice()
	d := report.Document{Title: p.F("Yard %s", state.GetYard()), Warnings: report.Warnings(p, state.GetWarnings())}
	switch {
	case advice != nil:
		d.Answer = []string{p.F("Hump train %s at %s.", cmp.Or(advice.GetTrainNumber(), advice.GetTrainId()), advice.GetRegime()), why(p, advice)}
		d.Answer = append(d.Answer, safety(p, advice)...)
	case state.GetNextTrainId() != "":
		d.Answer = []string{p.F("Train %s is next, and has no advice yet.", state.GetNextTrainId())}
	default:
		d.Answer = []string{p.T("No train waits for the hump.")}
	}
	for _, w := range advice.GetWarnings() {
		if w.GetReason() != "ARRIVALS_DRIFTED" { // the state has a fresher one
			d.Warnings = append(d.Warnings, report.Warning(p, w))
		}
	}
	costs := report.Table{Columns: p.List("Regime", "Hump time, min", "Cost to this train", "Extra cost in all")}
	for _, a := range advice.GetAlternatives() {
		costs.Add(report.String(a.GetRegime()), report.Number(a.GetHumpTimeMin(), 1), report.Number(a.GetOwnCost(), 2), report.Estimate(a.GetExtraCost(), 2))
	}
	d.Sections = append(d.Sections, section(p.T("In the yard"), trains(p, state.GetTrains()))...)
	d.Sections = append(d.Sections, section(p.T("On their way"), trains(p, state.GetExpectedTrains()))...)
	d.Sections = append(d.Sections, section(p.T("Alternatives"), costs)...)
	return d
}

// Line presents a yard's advice and warnings in one line.
func Line(p lang.Printer, state *pb.YardState) string {
	d := State(p, state)
	counts := p.F("In the yard: %d. Queue: %d.", len(state.GetTrains()), state.GetQueueLength())
	return strings.Join(slices.Concat([]string{counts}, d.Answer, d.Warnings), " ")
}

func why(p lang.Printer, advice *pb.Advice) string {
	if advice.GetExplanation() == nil { // an earlier release gave it
		return advice.GetReason()
	}
	return report.Warning(p, advice.GetExplanation())
}

func trains(p lang.Printer, list []*pb.TrainState) report.Table {
	table := report.Table{Columns: p.List("Train", "State", "Track", "Cars", "Restricted cars", "Arrival, UTC", "Ready, UTC")}
	for _, t := range list {
		var cars, restricted report.Cell
		if t.GetCars() > 0 {
			cars = report.Int(t.GetCars())
		}
		if t.GetHasConsist() {
			restricted = report.Int(len(t.GetRestrictedCars()))
		}
		phase := p.T(phases[t.GetPhase()])
		if t.GetDoubt() != pb.TrainDoubt_TRAIN_DOUBT_UNSPECIFIED {
			phase = p.T("passed over")
		}
		tracks := strings.TrimSpace(t.GetTrack() + " " + t.GetSecondTrack())
		table.Add(report.String(cmp.Or(t.GetTrainNumber(), t.GetTrainId())), report.String(phase), report.String(tracks),
			cars, restricted, moment(t.GetArrivalTime()), moment(t.GetReadyTime()))
	}
	return table
}

// History presents a page of advice.
func History(p lang.Printer, list *optimizerv1.ListAdviceResponse) report.Document {
	history := report.Table{Columns: p.List("No.", "Yard's clock, UTC", "Train", "Regime", "Why")}
	for _, a := range list.GetAdvice() {
		history.Add(report.Int(a.GetNumber()), moment(a.GetClockTime()), report.String(cmp.Or(a.GetTrainNumber(), a.GetTrainId())),
			report.String(a.GetRegime()), report.String(why(p, a)))
	}
	if len(history.Rows) == 0 {
		return report.Document{Title: p.T("Advice"), Answer: []string{p.T("The yard has had no advice.")}}
	}
	return report.Document{Title: p.T("Advice"), Sections: section(p.T("The latest first"), history)}
}

// Rejected presents a page of events that were set aside.
func Rejected(p lang.Printer, list *pb.ListRejectedEventsResponse) report.Document {
	events := report.Table{Columns: p.List("Set aside, UTC", "Source", "Event", "Reason", "Why")}
	for _, e := range list.GetRejectedEvents() {
		events.Add(moment(e.GetRejectTime()), report.String(e.GetSource()), report.String(e.GetEventId()), report.String(e.GetReason()), report.String(e.GetMessage()))
	}
	if len(events.Rows) == 0 {
		return report.Document{Title: p.T("Rejected events"), Answer: []string{p.T("No event has been set aside.")}}
	}
	return report.Document{Title: p.T("Rejected events"), Sections: section(p.T("The latest first"), events)}
}

// Replay presents a replay that has been played and, if compared is set, compared.
func Replay(p lang.Printer, s *replay.Script, compared bool) report.Document {
	d := report.Document{Title: p.T("Replay"), Answer: []string{p.F("Sent %d events about %d trains to the yard %s.", len(s.Events), len(s.Trains), s.Yard)}}
	if !compared {
		return d
	}
	d.Answer = append(d.Answer, p.F("%d of the %d trains were advised the same regime as in the simulation.", s.Agreed(), len(s.Trains)))
	const maxListed = 20
	differing := report.Table{Columns: p.List("Train", "Simulated", "Advised")}
	for _, t := range s.Trains {
		if t.Advised != t.Simulated && len(differing.Rows) < maxListed {
			differing.Add(report.String(t.ID), report.String(t.Simulated), report.String(cmp.Or(t.Advised, p.T("none"))))
		}
	}
	if d.Sections = section(p.T("The first that differ"), differing); d.Sections != nil {
		d.Warnings = []string{p.T("The advice departs from the simulation if the yard has other trains, forecasts or weather, and is missing if the optimizer is not running.")}
	}
	return d
}
