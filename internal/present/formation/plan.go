package formation

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// maxStages is how many stages a page spells out. The workbook has them all.
const maxStages = 40

// plan is a response, with what presenting it needs.
type plan struct {
	lang.Printer
	*trainsetsv1.PlanFormationResponse
	group map[string]int // by name, the place in the order
}

func (p plan) car(index int32) *typev1.Car { return p.GetTrain().GetCars()[index] }

func (p plan) twoSided() bool { return p.GetDevice() == trainsetsv1.Device_DEVICE_TWO_SIDED }

func presentPlan(p lang.Printer, _ *trainsetsv1.PlanFormationRequest, res *trainsetsv1.PlanFormationResponse) report.Document {
	pl := plan{p, res, map[string]int{}}
	for i, name := range res.GetOrder() {
		pl.group[name] = i
	}
	doc := report.Document{Title: p.T("Switch list"), Answer: pl.answer(), Warnings: report.Warnings(p, res.GetWarnings())}
	if number := res.GetTrain().GetTrainNumber(); number != "" {
		doc.Title = p.F("Switch list for train %s", number)
	}
	doc.Sections = append(
		doc.Sections,
		report.Section{Title: p.T("Stages"), Blocks: []report.Block{pl.stagesTable(), pl.switchList(), pl.standingTable()}},
	)
	for i, stage := range res.GetStages()[:min(len(res.GetStages()), maxStages)] {
		doc.Sections = append(doc.Sections, report.Section{
			Title: p.F("Stage %d", i+1),
			Blocks: []report.Block{
				pl.instruction(stage),
				pl.cutsTable(stage),
				pl.diagram(p.F("The tracks after stage %d", i+1), stage.GetTracksAfter()),
			},
		})
	}
	if len(res.GetStages()) > maxStages {
		doc.Warnings = append(
			doc.Warnings,
			p.F("Only the first %d stages are spelled out here. The workbook (--xlsx) has the whole switch list.", maxStages),
		)
	}
	doc.Sections = append(doc.Sections,
		pl.ending(),
		report.Section{Title: p.T("Room"), Detail: true, Blocks: []report.Block{pl.roomTable()}},
		report.Section{Title: p.T("Moves"), Detail: true, Blocks: []report.Block{pl.movesTable()}},
		report.Section{Title: p.T("Assumptions"), Detail: true, Blocks: []report.Block{geometryFacts(p, res.GetGeometry())}},
	)
	return doc
}

func (p plan) answer() []string {
	answer := []string{
		p.F(
			"The train is formed in %s min. Stages: %d. Cars humped: %s.",
			report.Number(p.GetDurationMin(), 1),
			len(p.GetStages()),
			report.Int(p.GetCarsHumped()),
		),
		p.F("Cars: %d. Groups: %d. Method: %s, on a one-sided device with tracks 0 to %d.",
			len(p.GetFormedCars()), len(p.GetOrder()), p.T(methodNames[p.GetMethod()]), p.GetTracks()-1),
	}
	if p.twoSided() {
		answer[1] = p.F(
			"Cars: %d. Groups: %d. Method: %s, on a two-sided device with tracks 0 to %d in the first park and %d to %d in the second.",
			len(p.GetFormedCars()),
			len(p.GetOrder()),
			p.T(methodNames[p.GetMethod()]),
			p.GetTracks()-1,
			p.GetTracks(),
			2*p.GetTracks()-1,
		)
	}
	if p.GetProvenOptimal() {
		answer = append(answer, p.T("No plan that empties the tracks in rotation is quicker."))
	}
	return answer
}

func (p plan) stagesTable() report.Table {
	table := report.Table{
		Columns:      p.List("Stage", "Tracks, as collected", "Cars humped", "Minutes", "Done after, min"),
		WorkbookOnly: len(p.GetStages()) > maxStages,
	}
	elapsed := 0.0
	for i, stage := range p.GetStages() {
		from := list(backward(stage.GetFromTracks()))
		if i == 0 {
			from = p.T("the arriving train")
		}
		elapsed += stage.GetDurationMin()
		table.Add(
			report.String(strconv.Itoa(i+1)),
			report.String(from),
			report.Int(len(stage.GetCars())),
			report.Number(stage.GetDurationMin(), 1),
			report.Number(elapsed, 1),
		)
	}
	if len(p.GetJoinTracks()) > 0 {
		table.Add(
			report.String(p.T("Join")),
			report.String(list(backward(p.GetJoinTracks()))),
			report.Int(0),
			report.Number(p.GetDurationMin()-elapsed, 1),
			report.Number(p.GetDurationMin(), 1),
		)
	}
	return table
}

func (p plan) instruction(stage *trainsetsv1.FormationStage) report.Text {
	from := stage.GetFromTracks()
	switch {
	case len(from) == 0:
		return report.Text(p.T("Hump the train as it arrives."))
	case p.twoSided():
		return report.Text(p.F("Run round to the far end of track %d, and push all its cars over the hump.", from[0]))
	case len(from) == 1:
		return report.Text(p.F("Pull all cars of track %d back over the crest, and hump them.", from[0]))
	}
	return report.Text(
		p.F("Collect all cars of these tracks, in this order: %s. Pull them back over the crest, and hump them.", list(backward(from))),
	)
}

func (p plan) ending() report.Section {
	var blocks []report.Block
	switch join := p.GetJoinTracks(); {
	case len(join) == 0:
		blocks = append(blocks, report.Text(p.F("The train now stands formed on track %d.", p.GetFinalTrack())))
	case p.GetEndsOnLead():
		blocks = append(
			blocks,
			report.Text(
				p.F("From the hump end, collect all cars of these tracks, in this order: %s. Draw the train out.", list(backward(join))),
			),
		)
	case len(join) == 2:
		blocks = append(
			blocks,
			report.Text(p.F("From the hump end, pull all cars of track %d, and push them onto those of track %d.", join[1], join[0])),
		)
	default:
		blocks = append(
			blocks,
			report.Text(p.F("From the hump end, collect all cars of these tracks, in this order: %s. Push them onto those of track %d.",
				list(backward(join[1:])), join[0])),
		)
	}
	table := report.Table{Columns: p.List("From the deepest", "Group", "Cars")}
	for i, cars := range p.groupRuns(p.GetFormedCars()) {
		table.Add(report.String(strconv.Itoa(i+1)), report.String(p.title(p.car(cars[0]).GetDestination())), report.Int(len(cars)))
	}
	return report.Section{Title: p.T("The formed train"), Blocks: append(blocks, table)}
}

func (p plan) roomTable() report.Table {
	table := report.Table{Columns: p.List("Track", "Needs, m", "Has, m")}
	for _, use := range p.GetTrackUses() {
		var has report.Cell
		if use.GetLengthM() > 0 {
			has = report.Number(use.GetLengthM(), 0)
		}
		table.Add(report.String(strconv.Itoa(int(use.GetTrack()))), report.Number(use.GetPeakM(), 0), has)
	}
	if !p.twoSided() {
		table.Add(report.String(p.T("Lead")), report.Number(p.GetLeadPeakM(), 0))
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
				track = report.Int(m.GetTrack())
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

func list(tracks []int32) string {
	return strings.Join(wire.Each(tracks, func(track int32) string { return strconv.Itoa(int(track)) }), ", ")
}

func backward(tracks []int32) []int32 {
	tracks = slices.Clone(tracks)
	slices.Reverse(tracks)
	return tracks
}

// runs parts cars wherever the key of an index differs from that of the one before.
func runs[K comparable](cars []int32, key func(i int) K) [][]int32 {
	var parts [][]int32
	start := 0
	for i := range cars {
		if i+1 == len(cars) || key(i+1) != key(i) {
			parts, start = append(parts, cars[start:i+1]), i+1
		}
	}
	return parts
}
