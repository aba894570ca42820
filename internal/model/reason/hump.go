package reason

// The warnings and refusals of the hump.
var (
	ContextTrain       = part("context.train", "train %d: %s", "train", "cause")
	ContextTrainNumber = part("context.train_number", "train %q: %s", "train_number", "cause")
	CannotPushBrake    = refusal("CANNOT_PUSH.brake",
		"the brake of the %s cannot hold %.0f t on the way to crest %q; use a heavier locomotive or a shorter train",
		"locomotive", "mass_t", "crest").about("locomotive")
	CannotPushStall = refusal("CANNOT_PUSH.stall",
		"the %s stalls with %.0f t on the way to crest %q: it needs more than %.0f kN and has %.0f kN; "+
			"use a stronger locomotive or a lighter train",
		"locomotive", "mass_t", "crest", "needed_kn", "effort_kn").about("locomotive")
	OneWeather = caution("ONE_WEATHER",
		"Only one weather was checked. The height is set by the worst winter, "+
			"and the retarders by the most favourable summer.").about("weathers")
	NoSafeSpeed = danger("NO_SAFE_SPEED",
		"Some trains (%d) break the limit on failed separations even at %g m/s.",
		"trains", "speed_m_s")
	NoSafeRegimeHump = danger("NO_SAFE_REGIME.hump",
		"Every regime is left out. Try lower speeds, or review the safety limits.").about("regimes")
	NoRates    = caution("NO_RATES", "No rates were given, so every regime costs nothing.").about("rates")
	ShortReach = danger("SHORT_REACH",
		"In this weather a bad runner from crest %q stops %.0f m short of the design point on track %s.",
		"crest", "short_m", "track")
	CrestSpeedLimit = danger("CREST_SPEED_LIMIT", "Crest %q allows at most %g m/s.", "crest", "max_speed_m_s")
	SeparationRisk  = danger("SEPARATION_RISK",
		"%.3g%% of cuts fail to separate; the limit is %.3g%%.",
		"percent", "limit_percent").about("safety.max_separation_risk")
	StallRisk = danger("STALL_RISK",
		"%.3g%% of cuts stop before their track; the limit is %.3g%%.",
		"percent", "limit_percent").about("safety.max_stall_share")
	HardCouplingRisk = danger("HARD_COUPLING_RISK",
		"%.3g%% of cuts couple too fast; the limit is %.3g%%.",
		"percent", "limit_percent").about("safety.max_hard_coupling_share")
	RiskUncertainSeparation = danger("RISK_UNCERTAIN.separation",
		"%.3g%% of cuts fail to separate, but on so few trains it could be %.3g%%; the limit is %.3g%%.",
		"percent", "high_percent", "limit_percent").about("safety.max_separation_risk")
	RiskUncertainStall = danger("RISK_UNCERTAIN.stall",
		"%.3g%% of cuts stop before their track, but on so few trains it could be %.3g%%; the limit is %.3g%%.",
		"percent", "high_percent", "limit_percent").about("safety.max_stall_share")
	RiskUncertainHardCoupling = danger("RISK_UNCERTAIN.hard_coupling",
		"%.3g%% of cuts couple too fast, but on so few trains it could be %.3g%%; the limit is %.3g%%.",
		"percent", "high_percent", "limit_percent").about("safety.max_hard_coupling_share")
	RiskyPair = caution("RISKY_PAIR",
		"The limit of %.3g%% is on the mean over a train's cuts, and one pair may be well above it. "+
			"The worst is cuts %d and %d of train %d in the list, which fail to part with a chance of %.3g%%.",
		"limit_percent", "leading_cut", "following_cut", "train", "percent").about("safety.max_separation_risk")
	CrestLevelsDiffer = caution("CREST_LEVELS_DIFFER",
		"The approach of crest %q starts %+.2f m from the level of that of crest %q, though both start from the same receiving tracks. "+
			"The fuel of the two cannot be compared until their grades meet.",
		"crest", "above_m", "first_crest").about("hump.crests")
	RatesLeftOut = note("RATES_LEFT_OUT",
		"These rates were left out, so what they price counts as free: %s.", "rates").about("rates")
	TooFewRecords = refusal("TOO_FEW_RECORDS",
		"a class of car or a retarder needs at least %d records to be fitted, and the best covered has %d; add %d more of it",
		"needed", "records", "missing").about("records")
	ClassNotFitted = note("NOT_FITTED.class",
		"The class up to %g t has too few records (%d, where %d are needed), so it keeps its figures.",
		"max_mass_t", "records", "needed").about("records")
	RetarderNotFitted = note("NOT_FITTED.retarder",
		"Retarder %q has too few records (%d, where %d are needed), so it keeps its error.",
		"retarder", "records", "needed").about("records")
	RecordsSetAside = caution("RECORDS_SET_ASIDE",
		"Some records (%d, the first being number %d) lie too far from the rest of their kind, and were not used. "+
			"Look for a braked car, a wrong fall or a misread trap.",
		"records", "first").about("records")
	FitOutOfRange = caution("FIT_OUT_OF_RANGE",
		"The class up to %g t shows a mean resistance of %.2f N/kN, which no hump can be given. Check the falls and the distances.",
		"max_mass_t", "resistance_n_kn").about("records")
	MassesDrawn = note("MASSES_DRAWN",
		"Cars with no mass (%d) were given one at random, by the shares of the car classes.",
		"cars")
	TracksShared = caution("TRACKS_SHARED",
		"There are more destinations without a track (%d) than unused tracks (%d), so some share a track.",
		"destinations", "free_tracks").about("hump.sorting.destinations")
	DestinationsNotMapped = note("DESTINATIONS_NOT_MAPPED",
		"Some destinations (%d, the busiest being %q) are not in hump.sorting.destinations, "+
			"so tracks were chosen for them.",
		"destinations", "busiest").about("hump.sorting.destinations")
	NoDestination = caution("NO_DESTINATION",
		"Cars with no destination (%d) were all sent to one track.",
		"cars")
	RandomTrainsIgnored = note("RANDOM_TRAINS_IGNORED",
		"The trains that were given take the place of random_trains.").about("random_trains")
)
