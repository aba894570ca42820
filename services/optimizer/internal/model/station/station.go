// Package station describes a marshalling yard with its timetable, and a plan of its work. It holds only data:
// package schedule makes plans, package replay checks them, and the two share nothing else.
//
// Every period includes its start and not its end.
package station

import "time"

// None stands for an index that refers to nothing.
const None = -1

// Station is a yard, its staff and its timetable. Its parts refer to one another by index.
type Station struct {
	// Zone is that of the clocks by which closures, shifts and slots are given.
	Zone *time.Location
	// Parks has one park of each role, though that for departures may be missing.
	Parks    []Park
	Machines []Machine
	// Inbound is what each arrival needs, in order. The last step is the humping.
	Inbound []Step
	// Outbound is what each departure needs, in order. At least one step is in the bowl.
	Outbound   []Step
	Arrivals   []Train
	Departures []Train
	// Connections names no pair of trains twice.
	Connections []Connection
	// Rosters is empty if staff is no limit.
	Rosters []Roster
	Fixed   []Fixed
}

// Role is what a park is for.
type Role int

// The roles.
const (
	Receiving Role = iota + 1
	Bowl
	Departure
)

// Park is a group of tracks. No task is done in it during a closure, but trains may stand there.
type Park struct {
	Name     string
	Role     Role
	Tracks   int
	Closures []Weekly
}

// Machine is the hump, or a group of like locomotives.
type Machine struct {
	Name  string
	Count int
	// SlotMin is at least 1. The machine's tasks start on its multiples from midnight.
	SlotMin  int
	Closures []Weekly
}

// Weekly is a period that recurs by the local clock, so that it is an hour longer or shorter when the clocks change.
type Weekly struct {
	// Days are those on which it starts, by [time.Weekday].
	Days [7]bool
	// StartMin counts from midnight.
	StartMin    int
	DurationMin int
}

// Step is a task that every arrival, or every departure, needs.
type Step struct {
	Name        string
	DurationMin int
	Park        int
	Machine     int // or None
}

// Train is an arrival or a departure.
type Train struct {
	ID   string
	Time time.Time
}

// Connection is cars that are booked from an arrival to a departure.
type Connection struct {
	Arrival, Departure int
	Cars               int
}

// Roster is people who can work the same shifts in the same parks.
type Roster struct {
	Name string
	// PeoplePerDay bounds the shifts that start on one day.
	PeoplePerDay int
	Shifts       []Weekly
	Parks        []int
}

// TaskID names one step of one train.
type TaskID struct {
	Outbound    bool
	Train, Step int
}

// Fixed is a task whose time was chosen by hand. It is a whole minute.
type Fixed struct {
	TaskID
	Start time.Time
}

// Train returns the train that a task is for.
func (s *Station) Train(id TaskID) Train {
	if id.Outbound {
		return s.Departures[id.Train]
	}
	return s.Arrivals[id.Train]
}

// Step returns the step that a task is.
func (s *Station) Step(id TaskID) Step {
	if id.Outbound {
		return s.Outbound[id.Step]
	}
	return s.Inbound[id.Step]
}

// Park returns the index of the park with a role, or None.
func (s *Station) Park(role Role) int {
	for i, park := range s.Parks {
		if park.Role == role {
			return i
		}
	}
	return None
}

// Plan says when each task is done, where and by whom.
type Plan struct {
	Tasks []Task
	// Shifts has an entry for each person's shift.
	Shifts []Shift
	// Missed has the indexes of the connections that the plan gives up.
	Missed []int
}

// Task is a step of a train, as planned.
type Task struct {
	TaskID
	Start time.Time
	Shift int // or None
	// Track is the one on which the train stands in the task's park, from 1. It is 0 if that is left open.
	Track int
}

// Shift is one person's turn of duty.
type Shift struct {
	// Number is what people call it by.
	Number int
	Roster int
	Start  time.Time
}
