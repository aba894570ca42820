package formation

import (
	"cmp"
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

// name returns a track's name. A server of an earlier release sends none.
func (p plan) name(track int32) string {
	return cmp.Or(p.GetTrackUses()[track].GetName(), strconv.Itoa(int(track)))
}

// named reports whether a track goes by something other than its own number.
func (p plan) named(track int32) bool { return p.name(track) != strconv.Itoa(int(track)) }

// track is a cell with a track's name, which stays a number if it is the track's own.
func (p plan) track(track int32) report.Cell {
	if p.named(track) {
		return report.String(p.name(track))
	}
	return report.Int(track)
}

// collected names some tracks in the order in which the locomotive takes them: from the last to the first.
func (p plan) collected(tracks []int32) string {
	names := wire.Each(tracks, p.name)
	slices.Reverse(names)
	return strings.Join(names, ", ")
}

// parkTracks names a park's tracks, as a range if they go by their own numbers.
func (p plan) parkTracks(park int32) string {
	first, end := park*p.GetTracks(), (park+1)*p.GetTracks()
	var names []string
	named := false
	for track := first; track < end; track++ {
		names = append(names, p.name(track))
		named = named || p.named(track)
	}
	if named {
		return strings.Join(names, ", ")
	}
	return p.F("%d to %d", first, end-1)
}

func presentPlan(p lang.Printer, _ *trainsetsv1.PlanFormationRequest, res *trainsetsv1.PlanFormationResponse) report.Document {
	pl := plan{p, res, map[string]int{}}
	for i, name := range res.GetOrder() {
		pl.group[name] = i
	}
	doc := report.Document{Title: pl.heading(), Answer: pl.answer(), Warnings: report.Warnings(p, res.GetWarnings()), Sheet: true}
	if len(res.GetTracksBefore()) > 0 {
		doc.Sections = append(doc.Sections, pl.beginning())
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

func (p plan) heading() string {
	heading := p.T("Switch list")
	if number := p.GetTrain().GetTrainNumber(); number != "" {
		heading = p.F("Switch list for train %s", number)
	}
	if p.GetDate() != "" {
		heading += ", " + p.GetDate()
	}
	return heading
}

func (p plan) answer() []string {
	device := p.F("on a one-sided device with tracks %s", p.parkTracks(0))
	if p.twoSided() {
		device = p.F("on a two-sided device with tracks %s in the first park and %s in the second", p.parkTracks(0), p.parkTracks(1))
	}
	answer := []string{
		p.F("The train is formed in %s min. Stages: %d. Cars humped: %s.",
			report.Number(p.GetDurationMin(), 1), len(p.GetStages()), report.Int(p.GetCarsHumped())),
		p.F("Cars: %d. Groups: %d. Method: %s, %s.", len(p.GetFormedCars()), len(p.GetOrder()), p.T(methodNames[p.GetMethod()]), device),
	}
	switch {
	case p.GetProvenAmongAll():
		answer = append(answer, p.T("No plan on this device is quicker."))
	case p.GetProvenOptimal():
		answer = append(answer, p.T("No plan that empties the tracks in rotation is quicker."))
	}
	return answer
}

// beginning lists the cars that stand on the tracks, for the crew to check before it starts.
func (p plan) beginning() report.Section {
	table := report.Table{Columns: p.List("Track", "Cars", "Groups, deepest first", "Nearest the hump")}
	for _, track := range p.GetTracksBefore() {
		cars := track.GetCars()
		last := p.car(cars[len(cars)-1])
		table.Add(
			p.track(track.GetTrack()).Strong(),
			report.Int(len(cars)),
			p.markedGroups(cars),
			report.String(cmp.Or(last.GetNumber(), last.GetDestination())),
		)
	}
	return report.Section{
		Title:  p.T("Before the work"),
		Blocks: []report.Block{table, p.diagram(p.T("The tracks before the work"), p.GetTracksBefore())},
	}
}

func (p plan) stagesTable() report.Table {
	table := report.Table{
		Columns:      p.List("Stage", "Tracks, as collected", "Cars humped", "Minutes", "Done after, min"),
		WorkbookOnly: len(p.GetStages()) > maxStages,
	}
	elapsed := 0.0
	for i, stage := range p.GetStages() {
		from := p.collected(stage.GetFromTracks())
		if len(stage.GetFromTracks()) == 0 {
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
			report.String(p.collected(p.GetJoinTracks())),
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
		return report.Text(p.F("Run round to the far end of track %s, and push all its cars over the hump.", p.name(from[0])))
	case len(from) == 1:
		return report.Text(p.F("Pull all cars of track %s back over the crest, and hump them.", p.name(from[0])))
	}
	return report.Text(
		p.F("Collect all cars of these tracks, in this order: %s. Pull them back over the crest, and hump them.", p.collected(from)),
	)
}

// lastInstruction says how the tracks are joined, or where the train stands without a join.
func (p plan) lastInstruction() string {
	join := p.GetJoinTracks()
	switch {
	case len(join) == 0:
		return p.F("The train now stands formed on track %s.", p.name(p.GetFinalTrack()))
	case p.GetEndsOnLead():
		return p.F("From the hump end, collect all cars of these tracks, in this order: %s. Draw the train out.", p.collected(join))
	case len(join) == 2:
		return p.F("From the hump end, pull all cars of track %s, and push them onto those of track %s.", p.name(join[1]), p.name(join[0]))
	}
	return p.F("From the hump end, collect all cars of these tracks, in this order: %s. Push them onto those of track %s.",
		p.collected(join[1:]), p.name(join[0]))
}

func (p plan) ending() report.Section {
	table := report.Table{Columns: p.List("From the deepest", "Group", "Cars")}
	for i, cars := range p.groupRuns(p.GetFormedCars()) {
		table.Add(report.String(strconv.Itoa(i+1)), report.String(p.title(p.car(cars[0]).GetDestination())), report.Int(len(cars)))
	}
	return report.Section{Title: p.T("The formed train"), Blocks: []report.Block{report.Text(p.lastInstruction()), table}}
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
