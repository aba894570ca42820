package reason

// The warnings and refusals of consists and TMS messages.
var (
	DestinationsUnknownConsist = caution("DESTINATIONS_UNKNOWN.consist",
		"Cars whose destination is unknown: %d of %d. Give a table of destinations by car number.",
		"undirected_cars", "cars").about("destinations")
	MassUnknown = caution("MASS_UNKNOWN",
		"Cars whose mass is unknown, and adds nothing to the total: %d of %d.",
		"unweighed_cars", "cars")
	DestinationsAlike = caution("DESTINATIONS_ALIKE",
		"%q and %q count as two destinations. If they are one, spell them alike.",
		"first", "second")
	NoLocationCode = refusal("NO_LOCATION_CODE",
		"the yard %q has no %s, so it cannot tell whether a message %s is about it; set one with UpdateYard",
		"yard", "setting", "message_type")
	TareAssumed            = note("TARE_ASSUMED", "Cars that have no tare, and are given %g t: %d.", "tare_t", "cars")
	TotalsDifferHeaderMass = caution("TOTALS_DIFFER.header_mass",
		"The cars weigh %.1f t, but the header says %.0f t.",
		"cars_mass_t", "stated_mass_t")
	TotalsDifferHeaderLength = caution("TOTALS_DIFFER.header_length",
		"The cars are %.1f m long, but the header says %.0f m.",
		"cars_length_m", "stated_length_m")
	TotalsDifferTrainMass = caution("TOTALS_DIFFER.train_mass",
		"The cars weigh %.1f t, more than the %.0f t stated for the whole train.",
		"cars_mass_t", "stated_mass_t")
	TotalsDifferTrainLength = caution("TOTALS_DIFFER.train_length",
		"The cars are %.1f m long, more than the %.0f m stated for the whole train.",
		"cars_length_m", "stated_length_m")
	TotalsDifferVehicles = caution("TOTALS_DIFFER.vehicles",
		"The train is said to have %d vehicles, but the message lists cars: %d, locomotives: %d.",
		"stated_vehicles", "cars", "locomotives")
	PositionsMissing = caution("POSITIONS_MISSING",
		"Positions from %d to %d that have no car: %d.",
		"first_position", "last_position", "missing")
	CheckDigit  = caution("CHECK_DIGIT", "Car numbers whose check digit is wrong: %s.", "car_numbers")
	CarRepeated = caution("CAR_REPEATED", "Car numbers that come more than once: %s.", "car_numbers")
	LastSection = note("LAST_SECTION",
		"The last of %d journey sections was read. Set taf_location_code to read another.",
		"sections")
	DangerousCarUnknown = danger("DANGEROUS_CAR_UNKNOWN",
		"The train is said to carry dangerous goods, but no car is.")
	MessageNotApplied = caution("MESSAGE_NOT_APPLIED",
		"%s changes an earlier message, and is not applied. Send that message again as it should be, or withdraw its report.",
		"message_type")
	DateMoved = note("DATE_MOVED",
		"%s is taken for the next day: the date was not changed at midnight.",
		"time")
)
