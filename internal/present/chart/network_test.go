package chart

import (
	"slices"
	"testing"
)

func TestASketchFollowsTheHeaviestLinksAndGivesEachNodeItsOwnPlace(t *testing.T) {
	// The main line is 0, 1, 2, 3. A light link closes a loop from 0 to 2, 4 is a spur, and 5 stands alone.
	s := Network{Nodes: make([]Node, 6), Links: []Link{
		{From: 0, To: 2, Weight: 0.1}, {From: 4, To: 1, Weight: 0.9}, {From: 0, To: 1, Weight: 0.5},
		{From: 2, To: 1, Weight: 0.5}, {From: 2, To: 3, Weight: 0.5},
	}}.layOut()
	if !slices.Equal(s.column, []int{0, 1, 2, 3, 2, 0}) || !slices.Equal(s.row, []int{0, 0, 0, 0, 1, 2}) || s.inTree[0] {
		t.Errorf("columns %v, rows %v, and in the tree %v", s.column, s.row, s.inTree)
	}
}
