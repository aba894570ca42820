package access

import (
	"bytes"
	"fmt"
	"log/slog"
	"os"
	"slices"
	"strings"
	"sync"
	"time"
)

// rereadAfter is how long a change to a file of secrets can go unseen.
const rereadAfter = time.Second

// watched is a value read from files that an operator may replace while the process runs.
// If they come to be unreadable or malformed, the last good value stays.
type watched[T any] struct {
	paths []string
	parse func(files [][]byte) (T, error)
	log   *slog.Logger

	mu        sync.Mutex
	value     T
	files     [][]byte
	readAt    time.Time
	complaint string // the last that was logged
}

func watch[T any](log *slog.Logger, parse func(files [][]byte) (T, error), paths ...string) (*watched[T], error) {
	w := &watched[T]{paths: paths, parse: parse, log: log}
	return w, w.read()
}

func (w *watched[T]) get() T {
	w.mu.Lock()
	defer w.mu.Unlock()
	if time.Since(w.readAt) < rereadAfter {
		return w.value
	}
	if err := w.read(); err == nil {
		w.complaint = ""
	} else if err.Error() != w.complaint {
		w.complaint = err.Error()
		w.log.Error("a changed file cannot be used, so its last good content stays in force", "error", err)
	}
	return w.value
}

func (w *watched[T]) read() error {
	w.readAt = time.Now()
	files := make([][]byte, len(w.paths))
	for i, path := range w.paths {
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && w.files != nil {
			files[i] = w.files[i] // a pipe can be read only once
			continue
		}
		var err error
		if files[i], err = os.ReadFile(path); err != nil {
			return err
		}
	}
	if slices.EqualFunc(files, w.files, bytes.Equal) {
		return nil
	}
	value, err := w.parse(files)
	if err != nil {
		return fmt.Errorf("%s: %w", strings.Join(w.paths, " and "), err)
	}
	w.value, w.files = value, files
	return nil
}
