package formation

import (
	"strconv"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
)

func (p plan) roomTable() report.Table {
	table := report.Table{Columns: p.List("Track", "Needs, m", "Has, m")}
	add := func(name string, needsM, hasM float64) {
		has := report.String(p.T("no limit"))
		if hasM > 0 {
			has = report.Number(hasM, 0)
		}
		table.Add(report.String(name), report.Number(needsM, 0), has)
	}
	for _, use := range p.GetTrackUses() {
		add(p.name(use.GetTrack()), use.GetPeakM(), use.GetLengthM())
	}
	if !p.twoSided() {
		add(p.T("Lead"), p.GetLeadPeakM(), p.GetLeadLengthM())
	}
	return table
}

var moveNames = map[trainsetsv1.MoveKind]lang.Phrase{
	trainsetsv1.MoveKind_MOVE_KIND_LIGHT_RUN: "Run light",
	trainsetsv1.MoveKind_MOVE_KIND_COUPLE:    "Couple",
	trainsetsv1.MoveKind_MOVE_KIND_REVERSE:   "Reverse",
	trainsetsv1.MoveKind_MOVE_KIND_PULL:      "Pull",
	trainsetsv1.MoveKind_MOVE_KIND_PUSH:      "Push",
	trainsetsv1.MoveKind_MOVE_KIND_HUMP:      "Hump // the move",
	trainsetsv1.MoveKind_MOVE_KIND_SET_DOWN:  "Set down",
}

func (p plan) movesTable() report.Table {
	table := report.Table{
		Columns:      p.List("Stage", "Move", "For track", "Cars", "Distance, m", "Minutes"),
		WorkbookOnly: len(p.GetStages()) > maxStages,
	}
	add := func(stage string, moves []*trainsetsv1.ShuntingMove) {
		for _, m := range moves {
			var track, cars, distance report.Cell
			if m.Track != nil {
				track = p.track(m.GetTrack())
			}
			if m.GetCars() > 0 {
				cars = report.Int(m.GetCars())
			}
			if m.GetDistanceM() > 0 {
				distance = report.Number(m.GetDistanceM(), 0)
			}
			table.Add(
				report.String(stage),
				report.String(p.T(moveNames[m.GetKind()])),
				track,
				cars,
				distance,
				report.Number(m.GetDurationMin(), 2),
			)
		}
	}
	for i, stage := range p.GetStages() {
		add(strconv.Itoa(i+1), stage.GetMoves())
	}
	add(p.T("Join"), p.GetJoinMoves())
	return table
}
