package schedule

import (
	"context"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/model/parallel"
)

const (
	// A round anneals each segment minTries times or more, and makes at least minJobs annealings in all.
	minTries = 2
	minJobs  = 8
)

// searcher improves drafts of one problem.
type searcher struct {
	*problem
	seed uint32
	// round counts the rounds so far, each of which has its own random streams.
	round int
}

// budget is the size of a search.
type budget struct {
	rounds       int
	movesPerTask int
	progress     parallel.Progress
}

// improve searches in rounds, until the budget is spent or the draft is good enough. Each round cuts the draft anew,
// anneals each segment several times from where it stands, and keeps the best of each.
func (s *searcher) improve(ctx context.Context, d draft, g goal, b budget, enough func(draft) bool) (draft, error) {
	for round := 0; round < b.rounds && !enough(d); round++ {
		s.round++
		cut := s.newSplit(d, g, s.seed, s.round)
		tries := max(minTries, minJobs/len(cut.segments))
		progress := func(share float64) { b.progress.Report((float64(round) + share) / float64(b.rounds)) }
		all, err := parallel.Map(ctx, tries*len(cut.segments), progress, func(job int) (revision, error) {
			if len(cut.segments[job/tries].tasks) == 0 {
				return revision{}, nil
			}
			a := annealer{state: cut.newState(job / tries), goal: g, random: chance.Source(s.seed, "moves", s.round, job)}
			return revision{a.state, a.anneal(ctx, b.movesPerTask*len(a.tasks), firstTemperatures[job%tries])}, nil
		})
		if err != nil {
			return d, err
		}
		var best []revision
		for revisions := range slices.Chunk(all, tries) {
			best = append(best, slices.MinFunc(revisions, func(a, b revision) int { return a.best.rank.compare(b.best.rank) }))
		}
		d = cut.join(best)
	}
	return d, ctx.Err()
}

// shortage returns the first minute at which a draft overloads a resource, if it does.
func (p *problem) shortage(d draft, bowlTracks int) (first shortage, found bool) {
	capacities := p.capacities(bowlTracks)
	for r, load := range p.loads(d.start, d.start) {
		cell := slices.IndexFunc(load, func(holds int32) bool { return int(holds) > capacities[r] })
		if minute := cell * p.resources[r].cellMin; cell >= 0 && (!found || minute < first.minute) {
			first, found = shortage{r, minute}, true
		}
	}
	return first, found
}

// works reports whether a draft has no fault by a goal's measure.
func (p *problem) works(d draft, g goal) bool {
	_, short := p.shortage(d, g.bowlTracks)
	return !short && (!p.staffed() || g.timesOnly || !slices.Contains(d.person, none))
}

// mend searches until a draft has no fault, and reports whether it came so far.
func (s *searcher) mend(ctx context.Context, d draft, g goal, b budget) (mended draft, works bool, err error) {
	g.aim = anyPlan
	enough := func(d draft) bool { return s.works(d, g) }
	allStaffed := func(d draft) bool { return !s.staffed() || g.timesOnly || !slices.Contains(d.person, none) }
	// Rounds with no moves only hand out the tasks that have nobody. It takes several to reach those at the cuts.
	if d, err = s.improve(ctx, d, g, budget{rounds: 3}, allStaffed); err != nil {
		return d, false, err
	}
	d, err = s.improve(ctx, d, g, b, enough)
	return d, err == nil && enough(d), err
}

// bowlPeak returns the most bowl tracks that a draft holds at once.
func (p *problem) bowlPeak(d draft) int { return int(slices.Max(p.loads(d.start, d.start)[p.bowl])) }
