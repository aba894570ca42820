package dwell

import (
	"fmt"
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
)

// Track is a bowl track. One that is limited holds the longest car.
type Track struct {
	Name     string
	LengthCm int
	Blocks   []int
}

// LayTracks sets the bowl's tracks. Listed tracks with the same blocks become one, of their whole length.
// Any other block that a service takes gets a track of its own, of the usual length.
func (s *Station) LayTracks(listed []Track, usualCm int) error {
	var tracks []Track
	trackOf := map[int]int{}
	lay := func(t Track) {
		for _, block := range t.Blocks {
			trackOf[block] = len(tracks)
		}
		tracks = append(tracks, t)
	}
	laid := func(block int) bool {
		_, found := trackOf[block]
		return found
	}

	for i, t := range listed {
		t.Blocks = slices.Sorted(slices.Values(t.Blocks))
		shared := slices.IndexFunc(t.Blocks, laid)
		if shared < 0 {
			lay(t)
			continue
		}
		other := &tracks[trackOf[t.Blocks[shared]]]
		if !slices.Equal(other.Blocks, t.Blocks) {
			return fault.Invalid(fmt.Sprintf("tracks[%d].blocks", i),
				"%q also gathers on %q, with other blocks; tracks that share a block must list the same ones",
				s.Blocks[t.Blocks[shared]], other.Name)
		}
		other.Name += " + " + t.Name
		if other.LengthCm == 0 || t.LengthCm == 0 {
			other.LengthCm = 0
		} else {
			other.LengthCm += t.LengthCm
		}
	}
	for _, service := range s.Services {
		for _, block := range service.Blocks {
			if !laid(block) {
				lay(Track{Name: s.Blocks[block], LengthCm: usualCm, Blocks: []int{block}})
			}
		}
	}
	s.Bowl.Tracks = tracks
	return nil
}
