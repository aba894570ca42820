// Package limits bounds the size of inputs and of the work that one request may ask for.
package limits

import (
	"fmt"
	"math"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/hirka-rail/hirka/internal/fault"
)

// Limit is one named bound.
type Limit struct {
	Name string
	Max  int64
}

// Check refuses an amount over the limit, naming the field and the limit. The amount is a float,
// so that a product of request fields cannot overflow on its way here.
func (l Limit) Check(field string, amount float64) error {
	if amount <= float64(l.Max) {
		return nil
	}
	return fault.Invalid(field, "%.0f is over the limit %s of %d; ask for less, or raise it with --limit %s=N",
		amount, l.Name, l.Max, l.Name)
}

// Duration returns a limit that counts seconds as a time.
func (l Limit) Duration() time.Duration {
	return time.Duration(min(l.Max, math.MaxInt32)) * time.Second
}

// Set is every limit in force. It is a command-line flag value, set by NAME=N.
type Set struct {
	MessageBytes    Limit // one request or TMS message
	EventBytes      Limit // one live event
	Nesting         Limit // depth of a YAML, JSON or XML document
	TableRows       Limit
	WorkbookBytes   Limit // a workbook, unpacked
	TrainCars       Limit
	DesignCars      Limit // one set of design trains, or the records behind it
	YardTracks      Limit
	QuarryFronts    Limit // on each side
	FrontTrips      Limit
	PlanTasks       Limit // a station's plan
	PlanConnections Limit // pairs of trains
	PlanDays        Limit // from its first train to its last
	SimulatedTrains Limit // one request, without physics
	HumpedTrains    Limit // one request, with physics
	HeavyCalls      Limit // running at once in one service
	HeavyQueue      Limit // waiting for those
	QuickCalls      Limit // other calls of models, running at once in one service
	QuickQueue      Limit // waiting for those
	Watches         Limit // open at once in one service
	Uploads         Limit // gRPC requests of one kind that one caller may be sending at once
	DecodedBytes    Limit // the memory of one request, decoded
	HeldBytes       Limit // the memory of all large requests of one kind
	QueuedJobs      Limit // jobs that have not ended
	CallSeconds     Limit // a light call
	HeavySeconds    Limit // a heavy call, with its wait
}

// Default returns the limits that apply unless an operator changes them.
func Default() Set {
	return Set{
		MessageBytes:    Limit{"message_bytes", 32 << 20},
		EventBytes:      Limit{"event_bytes", 1 << 20},
		Nesting:         Limit{"nesting", 64},
		TableRows:       Limit{"table_rows", 2_000_000},
		WorkbookBytes:   Limit{"workbook_bytes", 512 << 20},
		TrainCars:       Limit{"train_cars", 1000},
		DesignCars:      Limit{"design_cars", 250_000},
		YardTracks:      Limit{"yard_tracks", 256},
		QuarryFronts:    Limit{"quarry_fronts", 500},
		FrontTrips:      Limit{"front_trips", 1_000_000},
		PlanTasks:       Limit{"plan_tasks", 20_000},
		PlanConnections: Limit{"plan_connections", 100_000},
		PlanDays:        Limit{"plan_days", 190},
		SimulatedTrains: Limit{"simulated_trains", 2_000_000_000},
		HumpedTrains:    Limit{"humped_trains", 1_000_000},
		HeavyCalls:      Limit{"heavy_calls", int64(runtime.GOMAXPROCS(0))},
		HeavyQueue:      Limit{"heavy_queue", 64},
		QuickCalls:      Limit{"quick_calls", 4 * int64(runtime.GOMAXPROCS(0))},
		QuickQueue:      Limit{"quick_queue", 1024},
		Watches:         Limit{"watches", 10_000},
		Uploads:         Limit{"uploads", 4},
		DecodedBytes:    Limit{"decoded_bytes", 512 << 20},
		HeldBytes:       Limit{"held_bytes", 128 << 20},
		QueuedJobs:      Limit{"queued_jobs", 1000},
		CallSeconds:     Limit{"call_seconds", 60},
		HeavySeconds:    Limit{"heavy_seconds", 3600},
	}
}

func (s *Set) all() []*Limit {
	return []*Limit{
		&s.MessageBytes, &s.EventBytes, &s.Nesting, &s.TableRows, &s.WorkbookBytes, &s.TrainCars, &s.DesignCars,
		&s.YardTracks, &s.QuarryFronts, &s.FrontTrips, &s.SimulatedTrains, &s.HumpedTrains,
		&s.PlanTasks, &s.PlanConnections, &s.PlanDays,
		&s.HeavyCalls, &s.HeavyQueue, &s.QuickCalls, &s.QuickQueue, &s.Watches, &s.Uploads, &s.DecodedBytes, &s.HeldBytes,
		&s.QueuedJobs, &s.CallSeconds, &s.HeavySeconds,
	}
}

// Set changes one limit, given as NAME=N.
func (s *Set) Set(assignment string) error {
	name, value, _ := strings.Cut(assignment, "=")
	var names []string
	for _, l := range s.all() {
		if l.Name != name {
			names = append(names, l.Name)
			continue
		}
		n, err := strconv.ParseInt(value, 10, 64)
		if err != nil || n < 1 {
			return fmt.Errorf("limit %s needs a whole number above 0, not %q", name, value)
		}
		l.Max = n
		return nil
	}
	if nearest := fault.Nearest(name, names); nearest != "" {
		return fmt.Errorf("no limit is named %q; did you mean %q?", name, nearest)
	}
	return fmt.Errorf("no limit is named %q; use one of %s", name, strings.Join(names, ", "))
}

// String is empty, so that help does not print every default.
func (s *Set) String() string { return "" }

// Type names the flag's value in help.
func (s *Set) Type() string { return "NAME=N" }
