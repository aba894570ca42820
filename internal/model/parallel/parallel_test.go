package parallel

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
)

func TestResultsAndProgressComeInOrder(t *testing.T) {
	var shares []float64
	got, err := MapOn(t.Context(), 3, 4, func(s float64) { shares = append(shares, s) }, func(i int) (int, error) { return i * i, nil })
	if err != nil || !slices.Equal(got, []int{0, 1, 4, 9}) || !slices.Equal(shares, []float64{0.25, 0.5, 0.75, 1}) {
		t.Errorf("results %v, %v with progress %v", got, err, shares)
	}
}

func TestLowestFailureWinsEvenIfItComesLast(t *testing.T) {
	laterFailed := make(chan struct{})
	_, err := MapOn(t.Context(), 2, 100, nil, func(i int) (int, error) {
		if i == 0 {
			<-laterFailed
		} else {
			defer close(laterFailed) // a second close would panic: no piece starts after a failure
		}
		return 0, fmt.Errorf("piece %d", i)
	})
	if err == nil || err.Error() != "piece 0" {
		t.Errorf("error %v", err)
	}
}

func TestCancelStartsNoMorePieces(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	started := 0
	_, err := MapOn(ctx, 1, 100, nil, func(int) (int, error) { started++; cancel(); return 0, nil })
	if !errors.Is(err, context.Canceled) || started != 1 {
		t.Errorf("error %v after %d pieces", err, started)
	}
}
