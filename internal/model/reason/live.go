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
	ReportMisdated = caution("REPORT_MISDATED.train",
		"The report %s on train %s is dated %s, which is too far ahead, so it outranks no other. Check its source's "+
			"clock and time zone.",
		"event_id", "train", "time")
	YardReportMisdated = caution("REPORT_MISDATED.yard",
		"The report %s on the weather or the yard is dated %s, which is too far ahead, so it outranks no other. "+
			"Check its source's clock and time zone.",
		"event_id", "time")
	TrainsPassedOver = caution("TRAINS_PASSED_OVER",
		"These trains seem to have left, and get no advice: %s. Report each as humped or cancelled or, if it is "+
			"there, as ready.",
		"trains")
	LikelyTwins = caution("LIKELY_TWINS",
		"Two trains have the number %s at about the same time. If they are one, merge them.",
		"train")
	RosterHasUnknown = caution("ROSTER_HAS_UNKNOWN_TRAINS",
		"The roster lists trains whose arrival was not reported: %s.",
		"trains")
	HumpIsClosed = caution("HUMP_CLOSED",
		"The hump is closed. The advice is for when it opens.")
	RegimeUnknown = caution("REGIME_UNKNOWN",
		"The yard has no regime named %s, so shift reports cannot price this train.",
		"regime")
	StoreLostReports = danger("STORE_LOST_REPORTS",
		"At %s the store was found damaged, or put back to an earlier copy. Reports may be missing: check the trains "+
			"and the weather, and have the sources send their latest events again.",
		"time")
	StoreFull = refusal("STORE_FULL",
		"the stream %s is full; delete yards or jobs that are no longer needed, or raise its max_bytes",
		"stream")
	JobNotEnded = refusal("JOB_NOT_ENDED",
		"the job %q has not ended; cancel it first",
		"id")
	WeatherOld = caution("WEATHER_OLD",
		"The last weather report is over %d hours old. Report the weather again.",
		"hours")
	SavingEstimated = note("SAVING_ESTIMATED",
		"The saving is an estimate, from the regimes' usual times and costs. Trains taken to have followed the "+
			"advice: %d. Trains whose regime is not known, and which save nothing: %d.",
		"assumed_trains", "unknown_trains")
	NoBaseline = note("NO_BASELINE",
		"The yard has no baseline_regime, so no saving is estimated.")
	AdviceKept = part("advice.kept",
		"%s stays, since %s would save only %.2f, which is not worth a change.",
		"regime", "other_regime", "saving")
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
