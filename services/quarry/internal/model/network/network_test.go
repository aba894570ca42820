package network

import (
	"slices"
	"testing"
)

func TestAPathIsTheQuickestThatPassesNoFront(t *testing.T) {
	const face, dump, otherFace, switchback, loop, island = 0, 1, 2, 3, 4, 5
	n := Network{
		Points: []Point{face: {Front: true}, dump: {Front: true}, otherFace: {Front: true}, switchback: {Reversal: true}, loop: {}, island: {}},
		Sections: []Section{
			{From: face, To: otherFace, LengthM: 100, LimitKmH: 30}, {From: otherFace, To: dump, LengthM: 100, LimitKmH: 30},
			{From: face, To: switchback, LengthM: 1000, LimitKmH: 30}, {From: dump, To: switchback, LengthM: 1000, LimitKmH: 30},
			{From: face, To: loop, LengthM: 700, LimitKmH: 15}, {From: loop, To: dump, LengthM: 700, LimitKmH: 15},
		},
	}
	for reversalMin, want := range map[float64][]Step{
		1: {{2, face, switchback}, {3, switchback, dump}},
		2: {{4, face, loop}, {5, loop, dump}},
	} {
		paths := n.PathsFrom(face, reversalMin, n.MinutesAtLimit)
		if got := paths.To(dump); !slices.Equal(got, want) || paths.Reach(island) {
			t.Errorf("with reversals of %g min: %v, want %v, and none to the island", reversalMin, got, want)
		}
	}
}
