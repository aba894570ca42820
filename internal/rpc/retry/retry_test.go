package retry_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/hirka-rail/hirka/internal/rpc/retry"
)

var (
	errAway  = errors.New("away")
	errWrong = errors.New("wrong")
	policy   = retry.Policy{Retryable: func(err error) bool { return errors.Is(err, errAway) }, First: time.Second, Max: 4 * time.Second}
)

func TestPausesDoubleUpToTheirBoundAndALastingErrorEndsThem(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var tries []time.Time
		err := policy.Do(t.Context(), func() error {
			tries = append(tries, time.Now())
			if len(tries) < 6 {
				return errAway
			}
			return errWrong
		})
		if !errors.Is(err, errWrong) || len(tries) != 6 {
			t.Fatalf("got %v after %d tries", err, len(tries))
		}
		for i, mean := range []time.Duration{1, 2, 4, 4, 4} {
			if pause := tries[i+1].Sub(tries[i]); pause < mean*time.Second/2 || pause > mean*3*time.Second/2 {
				t.Errorf("pause %d is %v, want about %d s", i, pause, mean)
			}
		}
	})
}

func TestTheTimeoutGivesTheLastErrorAndTheContextItsOwn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		away := func() error { return errAway }
		bounded := policy
		bounded.Timeout = time.Minute
		if err := bounded.Do(t.Context(), away); !errors.Is(err, errAway) {
			t.Errorf("after the timeout: %v", err)
		}
		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		if err := policy.Do(ctx, away); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("after the deadline: %v", err)
		}
	})
}
