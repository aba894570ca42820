package live

import (
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/ledger"
)

var kinds = enum.NewTable(map[pb.EventKind]ledger.Kind{
	pb.EventKind_EVENT_KIND_FORECAST:         ledger.Forecast,
	pb.EventKind_EVENT_KIND_CONSIST:          ledger.Consist,
	pb.EventKind_EVENT_KIND_DESTINATIONS:     ledger.Destinations,
	pb.EventKind_EVENT_KIND_ARRIVED:          ledger.Arrived,
	pb.EventKind_EVENT_KIND_READY:            ledger.Ready,
	pb.EventKind_EVENT_KIND_HUMPING_STARTED:  ledger.HumpingStarted,
	pb.EventKind_EVENT_KIND_HUMPING_FINISHED: ledger.HumpingFinished,
	pb.EventKind_EVENT_KIND_CANCELLED:        ledger.Cancelled,
	pb.EventKind_EVENT_KIND_OVERRIDE:         ledger.Override,
	pb.EventKind_EVENT_KIND_OVERRIDE_CLEARED: ledger.OverrideCleared,
	pb.EventKind_EVENT_KIND_WEATHER:          ledger.Weather,
	pb.EventKind_EVENT_KIND_DELETED:          ledger.Deleted,
	pb.EventKind_EVENT_KIND_HUMP_NEXT:        ledger.HumpNext,
	pb.EventKind_EVENT_KIND_PRIORITY:         ledger.Priority,
	pb.EventKind_EVENT_KIND_MERGED:           ledger.Merged,
	pb.EventKind_EVENT_KIND_CAR_FLAGGED:      ledger.CarFlagged,
	pb.EventKind_EVENT_KIND_ROSTER:           ledger.Roster,
	pb.EventKind_EVENT_KIND_HUMP_CLOSED:      ledger.HumpClosed,
	pb.EventKind_EVENT_KIND_HUMP_OPENED:      ledger.HumpOpened,
})

var phases = enum.NewTable(map[pb.TrainPhase]ledger.Phase{
	pb.TrainPhase_TRAIN_PHASE_EXPECTED:  ledger.OnItsWay,
	pb.TrainPhase_TRAIN_PHASE_ARRIVED:   ledger.Inspecting,
	pb.TrainPhase_TRAIN_PHASE_READY:     ledger.Waiting,
	pb.TrainPhase_TRAIN_PHASE_HUMPING:   ledger.Humping,
	pb.TrainPhase_TRAIN_PHASE_HUMPED:    ledger.Humped,
	pb.TrainPhase_TRAIN_PHASE_CANCELLED: ledger.Gone,
})

var doubts = enum.NewTable(map[pb.TrainDoubt]ledger.Doubt{
	pb.TrainDoubt_TRAIN_DOUBT_OVERTAKEN:    ledger.Overtaken,
	pb.TrainDoubt_TRAIN_DOUBT_TRACK_REUSED: ledger.TrackReused,
	pb.TrainDoubt_TRAIN_DOUBT_NOT_LISTED:   ledger.NotListed,
})
