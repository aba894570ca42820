package reason

// The warnings of reading a table: doubts that could change the answer.
var (
	RowsLeftOut = caution("ROWS_LEFT_OUT",
		"left out the %s in %s; to count one, give --row NUMBER=data", "role", "rows")
	RowsBySums = caution("ROWS_LEFT_OUT.sums",
		"the sums show that the figures in %s are %s, so they are left out; if that is chance, give --row NUMBER=data",
		"rows", "role")
	RowsBlankUnchosen = caution("ROWS_LEFT_OUT.blank",
		"left out %s, where %.60q is blank; if a blank means the value above, fill it in", "rows", "column")
	SheetsUnread = caution("ROWS_LEFT_OUT.sheets",
		"read only the sheet %.40q, though such a table could be on each of %.40q; to join several, repeat --sheet",
		"sheet", "sheets")
	RowsHidden = caution("ROWS_DOUBTFUL.hidden",
		"counted what is hidden in %s; to leave it out, give --row hidden=left_out", "rows")
	RowsPartlyStruck = caution("ROWS_DOUBTFUL.struck",
		"counted %s, where only some cells are struck through; to leave one out, give --row NUMBER=left_out",
		"rows")
	RowsMayBeTotal = caution("ROWS_DOUBTFUL.total",
		"counted row %d (%.40q), which equals the sum of the rows above; if it is their total, give --row %d=total",
		"row", "text", "flag")
	RowsMayRepeat = caution("ROWS_DOUBTFUL.repeats",
		"counted %s, which may be a total or a part of another row, though no sum shows it; if so, give --row "+
			"NUMBER=total", "rows")
	RowsSumDiffers = caution("ROWS_DOUBTFUL.sum",
		"the rows of %s add up to %.6g, but the total in row %d says %.6g; a row may be missing or counted twice",
		"column", "sum", "row", "total")
	RowsCopied = caution("ROWS_DOUBTFUL.copies",
		"counted %s, the same as an earlier row in every cell; if it was entered twice, give --row NUMBER=left_out",
		"rows")
	RowsMayBeCancelled = caution("ROWS_DOUBTFUL.cancelled",
		"counted %s, where a remark speaks of a cancellation; if the train did not arrive, give --row NUMBER=left_out",
		"rows")
	RowsMayBeThrough = caution("ROWS_DOUBTFUL.transit",
		"counted %s, which a remark calls transit; if the train is not humped, give --row NUMBER=left_out",
		"rows")
	RowsMayBeOtherEvents = caution("ROWS_DOUBTFUL.events",
		`counted every row as an arrival, though %.60q also names other events; to choose, give --where "%.60s=VALUE"`,
		"column", "flag")
	RowsMayBeElsewhere = caution("ROWS_DOUBTFUL.stations",
		"counted every row as an arrival at one station, though %.60q has %.40q; if those are where the trains arrived, "+
			`give --where "%.60s=VALUE"`, "column", "values", "flag")
	RowsOfSameTrain = caution("ROWS_DOUBTFUL.trains",
		"counted %s, where a train comes again within hours; if the log has other stations or operations, choose its "+
			"arrivals with --where", "rows")
	LogTimesShared = caution("ROWS_DOUBTFUL.cars",
		"most rows share their time with another, and each is read as a train; if they are cars, give --column "+
			"train_number=HEADING")
	TrainsOfManyDates = caution("ROWS_DOUBTFUL.dates",
		"the cars of one train have different dates; if they are different trains, choose one with --where, or number "+
			"them apart")
	PositionsUnusable = caution("ROWS_DOUBTFUL.positions",
		"the cars are kept in the order of their rows, since %.60q has blanks or repeats", "column")
	TimesPlanned = caution("TIMES_ASSUMED.planned",
		"%s has planned times, and real trains come less evenly", "columns").joinedBy(", ")
	TimesTimetable = caution("TIMES_ASSUMED.timetable",
		"the times have no dates, so they are read as one day's timetable, on %s; real trains come less evenly",
		"date")
	TimesOutOfOrder = caution("TIMES_ASSUMED.order",
		"the clock goes back at %s, and the date is kept; if those trains came after midnight, write their date",
		"rows")
	TimesSlipped = caution("TIMES_ASSUMED.slipped",
		"the date in %s is taken for that of the plan, so the train is moved across midnight; if not, give --column "+
			"planned_time=", "rows")
	TimesFromAbove = caution("TIMES_ASSUMED.above",
		"there is no time in %s, so the cars are added to the train above", "rows")
	ColumnUnread = caution("COLUMN_DOUBTFUL.unread",
		"%s is not read, since it could be any of the columns %s; say which with --column %s=LETTER",
		"field", "columns", "flag")
	ColumnMissed = caution("COLUMN_DOUBTFUL.missed",
		"%s is not read, though one of the columns %.60q may have it; if so, give --column %s=HEADING",
		"field", "columns", "flag")
	GradesTurned = caution("COLUMN_DOUBTFUL.sign",
		"by %.60q the track would rise toward the bowl, so its negative grades are read as falls", "column")
	ColumnGuessed = caution("COLUMN_DOUBTFUL.guessed",
		"%s is read as %s only because the other columns of figures do not fit; if that is wrong, give --column %s=LETTER",
		"column", "field", "flag")
	MatrixDoubtful = caution("COLUMN_DOUBTFUL.matrix",
		"the table is read as a matrix with %s along the top, though %.60q may head a plain list; if so, give --column %s=LETTER",
		"top", "column", "flag")
	PeriodDoubtful = caution("COLUMN_DOUBTFUL.period",
		`%s is read as %s, though the table hints at another period; if the figures are for that, give --unit "%s=per `+
			`PERIOD"`, "columns", "field", "flag").joinedBy(", ")
	ValuesUnknown = caution("COLUMN_DOUBTFUL.values",
		"%s is left at its default where it is %.40q, which Hirka does not know", "field", "values")
	NumbersShortened = caution("COLUMN_DOUBTFUL.numbers",
		"a spreadsheet has cut the last digits off the car numbers %s; format the column as text and export it again",
		"numbers")
	MassIncomplete = caution("COLUMN_DOUBTFUL.mass",
		"%.60q alone does not give the gross mass, which takes both the tare and the load", "column")
	MassTakenForGross = caution("COLUMN_DOUBTFUL.gross",
		`%.60q is taken for the gross mass, by its size beside the tare; if it is the load, give --column "load_t=%.60s"`,
		"column", "flag")
	FlowsMixed = caution("COLUMN_DOUBTFUL.cargo",
		"the rows for %.60q differ in cargo or type of car, and those of the greatest are taken for all",
		"destination")
	MarksInWords = danger("MARKS_INFERRED",
		"the cars in %s are marked as restricted or dangerous, from %.100q; check them against the documents",
		"rows", "texts")
	MarksUnclear = danger("MARKS_UNCLEAR",
		"the remarks in %s are not understood, and may restrict humping: %.100q", "rows", "texts")
	MarksUnread = caution("MARKS_UNREAD",
		"the table has no column of bans or remarks, so it does not show which cars may be humped")
)

// The warnings of figures that are allowed, but likelier a slip of units.
var (
	CarsTooLight = caution("IMPLAUSIBLE.light_cars",
		"Cars lighter than any empty wagon: %d, down to %.4g t. The masses may be in tonnes where kilograms are due, or "+
			"be only the load.", "cars", "least_t")
	CarsTooHeavy = caution("IMPLAUSIBLE.heavy_cars",
		"Cars heavier than their axles could bear: %d, up to %.4g t. The masses may be in another unit, or be those of "+
			"whole cuts.", "cars", "most_t")
	CarsOddLength = caution("IMPLAUSIBLE.car_length",
		"Cars of an unlikely length: %d, such as %.4g m. The lengths may be in feet or in conventional cars.",
		"cars", "length_m")
	PayloadOdd = caution("IMPLAUSIBLE.payload",
		"The payload comes to %.6g t a car. It is that of the whole consist in tonnes, and may have been given in "+
			"kilograms or for one car.", "payload_t")
	VolumeTooSmall = caution("IMPLAUSIBLE.volume",
		"The year's volume at %.60q is under one consist a week. It may be in thousands or millions of tonnes, or be a "+
			"day's.", "fronts")
	RouteTooShort = caution("IMPLAUSIBLE.route",
		"A route of %.4g m is shorter than a few cars. Its length may be in kilometres.", "length_m")
	CycleTooShort = caution("IMPLAUSIBLE.cycle",
		"A cycle of %.4g min is too short to load, haul and unload a consist. It may be in hours or days.",
		"cycle_min")
	FlowsBesideLog = caution("IMPLAUSIBLE.flows",
		"The flows make %.3g trains a day, and the arrivals %.3g. The flows may be by the day or the year where a month "+
			"is due.", "flow_trains_per_day", "trains_per_day")
)
