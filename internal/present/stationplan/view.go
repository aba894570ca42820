package stationplan

import (
	"slices"
	"time"

	"google.golang.org/protobuf/types/known/timestamppb"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// view shows the parts that a plan and a check share, by the station's clocks.
type view struct {
	lang.Printer
	zone    *time.Location
	summary *pb.PlanSummary
	stays   []*pb.TrackStay
}

func newView(p lang.Printer, zoneName string, summary *pb.PlanSummary, stays []*pb.TrackStay) view {
	zone, err := wire.Zone(zoneName)
	if err != nil { // the server knew a zone that this program does not
		zone = time.UTC
	}
	return view{Printer: p, zone: zone, summary: summary, stays: stays}
}

// clock writes a time so that it reads back the same: with its offset, if the clocks show that time twice.
func (v view) clock(t time.Time) report.Cell {
	layout := "2006-01-02 15:04"
	if t.Second() != 0 {
		layout = time.DateTime
	}
	t = t.In(v.zone)
	for _, other := range []time.Duration{-time.Hour, -time.Hour / 2, time.Hour / 2, time.Hour} {
		if t.Add(other).Format(layout) == t.Format(layout) {
			return report.String(t.Format(layout + "-07:00"))
		}
	}
	return report.String(t.Format(layout))
}

func (v view) stamp(t *timestamppb.Timestamp) report.Cell {
	if t == nil {
		return report.Cell{}
	}
	return v.clock(t.AsTime())
}

func optional(n *int32) report.Cell {
	if n == nil {
		return report.Cell{}
	}
	return report.Int(*n)
}

func (v view) missed(all []*pb.MissedConnection) []report.Block {
	if len(all) == 0 {
		return nil
	}
	t := report.Table{Columns: v.List("Arrival", "Departure", "Cars", "Lacking, min", "Why")}
	for _, m := range all {
		why := m.GetDetail()
		for _, value := range why.GetValues() {
			if causes := value.GetParts().GetWarnings(); len(causes) > 0 {
				why = causes[0]
			}
		}
		t.Add(report.String(m.GetArrival()), report.String(m.GetDeparture()), report.Int(m.GetCars()),
			report.Int(m.GetLackingMin()), report.String(report.Warning(v.Printer, why)))
	}
	return []report.Block{t}
}

func (v view) figures() []report.Block {
	s := v.summary
	facts := report.Facts{
		{Name: v.T("Cars that make their connections"), Value: report.Int(s.GetCars())},
		{Name: v.T("Mean dwell until the train is ready, min"), Value: report.Number(s.GetMeanDwellMin(), 1)},
		{Name: v.T("Mean dwell until it leaves, min"), Value: report.Number(s.GetMeanBookedDwellMin(), 1)},
	}
	if s.GetShifts() > 0 {
		facts = append(facts, report.Fact{Name: v.T("Shifts worked"), Value: report.Int(s.GetShifts())})
	}
	parks := report.Table{Columns: v.List("Park", "Tracks", "Most held at once")}
	for _, park := range s.GetParks() {
		parks.Add(report.String(park.GetName()), report.Int(park.GetTracks()), report.Int(park.GetPeakTracks()))
	}
	return []report.Block{facts, parks}
}

func (v view) stayTable() report.Table {
	t := report.Table{Title: v.T("Trains on tracks"), WorkbookOnly: true}
	t.Columns = v.List("Park", "Track", "Train", "Start", "End")
	for _, s := range v.stays {
		var track report.Cell
		if s.GetTrack() > 0 {
			track = report.Int(s.GetTrack())
		}
		t.Add(report.String(s.GetPark()), track, report.String(s.GetTrainId()), v.stamp(s.GetStartTime()), v.stamp(s.GetEndTime()))
	}
	return t
}

func withoutEmpty(sections ...report.Section) []report.Section {
	return slices.DeleteFunc(sections, func(s report.Section) bool { return len(s.Blocks) == 0 })
}
