package formation

import (
	"cmp"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// needs is the room that a draft takes, with its tracks matched to the yard's.
type needs struct {
	yard   shunt.Yard
	tracks []int     // the yard's track for each of the draft's
	peakM  []float64 // by the draft's track
	leadM  float64
}

// measure replays a draft in a yard with no limits.
func measure(yard shunt.Yard, train shunt.Train, draft shunt.Plan) (needs, error) {
	open := yard
	open.TrackM, open.LeadM = nil, 0
	record, err := shunt.Replay(open, train, draft)
	if err != nil {
		return needs{}, err
	}
	tracks := matchTracks(yard, record.PeakM, inPlace(train))
	return needs{yard: yard, tracks: tracks, peakM: record.PeakM, leadM: record.LeadPeakM}, nil
}

// matchTracks returns the yard's track for each of a draft's. Those that start with cars are settled by
// the placement. Of the others, the fullest gets the longest track of its park, and so on down.
// If that overfills a track, so does every other matching.
func matchTracks(yard shunt.Yard, peakM []float64, placed placement) []int {
	match := count(0, len(peakM))
	for first := 0; first < len(peakM); first += yard.Tracks {
		fullest := count(first, yard.Tracks)
		longest := count(first, yard.Tracks)
		for _, p := range placed {
			match[p.draft] = p.track
			fullest = slices.DeleteFunc(fullest, func(draft int) bool { return draft == p.draft })
			longest = slices.DeleteFunc(longest, func(track int) bool { return track == p.track })
		}
		if yard.TrackM != nil {
			slices.SortStableFunc(fullest, func(a, b int) int { return cmp.Compare(peakM[b], peakM[a]) })
			slices.SortStableFunc(longest, func(a, b int) int { return cmp.Compare(yard.TrackM[b], yard.TrackM[a]) })
		}
		for i, track := range fullest {
			match[track] = longest[i]
		}
	}
	return match
}

// count returns n whole numbers from first upward.
func count(first, n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = first + i
	}
	return numbers
}

func renumber(draft shunt.Plan, match []int) shunt.Plan {
	each := func(tracks []int) (out []int) {
		for _, track := range tracks {
			out = append(out, match[track])
		}
		return out
	}
	plan := shunt.Plan{Join: each(draft.Join)}
	for _, stage := range draft.Stages {
		plan.Stages = append(plan.Stages, shunt.Stage{From: each(stage.From), To: each(stage.To)})
	}
	return plan
}

// lack returns how much longer a space must be to hold some cars. A space of 0 has no limit.
func lack(spaceM, carsM float64) float64 {
	if spaceM == 0 || shunt.Holds(spaceM, carsM) {
		return 0
	}
	return carsM - spaceM
}

func (n needs) trackM(draftTrack int) float64 {
	if n.yard.TrackM == nil {
		return 0
	}
	return n.yard.TrackM[n.tracks[draftTrack]]
}

func (n needs) tracksShortM() (total float64) {
	for track, peak := range n.peakM {
		total += lack(n.trackM(track), peak)
	}
	return total
}

func (n needs) shortM() float64 { return n.tracksShortM() + lack(n.yard.LeadM, n.leadM) }

// shortages says what is short: the tracks first, and then the lead.
func (n needs) shortages() []fault.Notice {
	const maxNamed = 8
	var parts []fault.Notice
	for _, track := range slices.Sorted(slices.Values(n.tracks)) {
		draft := slices.Index(n.tracks, track)
		hasM, needsM := n.trackM(draft), n.peakM[draft]
		switch {
		case lack(hasM, needsM) == 0:
		case n.yard.Names != nil:
			parts = append(parts, reason.TrackTooShortNamed.With(n.yard.Names[track], hasM, upToTenth(needsM)))
		default:
			parts = append(parts, reason.TrackTooShort.With(track, hasM, upToTenth(needsM)))
		}
	}
	if more := len(parts) - maxNamed; more > 0 {
		parts = append(parts[:maxNamed], reason.TrackTooShortMore.With(more))
	}
	if lack(n.yard.LeadM, n.leadM) > 0 {
		parts = append(parts, reason.LeadTooShort.With(n.yard.LeadM, upToTenth(n.leadM)))
	}
	return parts
}

func upToTenth(m float64) float64 { return math.Ceil(10*m-1e-6) / 10 }

// noPlanFits is the refusal when every method has failed, given the plan that lacks the least.
func noPlanFits(yard shunt.Yard, train shunt.Train, nearest Outcome) error {
	n, err := measure(yard, train, nearest.Plan)
	if err != nil {
		return err
	}
	if yard.TrackM != nil && !yard.JoinOnLead && !shunt.Holds(slices.Max(yard.TrackM), train.LengthM()) {
		return reason.ContextTrainTooLong.Refuse(upToTenth(train.LengthM()), n.shortages())
	}
	return reason.ContextNoPlanFits.Refuse(n.shortages())
}
