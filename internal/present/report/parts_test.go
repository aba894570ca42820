package report

import (
	"slices"
	"testing"
)

func TestThePartsOfASumAddUpAsShown(t *testing.T) {
	want := []Cell{Number(0.34, 2), Number(0.33, 2), Number(0.33, 2), Number(1, 2).Strong()}
	if got := Sum(2, 0.334, 0.333, 0.333); !slices.Equal(got, want) {
		t.Errorf("got %+v", got)
	}
}
