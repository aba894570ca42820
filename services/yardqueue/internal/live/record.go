package live

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/timestamppb"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	storev1 "github.com/hirka-rail/hirka/proto/hirka/store/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/ledger"
)

func rules(settings *pb.LiveYard) ledger.Rules {
	model := settings.GetModel()
	return ledger.Rules{InspectionMin: model.GetInspection().GetTimeMin(), PerCarMin: model.GetInspection().GetPerCarMin(), UsualCars: model.GetCarsPerTrain()}
}

// stamp returns nil for the zero time. A time that is worked out can pass the last that a Timestamp holds.
func stamp(t time.Time) *timestamppb.Timestamp {
	const endOfYear9999 = 253402300799
	if t.IsZero() {
		return nil
	}
	return &timestamppb.Timestamp{Seconds: min(t.Unix(), endOfYear9999), Nanos: int32(t.Nanosecond())}
}

// readLedger reads a record that was stored at a time on the real clock.
func readLedger(record *pb.YardRecord, stored time.Time) (*ledger.Ledger, error) {
	l := &ledger.Ledger{
		Trains:    map[string]ledger.Reports{},
		Clock:     wire.Time(record.GetState().GetClockTime()),
		RealTime:  record.GetState().GetRealTime(),
		Movements: wire.Each(record.GetRecentTrains().GetMovements(), readMark),
		Humpings:  wire.Each(record.GetRecentTrains().GetHumpings(), readMark),
	}
	for _, t := range record.GetTrains() {
		reports, err := readReports(t, stored)
		if err != nil {
			return nil, err
		}
		l.Trains[t.GetTrainId()] = reports
	}
	for i := range min(len(record.GetArrivalTimesS()), len(record.GetArrivalTrains())) {
		l.Arrivals = append(l.Arrivals, ledger.Arrival{Second: int64(record.GetArrivalTimesS()[i]), Train: record.GetArrivalTrains()[i]})
	}
	if record.GetRecentTrains() == nil {
		l.Rebuild(wire.Time(record.GetHumpingFinishTime()), stored)
	}
	return l, nil
}

func readMark(m *storev1.TrainMark) ledger.Mark {
	return ledger.Mark{
		Train: m.GetTrain(), Time: wire.Time(m.GetTime()), Ahead: m.GetAhead(),
		Entered: wire.Time(m.GetEntryTime()), Finished: wire.Time(m.GetFinishTime()), Tracks: m.GetTracks(),
	}
}

func writeMark(m ledger.Mark) *storev1.TrainMark {
	return &storev1.TrainMark{
		Train: m.Train, Time: stamp(m.Time), Ahead: m.Ahead,
		EntryTime: stamp(m.Entered), FinishTime: stamp(m.Finished), Tracks: m.Tracks,
	}
}

// readReports leaves a train that has a later release's kind of report to that release. This one would drop it.
func readReports(t *pb.TrainRecord, stored time.Time) (ledger.Reports, error) {
	reports := make(ledger.Reports, len(t.GetReports()))
	for i, r := range t.GetReports() {
		if !kinds.Knows(r.GetKind()) || !kinds.Knows(r.GetWithdraws()) {
			return nil, status.Errorf(codes.Unavailable, "a later release has stored a report on the train %q; upgrade this server", t.GetTrainId())
		}
		// The first release did not note which reports came early, but each came no later than it was stored.
		reports[i] = readReport(r).ReceivedAt(stored)
	}
	reports.Sort()
	return reports, nil
}

func readReport(m *pb.Report) ledger.Report {
	r := ledger.Report{
		Kind: kinds.Model(m.GetKind()), Source: m.GetSource(), ID: m.GetEventId(),
		Time: wire.Time(m.GetTime()), Issued: wire.Time(cmp.Or(m.GetReportTime(), m.GetTime())), Received: wire.Time(m.GetReceiveTime()),
		Target: m.GetSource(), Corrects: m.GetCorrects(), Withdraws: kinds.Model(m.GetWithdraws()),
		Number: m.GetTrainNumber(), Cars: int(m.GetCars()), Expected: wire.Time(m.GetArrivalTime()),
		Track: m.GetTrack(), SecondTrack: m.GetSecondTrack(), ReadyFollows: m.GetReadyFollows(),
		Regime: m.GetRegime(), Reason: m.GetReason(), Priority: int(m.GetPriority()), Trains: m.GetTrainIds(), Body: string(m.GetBody()),
	}
	if m.CorrectsSource != nil {
		r.Target = m.GetCorrectsSource()
	}
	return r
}

func writeReports(id string, reports ledger.Reports) *pb.TrainRecord {
	return &pb.TrainRecord{TrainId: id, Reports: wire.Each(reports, writeReport)}
}

func writeReport(r ledger.Report) *pb.Report {
	m := &pb.Report{
		Kind: kinds.Proto(r.Kind), Source: r.Source, EventId: r.ID, Time: stamp(r.Time), ReceiveTime: stamp(r.Received),
		Corrects: r.Corrects, Withdraws: kinds.Proto(r.Withdraws),
		TrainNumber: r.Number, Cars: int32(r.Cars), ArrivalTime: stamp(r.Expected),
		Track: r.Track, SecondTrack: r.SecondTrack, ReadyFollows: r.ReadyFollows,
		Regime: r.Regime, Reason: r.Reason, Priority: int32(r.Priority), TrainIds: r.Trains, Body: []byte(r.Body),
	}
	if !r.Issued.Equal(r.Time) {
		m.ReportTime = stamp(r.Issued)
	}
	if r.Target != r.Source {
		m.CorrectsSource = new(r.Target)
	}
	return m
}

func writeRecord(d *draft, view ledger.View) *pb.YardRecord {
	l := d.ledger
	record := &pb.YardRecord{
		State:             writeState(d, view),
		Etag:              d.settings.GetEtag(),
		HumpingFinishTime: stamp(l.Finished()),
		NextChangeTime:    stamp(view.ChangesAt),
		ArrivalTimesS:     wire.Each(l.Arrivals, func(a ledger.Arrival) float64 { return float64(a.Second) }),
		ArrivalTrains:     wire.Each(l.Arrivals, func(a ledger.Arrival) uint32 { return a.Train }),
		RecentTrains:      &storev1.RecentTrains{Movements: wire.Each(l.Movements, writeMark), Humpings: wire.Each(l.Humpings, writeMark)},
	}
	if d.train != ledger.YardID {
		record.ChangedTrain = trainState(l.Train(d.train, rules(d.settings)))
	}
	byID := make(map[string]*pb.TrainRecord, len(l.Trains))
	for _, id := range slices.Sorted(maps.Keys(l.Trains)) {
		byID[id] = writeReports(id, l.Trains[id])
		record.Trains = append(record.Trains, byID[id])
	}
	for _, t := range slices.Concat(view.InYard, view.OnTheirWay) {
		byID[t.ID].ConsistBodies = t.Bodies
		byID[t.ID].FlagBodies = t.Flags
	}
	return record
}

func writeState(d *draft, view ledger.View) *pb.YardState {
	state := &pb.YardState{
		Yard: d.settings.GetYard(), Tracks: d.settings.GetModel().GetTracks(),
		Trains: wire.Each(view.InYard, trainState), ExpectedTrains: wire.Each(view.OnTheirWay, trainState),
		NextTrainId: view.Next, QueueLength: int32(view.Queue),
		ClockTime: stamp(d.ledger.Clock), RealTime: d.ledger.RealTime, Warnings: rpc.Warnings(stateWarnings(d, view)),
	}
	weather := &humpsimv1.Weather{}
	if view.Weather.Kind != 0 && proto.Unmarshal([]byte(view.Weather.Body), weather) == nil {
		state.Weather = weather
		state.WeatherTime = stamp(view.Weather.Time)
	}
	if view.Closure.Kind != 0 {
		state.Closure = &pb.HumpClosed{EndTime: stamp(view.Closure.Expected), Reason: view.Closure.Reason}
	}
	return state
}

func trainState(t ledger.Train) *pb.TrainState {
	return &pb.TrainState{
		TrainId: t.ID, TrainNumber: t.Number, MergedIds: t.MergedIDs, LikelyTwinId: t.Twin,
		Phase: phases.Proto(t.Phase), Doubt: doubts.Proto(t.Doubt), Track: t.Track, SecondTrack: t.SecondTrack,
		Cars: int32(t.Cars), HasConsist: len(t.Bodies) > 0,
		ArrivalTime: stamp(t.Arrival), ReadyTime: stamp(t.Ready), HumpingStartTime: stamp(t.Started),
		ReadyReported: t.ReadyReported, ReadyFollows: t.ReadyFollows, Priority: int32(t.Priority), HumpNext: !t.Called.IsZero(),
		OverrideRegime: t.Regime, OverrideReason: t.Reason, UsedRegime: t.UsedRegime,
	}
}
