package access

import (
	"cmp"
	"maps"
	"math"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"github.com/hirka-rail/hirka/internal/fault"
)

// burstSeconds is how many seconds of its rate a caller may use at once.
const burstSeconds = 2

// rates has a token bucket for each caller in each scope, so a caller's own studies cannot use up its events.
type rates struct {
	mu      sync.Mutex
	buckets map[bucketKey]*rate.Limiter
	sweepAt int // the number of buckets at which the full ones are dropped
}

type bucketKey struct {
	caller string
	scope  Scope
	perS   float64
}

func (r *rates) take(caller Caller, scope Scope, serverPerS float64) error {
	perS := cmp.Or(caller.callsPerS, serverPerS)
	if perS == 0 {
		return nil
	}
	bucket := r.bucket(bucketKey{caller.Name, scope, perS})
	if bucket.Allow() {
		return nil
	}
	wait := time.Duration(math.Ceil(1000*min(max(1-bucket.Tokens(), 0.001)/perS, 3600))) * time.Millisecond
	return fault.Busy(wait, "the caller %q is over its rate limit of %g calls a second in the scope %s", caller.Name, perS, scope)
}

func (r *rates) bucket(key bucketKey) *rate.Limiter {
	r.mu.Lock()
	defer r.mu.Unlock()
	if bucket := r.buckets[key]; bucket != nil {
		return bucket
	}
	if r.buckets == nil {
		r.buckets = map[bucketKey]*rate.Limiter{}
	}
	if len(r.buckets) >= r.sweepAt { // a full bucket is the same as none
		maps.DeleteFunc(r.buckets, func(_ bucketKey, b *rate.Limiter) bool { return b.Tokens() >= float64(b.Burst()) })
		r.sweepAt = 2*len(r.buckets) + 64
	}
	r.buckets[key] = rate.NewLimiter(rate.Limit(key.perS), int(min(math.Ceil(key.perS*burstSeconds), math.MaxInt32)))
	return r.buckets[key]
}
