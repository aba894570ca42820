package live

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/ledger"
)

func (s *service) CreateYard(ctx context.Context, req *pb.CreateYardRequest) (*pb.LiveYard, error) {
	taken := status.Errorf(codes.AlreadyExists, "there is a yard %q already", req.GetYard())
	if _, _, err := s.store.Record(ctx, req.GetYard()); status.Code(err) != codes.NotFound {
		return nil, cmp.Or(err, taken)
	}
	d := &draft{settings: req.GetSettings(), ledger: &ledger.Ledger{}}
	if err := s.storeSettings(ctx, req.GetYard(), d.settings); err != nil {
		return nil, fault.Within("settings", err)
	}
	_, err := s.bus.Append(ctx, bus.Write{Topic: live.States, Key: req.GetYard(), Payload: writeRecord(d, ledger.View{})})
	if errors.Is(err, bus.ErrConflict) {
		return nil, taken
	}
	return d.settings, err
}

func (s *service) GetYard(ctx context.Context, req *pb.GetYardRequest) (*pb.LiveYard, error) {
	record, _, err := s.store.Record(ctx, req.GetYard())
	if err != nil {
		return nil, err
	}
	return s.store.Settings(ctx, req.GetYard(), record.GetEtag())
}

func (s *service) ListYards(ctx context.Context, req *pb.ListYardsRequest) (*pb.ListYardsResponse, error) {
	ids, err := s.bus.Keys(ctx, live.States)
	if err != nil {
		return nil, err
	}
	ids, err = idsAfter(ids, req.GetPageToken())
	if err != nil {
		return nil, err
	}
	if wanted := slices.Sorted(slices.Values(req.GetYards())); len(wanted) > 0 {
		ids = slices.DeleteFunc(ids, func(id string) bool {
			_, found := slices.BinarySearch(wanted, id)
			return !found
		})
	}
	res := &pb.ListYardsResponse{}
	for i, id := range ids {
		if len(res.GetYards()) == rpc.PageSize(req) {
			res.NextPageToken = afterMark + ids[i-1]
			break
		}
		settings, err := s.GetYard(ctx, &pb.GetYardRequest{Yard: id})
		if status.Code(err) == codes.NotFound { // it has been deleted meanwhile
			continue
		}
		if err != nil {
			return nil, err
		}
		settings = proto.CloneOf(settings)
		settings.HumpAssumptions = nil
		res.Yards = append(res.Yards, settings)
	}
	return res, nil
}

// afterMark and the id of the last yard that was listed make a cursor, which holds as yards come and go.
const afterMark = ">"

// idsAfter returns the sorted ids that follow a cursor. The first release's cursor was a place in the list.
func idsAfter(ids []string, cursor string) ([]string, error) {
	if last, ok := strings.CutPrefix(cursor, afterMark); ok {
		return slices.DeleteFunc(ids, func(id string) bool { return id <= last }), nil
	}
	place, err := strconv.Atoi(cmp.Or(cursor, "0"))
	if err != nil || place < 0 || place > len(ids) {
		return nil, rpc.ErrPageToken
	}
	return ids[place:], nil
}

func (s *service) UpdateYard(ctx context.Context, req *pb.UpdateYardRequest) (*pb.LiveYard, error) {
	if req.GetSettings() == nil {
		return nil, fault.Invalid("settings", "is required")
	}
	fields, err := updatedFields(req)
	if err != nil {
		return nil, err
	}
	var settings *pb.LiveYard
	err = s.change(ctx, req.GetYard(), func(ctx context.Context, d *draft) (bool, error) {
		before := d.settings.GetEtag()
		if etag := req.GetSettings().GetEtag(); etag != "" && etag != before {
			return false, status.Errorf(codes.Aborted, "the yard %q has changed since that etag; get it again", req.GetYard())
		}
		settings = proto.CloneOf(d.settings)
		given := proto.CloneOf(req.GetSettings()).ProtoReflect()
		for _, field := range fields {
			settings.ProtoReflect().Clear(field)
			if given.Has(field) {
				settings.ProtoReflect().Set(field, given.Get(field))
			}
		}
		d.settings = settings
		err := s.storeSettings(ctx, req.GetYard(), settings)
		return settings.GetEtag() != before, fault.Within("settings", err)
	})
	return settings, err
}

// DeleteYard purges even a yard that has no record, so that a second call finishes what a crash cut short.
func (s *service) DeleteYard(ctx context.Context, req *pb.DeleteYardRequest) (*pb.DeleteYardResponse, error) {
	yard := req.GetYard()
	_, _, absent := s.store.Record(ctx, yard)
	if absent != nil && status.Code(absent) != codes.NotFound {
		return nil, absent
	}
	defer s.forget(yard)
	// The record goes first, since nothing more is stored for a yard that has none.
	for _, t := range []bus.Topic{live.States, live.Events, live.Advice, live.Rejected} {
		if err := s.bus.Purge(ctx, t, yard); err != nil {
			return nil, err
		}
	}
	for _, t := range []bus.Topic{live.Trains, live.Settings} {
		if err := s.bus.Purge(ctx, t, yard+".>"); err != nil {
			return nil, err
		}
	}
	return &pb.DeleteYardResponse{}, absent
}

func updatedFields(req *pb.UpdateYardRequest) (updated []protoreflect.FieldDescriptor, err error) {
	settings, paths := req.GetSettings().ProtoReflect(), req.GetUpdateMask().GetPaths()
	var names []string
	for i := range settings.Descriptor().Fields().Len() {
		field := settings.Descriptor().Fields().Get(i)
		names = append(names, string(field.Name()))
		if slices.Contains(paths, names[i]) || slices.Contains(paths, "*") || len(paths) == 0 && settings.Has(field) {
			updated = append(updated, field)
		}
	}
	for _, path := range paths {
		if path != "*" && !slices.Contains(names, path) {
			return nil, fault.Invalid("update_mask", "%.100q is not a field of the settings, each of which is replaced as a whole; %s", path, fault.Suggest(path, names))
		}
	}
	return updated, nil
}

// storeSettings checks settings, fills in their defaults and etag, and stores them where a record can point to them.
func (s *service) storeSettings(ctx context.Context, yard string, settings *pb.LiveYard) error {
	settings.Yard, settings.Etag = yard, ""
	settings.DisplayName = cmp.Or(settings.GetDisplayName(), yard)
	settings.TimeZone = cmp.Or(settings.GetTimeZone(), "UTC")
	if err := rpc.Validate(settings); err != nil {
		return err
	}
	if err := cmp.Or(s.checkModel(ctx, settings), checkZones(settings), checkHump(settings)); err != nil {
		return err
	}
	etag, err := live.Hash(settings)
	if err != nil {
		return err
	}
	settings.Etag = etag
	return s.putIfAbsent(ctx, live.Settings, live.SettingsKey(yard, etag), settings)
}

func (s *service) checkModel(ctx context.Context, settings *pb.LiveYard) error {
	model := settings.GetModel()
	if len(model.GetArrivals().GetLog()) > 0 {
		return fault.Invalid("model.arrivals.log", "a live yard takes no log; give the mean_interval_min and variation that `hirka yard fit` finds")
	}
	if err := s.checkYard(ctx, model); err != nil {
		return fault.Within("model", err)
	}
	_, err := wire.Policy(model.GetRegimes(), "policy", settings.GetPolicy())
	return err
}

func checkZones(settings *pb.LiveYard) error {
	if _, err := wire.Zone(settings.GetTimeZone()); err != nil {
		return err
	}
	names := wire.Each(settings.GetSources(), (*pb.Source).GetName)
	for i, source := range settings.GetSources() {
		field := fmt.Sprintf("sources[%d]", i)
		if slices.Index(names, source.GetName()) < i {
			return fault.Invalid(field+".name", "another source is named %q too", source.GetName())
		}
		if _, err := wire.Zone(source.GetTimeZone()); err != nil {
			return fault.Within(field, err)
		}
	}
	return nil
}

// checkHump sees that humpsim could be asked about every regime.
func checkHump(settings *pb.LiveYard) error {
	if settings.GetHumpAssumptions() == nil {
		return nil
	}
	crests := wire.Each(settings.GetHumpAssumptions().GetHump().GetCrests(), (*humpsimv1.Crest).GetName)
	if len(crests) == 0 {
		return fault.Invalid("hump_assumptions.hump", "is required")
	}
	for i, r := range settings.GetModel().GetRegimes() {
		field := fmt.Sprintf("model.regimes[%d]", i)
		if !slices.Contains(crests, r.GetCrest()) {
			return fault.Invalid(field+".crest", "the hump has no crest named %q; %s", r.GetCrest(), fault.Suggest(r.GetCrest(), crests))
		}
		if err := rpc.Validate(&humpsimv1.Regime{SpeedMS: r.GetSpeedMS()}); err != nil {
			return fault.Within(field, err)
		}
	}
	return nil
}
