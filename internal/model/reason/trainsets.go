package reason

// The warnings and refusals of design trains and formation.
var (
	FewRecords = caution("FEW_RECORDS",
		"Destinations with fewer than %d recorded cars: %d, such as %q. Their chances are rough; "+
			"more consists would firm them up.",
		"enough_cars", "destinations", "example").about("consists")
	NothingFollows = note("NOTHING_FOLLOWS",
		"Destinations that no car follows: %d, such as %q. The car after one is drawn like a train's first.",
		"destinations", "example")
	MinorFlowsInflated = caution("MINOR_FLOWS_INFLATED",
		"Rounding the main destinations left %d cars for the others, whose flows come to %.1f. "+
			"Set main_share to 1 to round every destination alike.",
		"cars", "due_cars").about("main_share")
	OutsideCutsTable = caution("OUTSIDE_CUTS_TABLE",
		"The mean train has %.1f cars, but the table of cuts covers 5 to 60, so the mean cuts are extrapolated. "+
			"Give mean_cut_cars if you have observed it.",
		"mean_cars").about("mean_cut_cars")
	MeanCutsOutOfReach = caution("MEAN_CUTS_OUT_OF_REACH",
		"With %d to %d cuts a train, and no more cuts than cars, the mean is %.2f in place of %.2f. Change least_cuts, "+
			"cuts_spread or the train lengths to come nearer.",
		"least_cuts", "most_cuts", "mean_cuts", "wanted_cuts").about("least_cuts")
	CutsNotMet = caution("CUTS_NOT_MET",
		"Trains that miss their target of cuts: %d of %d. No exchange of cars brought them nearer; "+
			"the mean is %.2f cuts in place of %.2f. One dominant destination allows few cuts, "+
			"and many small ones force many.",
		"missed_trains", "trains", "mean_cuts", "wanted_cuts")
	NoCars = refusal("NO_CARS",
		"the flows give a design day of no cars; at least half a car a day is needed").about("flows")
	LengthSpreadTooSmall = refusal("LENGTH_SPREAD_TOO_SMALL",
		"%d cars do not make %d trains of %d to %d cars; length_spread_cars must be at least %d",
		"cars", "trains", "shortest_cars", "longest_cars", "needed_spread_cars").about("length_spread_cars")
	OrderAssumed = note("ORDER_ASSUMED",
		"No order was given, so the destinations are put in the order in which they first appear.").about("order")
	NoHumpCarsFormation = danger("NO_HUMP_CARS.formation",
		"Cars that must not roll freely: %d. The locomotive must set them down on their track at every stage; "+
			"the times include that.",
		"cars")
	FaultyCars = note("FAULTY_CARS",
		"Faulty cars: %d. They stay with their groups; to set them apart, give them a destination of their own.",
		"cars")
	FirstTrainOnly = note("FIRST_TRAIN_ONLY",
		"This plan is for the first of %d trains, %q. Give train_number to plan another.",
		"trains", "train_number").about("train_number")
	TooFewTracksFormation = refusal("TOO_FEW_TRACKS.formation",
		"%s orders at most %d groups on %d tracks, and the train has %d; it needs %d tracks, or another method",
		"method", "max_groups", "tracks", "groups", "needed_tracks").about("tracks")
	TrackTooShort = refusal("TRACK_TOO_SHORT",
		"track %d has %g m and needs %g m",
		"track", "has_m", "needs_m").about("track_lengths_m")
	TrackTooShortNamed = refusal("TRACK_TOO_SHORT.named",
		"track %q has %g m and needs %g m",
		"track_name", "has_m", "needs_m").about("track_lengths_m")
	TrackTooShortMore = refusal("TRACK_TOO_SHORT.more",
		"%d more tracks are short",
		"tracks").about("track_lengths_m")
	LeadTooShort = refusal("LEAD_TOO_SHORT",
		"the lead has %g m and needs %g m",
		"has_m", "needs_m").about("lead_length_m")
	ContextTrainTooLong = part("context.train_too_long",
		"no track holds the formed train of %g m; set join_on_lead to gather it on the lead instead. "+
			"In the nearest plan, %s",
		"train_m", "shortages").joinedBy("; ")
	ContextNoPlanFits = part("context.no_plan_fits",
		"no plan was found that fits. In the nearest, %s",
		"shortages").joinedBy("; ")
	ContextPlanDoesNotFit = part("context.plan_does_not_fit",
		"the %s plan does not fit: %s",
		"method", "shortages").joinedBy("; ")
)
