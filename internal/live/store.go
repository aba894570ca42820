// Package live is the contract between yardqueue and the optimizer's advisor: the topics in NATS, and how to
// read a yard's record, settings, consists and advice from them.
//
// Only the record and the advice change. Settings and consists are stored under a hash of their content,
// to which the record points, so they can be remembered without ever being stale.
package live

import (
	"context"
	"fmt"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/hirka-rail/hirka/internal/bus"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Advisor is the name of the consumer that turns records into advice.
const Advisor = "hirka-advisor"

// Store reads live yards. The settings and consists that it returns are shared, and must not be changed.
type Store struct {
	bus      *bus.Bus
	settings *lru.Cache[string, *pb.LiveYard]
	consists *lru.Cache[string, *Consist]
}

// The sizes of the caches. A yard has one version of its settings in use, and a consist for each train.
const (
	cachedSettings = 256
	cachedConsists = 1024
	// maxCachedBytes keeps an unusually large value out, so that the count bounds the memory too.
	maxCachedBytes = 64 << 10
)

// NewStore returns a store that reads from b.
func NewStore(b *bus.Bus) *Store {
	// A cache fails only for a size of 0.
	settings, _ := lru.New[string, *pb.LiveYard](cachedSettings)
	consists, _ := lru.New[string, *Consist](cachedConsists)
	return &Store{bus: b, settings: settings, consists: consists}
}

// Record returns a yard's latest record, or NOT_FOUND.
func (s *Store) Record(ctx context.Context, yard string) (*pb.YardRecord, bus.Message, error) {
	record := &pb.YardRecord{}
	m, err := s.bus.Last(ctx, States, yard, record)
	if err == nil && m.Sequence == 0 {
		err = status.Errorf(codes.NotFound, "there is no yard %q", yard)
	}
	return record, m, err
}

// Advice returns a yard's latest advice, which is empty if it has had none.
func (s *Store) Advice(ctx context.Context, yard string) (*pb.Advice, bus.Message, error) {
	advice := &pb.Advice{}
	m, err := s.bus.Last(ctx, Advice, yard, advice)
	return advice, m, err
}

// AppendFor is [bus.Bus.Append] for a message that goes with a yard's record. The yard may have been deleted since
// the writer read that. Only a key's first message would then be stored, and it is taken back.
func (s *Store) AppendFor(ctx context.Context, yard string, w bus.Write) (sequence uint64, err error) {
	sequence, err = s.bus.Append(ctx, w)
	if err != nil || w.After != 0 {
		return sequence, err
	}
	record, err := s.bus.Last(ctx, States, yard, nil)
	if err != nil || record.Sequence != 0 {
		return sequence, err
	}
	return 0, s.bus.Purge(ctx, w.Topic, w.Key)
}

// SettingsKey returns the key, in [Settings], of one version of a yard's settings.
func SettingsKey(yard, etag string) string { return yard + "." + etag }

// Settings returns one version of a yard's settings.
func (s *Store) Settings(ctx context.Context, yard, etag string) (*pb.LiveYard, error) {
	key := SettingsKey(yard, etag)
	if settings, cached := s.settings.Get(key); cached {
		return settings, nil
	}
	settings := &pb.LiveYard{}
	m, err := s.bus.Last(ctx, Settings, key, settings)
	if err != nil {
		return nil, err
	}
	if m.Sequence == 0 {
		return nil, fmt.Errorf("the stream %s has lost the settings %s", Settings.Stream, key)
	}
	settings.Etag = etag
	if len(m.Data) <= maxCachedBytes {
		s.settings.Add(key, settings)
	}
	return settings, nil
}

// Hash returns the name under which content is stored.
func Hash(content proto.Message) (string, error) {
	data, err := proto.MarshalOptions{Deterministic: true}.Marshal(content)
	return bus.Token(data), err
}
