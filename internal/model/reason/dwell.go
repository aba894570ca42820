package reason

// The warnings and refusals of a whole station's simulation.
var (
	StationOverloaded = refusal("STATION_OVERLOADED",
		"cars pile up in the station without end: %v",
		"cause").about("outbound")
	StationUnsettled = caution("STATION_UNSETTLED",
		"Cars seem to pile up in the station, so that more days would give a longer dwell: %v.",
		"cause").about("outbound")
	ShortOfPlaces = part("short_of.places",
		"%q have %.1f cars a day, and their trains hold %.1f; add a train, or lengthen one",
		"blocks", "cars_per_day", "places_per_day")
	ShortOfLeads = part("short_of.leads",
		"finishing and pulling keep %.2f leads busy, and there are %d; add a lead, or shorten the work",
		"needed", "count")
	ShortOfDepartureCrews = part("short_of.departure_crews",
		"outbound trains keep %.2f crews busy, and there are %d; add a crew, or shorten the inspection",
		"needed", "count")
	ShortOfLocomotives = part("short_of.locomotives",
		"outbound trains keep %.2f locomotives away, and there are %d; add locomotives, or shorten their turn",
		"needed", "count")
	ShortOfDepartureTracks = part("short_of.departure_tracks",
		"outbound trains keep %.2f departure tracks busy, and there are %d; add a track, or shorten the inspection",
		"needed", "count")
	ShortOfRoom = part("short_of.room",
		"no one resource is short on average, so look for bowl tracks that are too short, and for trains that run too "+
			"seldom or are cancelled")
	NoCarDeparts = refusal("NO_CAR_DEPARTS",
		"none of the cars that were counted left on a train; see that the trains name the cars' blocks, "+
			"or simulate more days").about("outbound.trains")
	CarsWithoutTrain = caution("CARS_WITHOUT_TRAIN",
		"No train takes %.1f cars a day, for %q. They are set aside after the hump, and left out of the dwell.",
		"cars_per_day", "blocks").about("outbound.trains")
	CarsRemain = caution("CARS_REMAIN",
		"%.2f%% of the cars, for %q, were still in the station %d days after the last that was counted. "+
			"They are left out of the dwell, which is so understated.",
		"percent", "blocks", "days").about("outbound.trains")
	BlocksWithoutCars = note("BLOCKS_WITHOUT_CARS",
		"No car is for %q, which the trains or the bowl tracks name. Check the spelling.",
		"blocks").about("outbound")
	TrainsUndecided = note("TRAINS_UNDECIDED",
		"The trains for %q have no time of departure yet, and do not run.",
		"blocks").about("outbound.trains")
	HumpTakesNoTime = note("HUMP_TAKES_NO_TIME",
		"The yard has no regimes, so humping is taken to need no time.").about("yard.regimes")
	MarksNotSimulated = note("MARKS_NOT_SIMULATED",
		"%d of the cars are faulty or may not be humped. They are simulated like the others, with no time for "+
			"repair or for shunting by a locomotive.",
		"cars")
	ContextMultiGroup = part("context.multi_group", "the multi-group train %q cannot be formed: %v", "train", "cause")
	ContextStation    = caution("context.station", "The whole station was not simulated: %v.", "cause")
)
