package reason

// The warnings, refusals and conflicts of a station's plan.
var (
	ObstacleSlot      = part("obstacle.slot", "%q starts work only every %d min from midnight", "machine", "slot_min")
	ObstacleNoShift   = part("obstacle.no_shift", "no shift that works in %q covers it", "park")
	ObstacleClosed    = part("obstacle.closed", "%q is closed", "place")
	ObstacleNotBefore = part("obstacle.not_before", "the train is not ready for it before %s", "time")
	ObstacleNotAfter  = part("obstacle.not_after", "it must end by %s", "time")

	MissLeavesFirst = part("miss.leaves_first", "the departure leaves before the arrival comes")
	MissTooShort    = part("miss.too_short",
		"the tasks take %d min, and the timetable leaves %d min",
		"work_min", "allowed_min")
	MissFixed = part("miss.fixed", "%q is fixed at %s", "task", "time")
	MissWaits = part("miss.waits", "%q must wait until %s, since %s", "task", "time", "cause")

	ConnectionImpossible = caution("CONNECTION_IMPOSSIBLE",
		"The connection from %q to %q lacks %d min: %s.",
		"arrival", "departure", "lacking_min", "cause").about("connections")
	ConnectionsMissed = caution("CONNECTIONS_MISSED",
		"Connections that cannot be made, and are left out of the plan: %d. Their cars (%d) hold no track in it.",
		"connections", "cars").about("connections")
	DepartureUnfed = note("DEPARTURE_UNFED",
		"No cars reach %.60q. Such a departure is still planned, and holds a bowl track from its first task.",
		"departures").about("connections")
	NoRosters = caution("NO_ROSTERS",
		"With no rosters there are no shifts to save, or to trade for tracks. Add rosters to plan them.").about("rosters")
	ParkRoleInferred = note("PARK_ROLE_INFERRED",
		"The roles of %.60q are taken from the tasks: trains are humped from the receiving park, "+
			"and a departure's first task is in the bowl.",
		"parks").about("parks")

	TaskNeverFits = refusal("TASK_NEVER_FITS",
		"closures, slots and shifts never leave %q its %d min; shorten a closure, or add a shift",
		"task", "duration_min")
	TaskNoTime = refusal("TASK_NEVER_FITS.train",
		"closures, slots and shifts leave no time for %q of %q within a week of the timetable; "+
			"shorten a closure, or add a shift",
		"task", "train")
	FixedTaskImpossible = refusal("FIXED_TASK_IMPOSSIBLE",
		"%q of %q cannot be fixed at %s, since %s; move it, or leave it to the plan",
		"task", "train", "time", "cause").about("fixed_tasks")

	ShortProven = part("short.proven", "no plan exists")
	ShortFound  = part("short.found", "no plan was found, though more effort may find one")
	TracksShort = refusal("TRACKS_SHORT",
		"%s: at %s, %q is short of tracks for %.60q; it has %d, so give it %d or more, or move a train",
		"certainty", "time", "park", "trains", "tracks", "needed_tracks").about("parks")
	MachineShort = refusal("MACHINE_SHORT",
		"%s: at %s, %q cannot serve all of %.60q in time; raise its count from %d to %d or more, or move a train",
		"certainty", "time", "machine", "trains", "count", "needed_count").about("machines")
	PeopleShort = refusal("PEOPLE_SHORT",
		"%s: at %s, nobody is free for %q of %q in %q, and in all %d min of work have nobody; add people to %.60q",
		"certainty", "time", "task", "train", "park", "unstaffed_min", "rosters").about("rosters")
	PeopleShortNoRoster = refusal("PEOPLE_SHORT.no_roster",
		"nobody can do %q, which needs a shift of %d min or more in %q; add a roster with people for it",
		"task", "duration_min", "park").about("rosters")

	CellNotPeriods = part("file.cell_not_periods", "%.60q is not a list of periods, such as 05:00-13:00; 21:00-05:00. "+
		"A closure may have its weekday before it", "text")
	CellNotWeekdays = part("file.cell_not_weekdays", "%.60q is not a list of weekdays, such as Mon-Fri; Sun or 1-5; 7", "text")

	ConflictMissing  = refusal("TASK_MISSING", "The plan lacks %q.", "task")
	ConflictTwice    = refusal("TASK_TWICE", "The plan has %q more than once.", "task")
	ConflictArrival  = refusal("BEFORE_ARRIVAL", "%q starts %g min before the train arrives.", "task", "early_min")
	ConflictOrder    = refusal("OUT_OF_ORDER", "%q starts %g min before %q ends.", "task", "early_min", "previous_task")
	ConflictFeeder   = refusal("CONNECTION_BROKEN", "%q starts %g min before %q has been humped.", "task", "early_min", "arrival")
	ConflictLate     = refusal("AFTER_DEPARTURE", "%q ends %g min after the train leaves.", "task", "late_min")
	ConflictClosed   = refusal("IN_CLOSURE", "%q runs into a closure.", "task")
	ConflictSlot     = refusal("OFF_SLOT", "%q does not start on a multiple of %d min from midnight.", "task", "slot_min")
	ConflictFixed    = refusal("NOT_AS_FIXED", "%q is fixed at %s.", "task", "time")
	ConflictMachine  = refusal("MACHINE_OVERLOADED", "Tasks at once: %d. The machine can do %d.", "tasks", "count")
	ConflictParkFull = refusal("PARK_FULL", "Trains at once: %d. The park has room for %d.", "trains", "tracks")
	ConflictTrack    = refusal("TRACK_SHARED", "Track %d holds more than one train.", "track")
	ConflictNoTrack  = refusal("NO_SUCH_TRACK", "%q is on track %d, and the park's last is %d.", "task", "track", "tracks")
	ConflictMoved    = refusal("TRACK_CHANGED", "%q is on track %d, and the train stands on track %d.", "task", "track", "train_track")
	ConflictNobody   = refusal("NOBODY_ASSIGNED", "%q is in nobody's shift.", "task")
	ConflictOffDuty  = refusal("OUTSIDE_SHIFT", "%q does not lie within shift %d.", "task", "shift")
	ConflictUnknown  = refusal("PARK_NOT_KNOWN", "%q is given to %q, which does not work in this park.", "task", "roster")
	ConflictBusy     = refusal("PERSON_BUSY", "Shift %d has more than one task at once.", "shift")
	ConflictNoShift  = refusal("NO_SUCH_SHIFT", "The roster has no shift that starts when shift %d does.", "shift")
	ConflictPeople   = refusal("ROSTER_EXCEEDED", "Shifts that start on this day: %d. The roster has people for %d.", "shifts", "people_per_day")
)
