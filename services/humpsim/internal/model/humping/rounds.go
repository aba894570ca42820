package humping

import (
	"context"
	"sync"

	"github.com/hirka-rail/hirka/internal/model/parallel"
)

// wavePieces is about how many pieces of work are in memory at once.
const wavePieces = 256

// rounds shares out work on all the trains. A piece of work is one round of some trains in one of
// its variants, and starts from a trimmed bowl that holds the cars of the trains before it.
type rounds[T any] struct {
	*Setup
	size, variants int
	// work may change its bowl. It runs on any goroutine, but never while merge does.
	work func(w *worker, variant, firstTrain int, bowl Bowl) (T, error)
	// merge gets every outcome, in the order of the trains.
	merge func(variant int, outcome *T)
}

// run does the work in waves, so that memory does not grow with the number of trains.
func (r rounds[T]) run(ctx context.Context, progress parallel.Progress) error {
	workers := sync.Pool{New: func() any { return &worker{Setup: r.Setup} }}
	count, bowl := r.Trains.Count, r.Yard.newBowl(r.Seed)
	for first, end := 0, 0; first < count; first = end {
		var bowls []Bowl
		for end < count && len(bowls)*r.variants < wavePieces && ctx.Err() == nil {
			bowls = append(bowls, bowl.clone())
			for stop := min(end+r.size, count); end < stop; end++ {
				r.fill(bowl, end)
			}
			bowl.trim()
		}
		report := func(share float64) { progress.Report((float64(first) + share*float64(end-first)) / float64(count)) }
		outcomes, err := parallel.Map(ctx, len(bowls)*r.variants, report, func(i int) (T, error) {
			w, round := workers.Get().(*worker), i/r.variants
			defer workers.Put(w)
			return r.work(w, i%r.variants, first+round*r.size, bowls[round].clone())
		})
		if err != nil {
			return err
		}
		for i := range outcomes {
			r.merge(i%r.variants, &outcomes[i])
		}
	}
	return nil
}

// fill adds a train's cars to the bowl without rolling them.
func (s *Setup) fill(bowl Bowl, train int) {
	for _, g := range s.Yard.groups(s.Trains.Get(train)) {
		bowl[g.track].admit(g)
		bowl[g.track].place(g, 0, 0)
	}
}
