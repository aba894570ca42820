// Package live reads the parts of a live yard that both yardqueue and the optimizer need: its
// record, its settings, its consists and its advice.
//
// Only the record and the advice change. Settings and consists are stored under a hash of their content,
// to which the record points, so they can be remembered without ever being stale.
package live

import (
	"context"
	"fmt"
	"sync"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/bus"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// Advisor is the name of the consumer that turns records into advice.
const Advisor = "hirka-advisor"

// Store reads live yards. The settings and consists that it returns are shared, and must not be changed.
type Store struct {
	Bus      *bus.Bus
	settings memory[*pb.LiveYard]
	consists memory[*Consist]
}

// Record returns a yard's latest record, or NOT_FOUND.
func (s *Store) Record(ctx context.Context, yard string) (*pb.YardRecord, bus.Message, error) {
	record := &pb.YardRecord{}
	m, err := s.Bus.Last(ctx, bus.States, yard, record)
	if err == nil && m.Sequence == 0 {
		err = status.Errorf(codes.NotFound, "there is no yard %q", yard)
	}
	return record, m, err
}

// Advice returns a yard's latest advice, which is empty if it has had none.
func (s *Store) Advice(ctx context.Context, yard string) (*pb.Advice, bus.Message, error) {
	advice := &pb.Advice{}
	m, err := s.Bus.Last(ctx, bus.Advice, yard, advice)
	return advice, m, err
}

// Settings returns one version of a yard's settings.
func (s *Store) Settings(ctx context.Context, yard, etag string) (*pb.LiveYard, error) {
	key := yard + "." + etag
	return s.settings.recall(key, func() (*pb.LiveYard, int, error) {
		settings := &pb.LiveYard{}
		m, err := s.Bus.Last(ctx, bus.Settings, key, settings)
		if err == nil && m.Sequence == 0 {
			err = fmt.Errorf("the stream %s has lost the settings %s", bus.Settings.Stream, key)
		}
		settings.Etag = etag
		return settings, len(m.Data), err
	})
}

// Hash returns the name under which content is stored.
func Hash(content proto.Message) (string, error) {
	data, err := proto.MarshalOptions{Deterministic: true}.Marshal(content)
	return bus.Token(data), err
}

// memory remembers values that never change. It starts afresh when it is full.
type memory[V any] struct {
	mu     sync.Mutex
	values map[string]V
	bytes  int
}

// mostBytes bounds a memory, counted as its values are stored.
const mostBytes = 16 << 20

func (m *memory[V]) recall(key string, load func() (value V, bytes int, err error)) (V, error) {
	m.mu.Lock()
	value, known := m.values[key]
	m.mu.Unlock()
	if known {
		return value, nil
	}
	value, bytes, err := load()
	if err != nil {
		return value, err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.values == nil || m.bytes > mostBytes {
		m.values, m.bytes = map[string]V{}, 0
	}
	m.values[key] = value
	m.bytes += len(key) + bytes
	return value, nil
}
