package fault

import (
	"fmt"
	"time"
)

// BusyError reports a request that is sound, but came while a limit on load was reached.
type BusyError struct {
	// Message names the limit.
	Message string
	// RetryAfter is when trying again makes sense.
	RetryAfter time.Duration
}

func (e *BusyError) Error() string {
	return fmt.Sprintf("%s; try again in %s", e.Message, e.RetryAfter)
}

// Busy returns a [BusyError].
func Busy(retryAfter time.Duration, format string, args ...any) error {
	return &BusyError{Message: fmt.Sprintf(format, args...), RetryAfter: retryAfter}
}
