package bus

import (
	"encoding/json"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// witness remembers how far each stream has come. It is kept outside the store, since a store that is
// cut short or put back to an earlier copy looks sound from within.
type witness struct {
	// path is its file. Without one, it knows only what this process has seen.
	path string
	// seen has each stream as it was at the last audit.
	seen map[string]sighting
	// connections is how many times the bus had connected by then.
	connections uint64

	mu sync.Mutex
	// written has the sequence of this process's last write to each stream since the last audit.
	written map[string]uint64
}

// sighting is a stream at one moment.
type sighting struct {
	// Reached is the last sequence that it had given out, and Messages how many it held.
	Reached  uint64 `json:"reached"`
	Messages uint64 `json:"messages"`
	// Damaged says that the server had found messages that it could not read.
	Damaged bool `json:"damaged"`
	// The last message that it held, if any.
	Sequence uint64 `json:"sequence"`
	Key      string `json:"key"`
	UnixNano int64  `json:"unix_nano"`
}

func (s sighting) age() time.Duration { return time.Since(time.Unix(0, s.UnixNano)) }

func (w *witness) open(c Config) error {
	if c.URL != "" || c.Dir == "" {
		return nil
	}
	w.path = filepath.Join(c.Dir, "witness.v1.json")
	data, err := os.ReadFile(w.path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if json.Unmarshal(data, &w.seen) != nil { // a power cut can leave the file torn, and it then knows nothing
		w.seen = nil
	}
	return nil
}

func (w *witness) wrote(stream string, sequence uint64) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.written == nil {
		w.written = map[string]uint64{}
	}
	w.written[stream] = max(w.written[stream], sequence)
}

func (w *witness) writes() map[string]uint64 {
	w.mu.Lock()
	defer w.mu.Unlock()
	return maps.Clone(w.written)
}

// advance takes the streams as an audit found them, and forgets the writes that it checked.
// The file is not synced: one that lags only notices less.
func (w *witness) advance(seen map[string]sighting, checked map[string]uint64) error {
	w.mu.Lock()
	maps.DeleteFunc(w.written, func(stream string, sequence uint64) bool { return sequence == checked[stream] })
	w.mu.Unlock()
	unchanged := maps.Equal(seen, w.seen)
	w.seen = seen
	if unchanged || w.path == "" {
		return nil
	}
	data, err := json.Marshal(seen)
	if err != nil {
		return err
	}
	// It is written in place. Replacing a file makes ext4 flush it, which holds up the streams' own syncs.
	file, err := os.OpenFile(w.path, os.O_WRONLY|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Truncate(int64(len(data))), file.Close())
}
