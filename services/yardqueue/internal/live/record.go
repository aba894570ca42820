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

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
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

func readLedger(record *pb.YardRecord) (*ledger.Ledger, error) {
	l := &ledger.Ledger{
		Trains: map[string]ledger.Reports{}, Finished: wire.Time(record.GetHumpingFinishTime()),
		Clock: wire.Time(record.GetState().GetClockTime()), RealTime: record.GetState().GetRealTime(),
	}
	for _, t := range record.GetTrains() {
		reports, err := readReports(t)
		if err != nil {
			return nil, err
		}
		l.Trains[t.GetTrainId()] = reports
	}
	for i := range min(len(record.GetArrivalTimesS()), len(record.GetArrivalTrains())) {
		l.Arrivals = append(l.Arrivals, ledger.Arrival{Second: int64(record.GetArrivalTimesS()[i]), Train: record.GetArrivalTrains()[i]})
	}
	return l, nil
}

// readReports leaves a train that has a later release's kind of report to that release. This one would drop it.
func readReports(t *pb.TrainRecord) (ledger.Reports, error) {
	for _, r := range t.GetReports() {
		if !kinds.Knows(r.GetKind()) || !kinds.Knows(r.GetWithdraws()) {
			return nil, status.Errorf(codes.Unavailable, "a later release has stored a report on the train %q; upgrade this server", t.GetTrainId())
		}
	}
	return wire.Each(t.GetReports(), func(r *pb.Report) ledger.Report {
		return ledger.Report{
			Kind: kinds.Model(r.GetKind()), Source: r.GetSource(), ID: r.GetEventId(),
			Time: wire.Time(r.GetTime()), Issued: wire.Time(cmp.Or(r.GetReportTime(), r.GetTime())),
			Corrects: r.GetCorrects(), Withdraws: kinds.Model(r.GetWithdraws()),
			Number: r.GetTrainNumber(), Cars: int(r.GetCars()), Expected: wire.Time(r.GetArrivalTime()),
			Track: r.GetTrack(), ReadyFollows: r.GetReadyFollows(), Regime: r.GetRegime(), Reason: r.GetReason(), Body: string(r.GetBody()),
		}
	}), nil
}

func writeReports(id string, reports ledger.Reports) *pb.TrainRecord {
	return &pb.TrainRecord{TrainId: id, Reports: wire.Each(reports, func(r ledger.Report) *pb.Report {
		m := &pb.Report{
			Kind: kinds.Proto(r.Kind), Source: r.Source, EventId: r.ID, Time: stamp(r.Time),
			Corrects: r.Corrects, Withdraws: kinds.Proto(r.Withdraws),
			TrainNumber: r.Number, Cars: int32(r.Cars), ArrivalTime: stamp(r.Expected),
			Track: r.Track, ReadyFollows: r.ReadyFollows, Regime: r.Regime, Reason: r.Reason, Body: []byte(r.Body),
		}
		if !r.Issued.Equal(r.Time) {
			m.ReportTime = stamp(r.Issued)
		}
		return m
	})}
}

func writeRecord(d *draft, view ledger.View) *pb.YardRecord {
	l := d.ledger
	record := &pb.YardRecord{
		State: writeState(d, view), Etag: d.settings.GetEtag(), HumpingFinishTime: stamp(l.Finished), NextChangeTime: stamp(view.ChangesAt),
		ArrivalTimesS: wire.Each(l.Arrivals, func(a ledger.Arrival) float64 { return float64(a.Second) }),
		ArrivalTrains: wire.Each(l.Arrivals, func(a ledger.Arrival) uint32 { return a.Train }),
	}
	if d.train != ledger.WeatherID {
		record.ChangedTrain = trainState(l.Trains[d.train].Train(d.train, rules(d.settings), l.Clock))
	}
	bodies := map[string][]string{}
	for _, t := range slices.Concat(view.InYard, view.OnTheirWay) {
		bodies[t.ID] = t.Bodies
	}
	for _, id := range slices.Sorted(maps.Keys(l.Trains)) {
		train := writeReports(id, l.Trains[id])
		train.ConsistBodies = bodies[id]
		record.Trains = append(record.Trains, train)
	}
	return record
}

func writeState(d *draft, view ledger.View) *pb.YardState {
	state := &pb.YardState{
		Yard: d.settings.GetYard(), Tracks: d.settings.GetModel().GetTracks(),
		Trains: wire.Each(view.InYard, trainState), ExpectedTrains: wire.Each(view.OnTheirWay, trainState),
		NextTrainId: view.Next, QueueLength: int32(view.Queue),
		ClockTime: stamp(d.ledger.Clock), RealTime: d.ledger.RealTime, Warnings: stateWarnings(d, view),
	}
	if weather := (&humpsimv1.Weather{}); view.HasWeather && proto.Unmarshal([]byte(view.Weather), weather) == nil {
		state.Weather = weather
	}
	return state
}

func trainState(t ledger.Train) *pb.TrainState {
	return &pb.TrainState{
		TrainId: t.ID, TrainNumber: t.Number, Phase: phases.Proto(t.Phase), Track: t.Track, Cars: int32(t.Cars),
		ArrivalTime: stamp(t.Arrival), ReadyTime: stamp(t.Ready), HumpingStartTime: stamp(t.Started),
		ReadyReported: t.ReadyReported, ReadyFollows: t.ReadyFollows,
		OverrideRegime: t.Regime, OverrideReason: t.Reason, HasConsist: len(t.Bodies) > 0,
	}
}

func stateWarnings(d *draft, view ledger.View) (warnings []*typev1.Warning) {
	model, clock := d.settings.GetModel(), d.ledger.Clock
	if tracks := int(model.GetTracks()); tracks > 0 && len(view.InYard) > tracks {
		warnings = append(warnings, rpc.Warning(reason.MoreTrainsThanTracks.With(len(view.InYard), tracks)))
	}
	if len(view.InYard) > 1 && view.InYard[1].Phase == ledger.Humping {
		warnings = append(warnings, rpc.Warning(reason.SeveralTrainsHumping.With()))
	}
	if i := slices.IndexFunc(view.InYard, func(t ledger.Train) bool { return t.Arrival.Sub(clock) > 10*time.Minute }); i >= 0 && d.ledger.RealTime {
		warnings = append(warnings, rpc.Warning(reason.ArrivalInTheFuture.With(cmp.Or(view.InYard[i].Number, view.InYard[i].ID))))
	}
	assumed, _ := wire.Law(model.GetArrivals()) // settings are checked before they are stored
	if meanMin, drifted := d.ledger.Drift(assumed); drifted {
		warnings = append(warnings, rpc.Warning(reason.ArrivalsDrifted.With(len(d.ledger.Arrivals), meanMin, assumed.MeanMin)))
	}
	return warnings
}
