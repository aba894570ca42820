package reason

// The warnings and refusals of arrivals, the receiving yard and capacity.
var (
	ContextHindsight      = caution("context.hindsight", "There is no hindsight bound: %v.", "cause")
	ContextPresentTraffic = caution("context.present_traffic", "At the present traffic %v.", "cause")
	RepeatedRows          = caution("REPEATED_ROWS",
		"Rows that repeat the time and train number of another: %d. Each counts as a train; "+
			"remove them if they are copies.",
		"rows").about("log")
	GapInLog = caution("GAP_IN_LOG",
		"No train arrives for %.1f hours after %s. If records are missing or a date is wrong, "+
			"the traffic is understated and its variation overstated.",
		"hours", "after").about("log")
	ShortLog = caution("SHORT_LOG",
		"A log of %d trains gives the mean interval only to within %.0f%%. "+
			"A simulation's confidence intervals do not include that doubt.",
		"trains", "margin_percent").about("log")
	ProfileIgnored = caution("PROFILE_IGNORED",
		"The log's rate varies by hour or weekday, and an even flow understates the waits at the peaks. "+
			"Set log_use to profile or replay.").about("log_use")
	PoorFit = caution("POOR_FIT",
		"The intervals do not follow a gamma law. Set log_use to resample or replay, and see whether the result changes.").about("log_use")
	CorrelatedIntervals = caution("CORRELATED_INTERVALS",
		"Each interval has a correlation of %.2f with the next, which only a replay keeps. Set log_use to replay, "+
			"and see whether the result changes.",
		"correlation").about("log_use")
	ClocksChange = note("CLOCKS_CHANGE",
		"The clocks change during the log. The replay keeps the closures at the local time of its first train, "+
			"so they shift by that change.").about("closures")
	OneReplication = caution("ONE_REPLICATION",
		"One replication gives no confidence interval: the figures look exact, and are not.").about("replications")
	ShortRun = caution("SHORT_RUN",
		"A replication counts only about %.0f trains, and means of so few understate the waits. Simulate more days.",
		"trains").about("days")
	NearOverload = caution("NEAR_OVERLOAD",
		"At a load of %.3f the queue is slow to settle, and a little more traffic lengthens it greatly. "+
			"Check the result with more days and a longer warm-up.",
		"load")
	ReplayOverloaded = caution("REPLAY_OVERLOADED",
		"These figures hold for this log only, and would grow with a longer one: %v.",
		"cause")
	PolicyBeyondTracks = note("POLICY_BEYOND_TRACKS",
		"The tracks allow a queue of %d at most, so the policy's entries for longer queues are never used.",
		"longest_queue").about("policy")
	TimelineCut = note("TIMELINE_CUT",
		"The timeline lists only the first %d trains.",
		"trains").about("timeline_days")
	AlwaysClosed = refusal("ALWAYS_CLOSED",
		"the closures stop the work at every hour of the week; shorten one, or give it a weekday").about("yard.closures")
	HumpOverloaded = refusal("HUMP_OVERLOADED",
		"the hump is overloaded: even at the fastest regime, %q, its load is %.2f, so the queue grows without end; "+
			"it can pass %.1f trains a day, and %.1f arrive; lower the traffic, or shorten the humping, trimming or closures",
		"fastest_regime", "load", "capacity_per_day", "trains_per_day")
	CrewsOverloadedAddCrews = refusal("CREWS_OVERLOADED.add_crews",
		"the crews are overloaded: their load is %.2f, since %d can inspect %.1f trains a day, and %.1f arrive; "+
			"use at least %d crews, or shorten the inspection",
		"load", "crews", "capacity_per_day", "trains_per_day", "needed_crews").about("yard.crews")
	CrewsOverloaded = refusal("CREWS_OVERLOADED",
		"the crews are overloaded: their load is %.2f, since %d can inspect %.1f trains a day, and %.1f arrive; "+
			"shorten the inspection",
		"load", "crews", "capacity_per_day", "trains_per_day").about("yard.crews")
	PolicyOverloadedSimulated = refusal("POLICY_OVERLOADED.simulated",
		"the policy cannot keep up: at the longest queues that the yard can hold, its regimes load the hump to %.2f; "+
			"use a faster regime there, such as %q, with a load of %.2f",
		"load", "fastest_regime", "fastest_load")
	TooFewTracksAddTracks = refusal("TOO_FEW_TRACKS.add_tracks",
		"the tracks are too few: their load is %.2f, since %d can pass %.1f trains a day, and %.1f arrive; "+
			"use at least %d tracks, or shorten the inspection",
		"load", "tracks", "capacity_per_day", "trains_per_day", "needed_tracks").about("yard.tracks")
	TooFewTracksYard = refusal("TOO_FEW_TRACKS.yard",
		"the tracks are too few: their load is %.2f, since %d can pass %.1f trains a day, and %.1f arrive; "+
			"shorten the inspection or the closures",
		"load", "tracks", "capacity_per_day", "trains_per_day").about("yard.tracks")
	QueueTooLong = refusal("QUEUE_TOO_LONG",
		"more than %d trains stand in the yard at once; lower the traffic, shorten the work or the closures, "+
			"or limit the tracks",
		"max_trains")
	NoTrains = refusal("NO_TRAINS",
		"no train arrived in the days that were counted; simulate more days").about("days")
	NoTimeForTrains = refusal("NO_TIME_FOR_TRAINS",
		"%q has %.0f min of constant work a day and %.0f usable minutes, which leaves none for trains; "+
			"cut the constant work, or check usable_share",
		"element", "constant_min", "usable_min")
	NoUsableShare = caution("NO_USABLE_SHARE",
		"%q has no usable_share, so it is taken to lose no time to hostile moves. That overstates its capacity.",
		"element")
	OverPermissibleLoad = caution("OVER_PERMISSIBLE_LOAD",
		"%q has a load of %.3f, over its permissible %.3f.",
		"element", "load", "permissible_load")
	LowReserve = caution("LOW_RESERVE",
		"%q has %g trains a day and a capacity of %d, which leaves less than the advised reserve of 15 to 30%%.",
		"process", "trains_per_day", "capacity_per_day")
	UnequalTraffic = note("UNEQUAL_TRAFFIC",
		"In %q, %q has the least capacity, but %q carries more trains and would fill first if all traffic grew alike.",
		"process", "least_capacity", "first_full")
	BackTestDiffers = caution("BACK_TEST_DIFFERS",
		"On the worked trains the model's dwell is %.1f min, and the real one was %.1f min. "+
			"Mend the part of it that differs most before you rely on the costs.",
		"model_min", "actual_min").about("worked_trains")
)
