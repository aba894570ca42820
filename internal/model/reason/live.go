package reason

// The warnings and refusals of live yards and their advice.
var (
	YardFullTrains = refusal("YARD_FULL.trains",
		"the yard already follows %d trains; finish or cancel those that have left",
		"max_trains")
	YardFullBytes = refusal("YARD_FULL.bytes",
		"the yard's reports no longer fit one NATS message; finish or cancel the trains that have left")
	MoreTrainsThanTracks = caution("MORE_TRAINS_THAN_TRACKS",
		"%d trains are reported in the yard, which has %d tracks. Some may be held on the approach, "+
			"or their humping was not reported.",
		"trains", "tracks")
	SeveralTrainsHumping = caution("SEVERAL_TRAINS_HUMPING",
		"More than one train is reported as being humped. Report the finish of those that are over the crest.")
	ArrivalInTheFuture = caution("ARRIVAL_IN_THE_FUTURE",
		"Train %s is reported as having arrived at a time that has not come. Check the source's clock and time zone.",
		"train")
	ArrivalsDrifted = caution("ARRIVALS_DRIFTED",
		"The last %d trains came every %.1f min, and the policy assumes %.1f min. Run the study again on recent arrivals.",
		"trains", "mean_interval_min", "assumed_interval_min")
	AdvisorBehind = caution("ADVISOR_BEHIND",
		"The advisor has not seen the yard's last change, so the advice may be missing or out of date. "+
			"Check that the optimizer is running.")
	CostsUnknown       = note("COSTS_UNKNOWN", "The regimes' costs cannot be compared: %v.", "cause")
	TrainNotRated      = danger("TRAIN_NOT_RATED", "The hump model cannot rate this train: %.1000v", "cause")
	HumpsimUnavailable = danger("HUMPSIM_UNAVAILABLE",
		"The hump model did not answer, so the stored policy stands in.")
	DestinationsMissing = caution("DESTINATIONS_MISSING",
		"%d of the %d cars have no destination, and are taken to go to one track.",
		"undirected_cars", "cars")
	DestinationsUnknownAdvice = caution("DESTINATIONS_UNKNOWN.advice",
		"%d of the %d cars have no destination, so the train's own humping programme cannot be worked out.",
		"undirected_cars", "cars")
	NoSafeRegimeTrain = danger("NO_SAFE_REGIME.train",
		"No regime keeps every limit for this train. %s",
		"cause")
	NoHumpCarsAdvice = danger("NO_HUMP_CARS.advice",
		"Cars that must not roll from the hump: %d. Set them out with the locomotive.",
		"cars")
	DangerousGoods  = danger("DANGEROUS_GOODS", "Cars with dangerous goods: %d.", "cars")
	OverrideUnknown = caution("OVERRIDE_UNKNOWN",
		"The dispatcher's regime, %s, is no longer one of the yard's.",
		"regime")
	OverrideUnsafe           = danger("OVERRIDE_UNSAFE", "The dispatcher's regime breaks a limit. %s", "cause")
	AdviceNoTrain            = part("advice.no_train", "No train waits for the hump.")
	AdviceOverride           = part("advice.override", "The dispatcher set %s.", "regime")
	AdviceOverrideWithReason = part("advice.override_with_reason",
		"The dispatcher set %s: %s",
		"regime", "reason")
	AdviceFallback = part("advice.fallback",
		"%s The consist and the weather could not be allowed for.",
		"policy")
	AdviceLeastUnsafe = part("advice.least_unsafe",
		"Every regime breaks a limit for this train, and %s comes nearest to keeping them.",
		"regime")
	AdviceCheapestSafe = part("advice.cheapest_safe",
		"This is the cheapest safe regime, since the policy's breaks a limit. %s",
		"cause")
	AdviceConfirmed = part("advice.confirmed",
		"%s The forecast trains give no cause to depart from it.",
		"policy")
	AdviceForecast = part("advice.forecast",
		"Given the forecast trains, %s should cost %.2f less than %s, which the policy names.",
		"regime", "saving", "policy_regime")
	AdviceOwnFigures = part("advice.own_figures",
		"For this train and weather, %s should cost %.2f less than %s, which the policy names.",
		"regime", "saving", "policy_regime")
	AdviceAnyQueue  = part("advice.any_queue", "The policy names %s at any queue length.", "regime")
	AdviceLongQueue = part("advice.long_queue",
		"With %d or more ready trains left waiting, the policy names %s.",
		"from_queue", "regime")
	AdviceNoQueue    = part("advice.no_queue", "With no ready train left waiting, the policy names %s.", "regime")
	AdviceQueueRange = part("advice.queue_range",
		"With %d to %d ready trains left waiting, the policy names %s.",
		"from_queue", "to_queue", "regime")
	AdviceQueueOfOne = part("advice.queue_of_one",
		"With 1 ready train left waiting, the policy names %s.",
		"regime")
	AdviceQueue = part("advice.queue",
		"With %d ready trains left waiting, the policy names %s.",
		"queue", "regime")
)
