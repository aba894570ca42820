package humping

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/model/chance"
)

// Standing is cars that stand together, measured from the start of their track. Cut counts from 1,
// and is 0 for cars of earlier trains.
type Standing struct {
	FromM, ToM float64
	Cut        int
}

// BowlTrack is one track of the bowl.
type BowlTrack struct {
	Name    string
	LengthM float64
	// Groups stand from the far end.
	Groups []Standing

	takenM   float64 // the length of the cars, without gaps
	careful  bool    // the last cut must be met gently
	closedUp int     // how often its gaps have blocked it
}

// Bowl is the state of every track.
type Bowl []BowlTrack

func (y *Yard) newBowl(seed uint32) Bowl {
	const maxDrawnShare = 0.8
	random := chance.Stream(seed, "standing cars")
	bowl := make(Bowl, len(y.Tracks))
	for i := range bowl {
		t := &bowl[i]
		t.Name, t.LengthM = y.Tracks[i], y.TrackLengthM(i)
		t.takenM = random.Float64() * maxDrawnShare * t.LengthM
		if given, ok := y.StandingM[i]; ok {
			t.takenM = given
		}
	}
	bowl.trim()
	return bowl
}

func (b Bowl) clone() Bowl {
	b = slices.Clone(b)
	for i := range b {
		b[i].Groups = slices.Clone(b[i].Groups)
	}
	return b
}

// trim closes every gap. What is left depends on the lengths of the cars alone, and not on how they rolled.
func (b Bowl) trim() {
	for i := range b {
		t := &b[i]
		if t.Groups = t.Groups[:0]; t.takenM > 0 {
			t.Groups = append(t.Groups, Standing{FromM: t.LengthM - t.takenM, ToM: t.LengthM})
		}
	}
}

func (t *BowlTrack) freeM() float64 {
	if len(t.Groups) == 0 {
		return t.LengthM
	}
	return t.Groups[len(t.Groups)-1].FromM
}

// admit makes room for a cut, and returns the distance to the standing cars and whether it must
// meet them gently. A full track is pulled, and one that is blocked by its gaps is closed up.
func (t *BowlTrack) admit(g group) (freeM float64, careful bool) {
	if t.takenM+g.lengthM > t.LengthM {
		t.Groups, t.takenM, t.careful = t.Groups[:0], 0, false
	}
	if t.freeM() < g.lengthM-1e-9 {
		t.closedUp++
		end := t.LengthM
		for i := range t.Groups {
			s := &t.Groups[i]
			s.FromM, s.ToM = end-(s.ToM-s.FromM), end
			end = s.FromM
		}
	}
	return t.freeM(), g.careful || t.careful
}

// place leaves a cut that was admitted short of the standing cars, and returns the gap. A cut that
// stopped before it was wholly on the track is pushed just inside.
func (t *BowlTrack) place(g group, cut int, shortM float64) (gapM float64) {
	free := t.freeM()
	gapM = max(0, min(shortM, free-g.lengthM))
	t.Groups = append(t.Groups, Standing{free - gapM - g.lengthM, free - gapM, cut})
	t.takenM, t.careful = t.takenM+g.lengthM, g.careful
	return gapM
}
