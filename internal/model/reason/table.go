package reason

// The columns of a table, and what they are counted in.
var (
	ColumnsUnknown = part("file.columns_unknown",
		"none of the columns is known (%s); head them %s, or give --column FIELD=HEADING", "columns", "fields").joinedBy(", ")
	ColumnsIgnored = part("file.columns_ignored", "ignored %s", "columns").joinedBy(", ")
	ColumnUnknown  = part("file.column_unknown",
		"there is no column %.60q for %s; %s", "column", "field", "suggestion")
	ColumnAs         = part("file.column_as", "%s as %s", "column", "field")
	ColumnsByContent = part("file.columns_by_content",
		"by content, took %s; if that is wrong, give --column FIELD=HEADING", "columns").joinedBy(", ")
	ColumnNoTimes = part("file.column_no_times",
		"no column has times of arrival, such as 2026-03-01 14:05 or 14:05, among %s", "columns").joinedBy(", ")
	ColumnMissing = part("file.column_missing",
		"no column has %s among %s; add one headed %q, or if one of these does hold it, give --column %s=HEADING",
		"field", "columns", "heading", "flag").joinedBy(", ")
	ColumnAmbiguous = part("file.column_ambiguous",
		"%s could be any of the columns %s; say which with --column %s=LETTER", "field", "columns", "flag")
	ColumnAmbiguousSum = part("file.column_ambiguous_sum",
		"%s could be any of the columns %s; say which with --column %s=LETTER, or if they are its parts, add them up with"+
			" --column %s=LETTER+LETTER", "field", "columns", "flag", "sum_flag")
	ColumnsAdded = part("file.columns_added", "%s together give %s", "columns", "field").joinedBy(", ")
	ShapeMatrix  = part("file.shape_matrix",
		"read as a matrix, with %s down the side, %s along the top and %s in the cells", "side", "top", "cells")
	ShapeSideBySide     = part("file.shape_side_by_side", "read as one list in %d blocks side by side", "blocks")
	MatrixOtherQuantity = part("file.matrix_other_quantity",
		"the matrix is headed %.100q, which is not %s; if it does hold that, give --unit %s=UNIT",
		"title", "field", "flag")
	UnitUnknown = part("file.unit_unknown",
		"%s is in %.40q, which is not a unit that Hirka knows; convert the column, or say what it is in with --unit "+
			"%s=UNIT", "column", "unit", "field")
	UnitContradictory = part("file.unit_contradictory",
		"%s is said to be in two different units; say which is right with --unit %s=UNIT", "column", "field")
	UnitOtherQuantity = part("file.unit_other_quantity",
		"%s is in %s, which cannot be converted to %s", "column", "unit", "field")
	UnitTooGreat = part("file.unit_too_great",
		"%.40q is too great for %s, as is most of the column, whose heading has no unit; if it is in another (%s), give "+
			"--unit %s=UNIT", "text", "field", "units", "flag")
	UnitInColumn = part("file.unit_in_column",
		"%s gives each row its own unit, which is not that of %s; write the unit after each figure, or if one holds for "+
			"all, give --unit %s=UNIT", "column", "field", "flag")
	UnitConverted = part("file.unit_converted",
		"%s is converted from %s to %s", "columns", "unit", "field").joinedBy(", ")
	PeriodWorking = part("file.period_working",
		"%s counts by the shift or the hour, and the table does not say how many of those are worked; add a column of %s",
		"column", "field")
	PeriodOther = part("file.period_other",
		`%s counts %s, which gives %s only if the traffic is even all the time; if it is, give --unit "%s=%s"`,
		"column", "period", "field", "flag", "unit")
	PeriodAssumed = part("file.period_assumed",
		`%s names no period, and is read as %s; if that is wrong, give --unit "%s=per PERIOD"`,
		"columns", "field", "flag").joinedBy(", ")
)

// The rows of a table.
var (
	RoleData       = part("file.role_data", "data")
	RoleTitle      = part("file.role_title", "titles")
	RoleHeading    = part("file.role_heading", "headings")
	RoleTotal      = part("file.role_total", "totals")
	RolePart       = part("file.role_part", "parts of other rows")
	RoleRemark     = part("file.role_remark", "remarks")
	RoleCaption    = part("file.role_caption", "captions of the rows below")
	RoleLeftOut    = part("file.role_left_out", "rows left out on request")
	RoleUnchosen   = part("file.role_unchosen", "rows not chosen")
	RoleStruck     = part("file.role_struck", "rows struck through")
	RoleCancelled  = part("file.role_cancelled", "cancelled trains")
	RoleThrough    = part("file.role_through", "through trains")
	RoleOtherEvent = part("file.role_other_event", "events other than arrivals")
	RoleNoArrival  = part("file.role_no_arrival", "trains with no time of arrival")
	RoleNoRoute    = part("file.role_no_route", "pairs with no route")
	RoleNotCar     = part("file.role_not_car", "locomotives and other entries that are not cars")
	RoleWithdrawn  = part("file.role_withdrawn", "cars withdrawn from the train")
	RowsSkipped    = part("file.rows_skipped", "skipped the %s in %s (%.40q)", "role", "rows", "text")
	RowsUsed       = part("file.rows_used", "read the %s in %s (%.40q)", "role", "rows", "text")
	RowsTooWide    = part("file.rows_too_wide",
		"there are %d values under %d headings; put a value that holds %q in quotation marks",
		"values", "headings", "separator")
	RowsAnotherTable = part("file.rows_another_table",
		"another table seems to begin here (%.60q); leave it out with --row %d-=left_out, or if it goes on with the same "+
			"list, call this row a remark", "text", "row")
	RowsPartsUnclear = part("file.rows_parts_unclear",
		"it is not clear how many rows %.40q covers; name them with --row FIRST-LAST=part", "text")
)

// The cells of a table.
var (
	CellError = part("file.cell_error",
		"the cell holds the error %s; mend its formula and save the file again", "error")
	CellEmpty = part("file.cell_empty",
		"the cell is empty; fill it in, or leave the row out with --row %d=left_out", "row")
	CellNotNumber   = part("file.cell_not_number", "%.60q is not a number", "text")
	CellWrongUnit   = part("file.cell_wrong_unit", "%.60q cannot be converted to %s", "text", "field")
	CellNotFlag     = part("file.cell_not_flag", "%.60q is not yes or no", "text")
	CellNotClock    = part("file.cell_not_clock", "%.60q is not a time of day", "text")
	CellNotDate     = part("file.cell_not_date", "%.60q is not a date in the calendar, with its year", "text")
	CellNoDate      = part("file.cell_no_date", "%.60q has no date", "text")
	CellNotTime     = part("file.cell_not_time", "%.60q is not a date or time such as 2026-03-01 14:05", "text")
	CellTimeSkipped = part("file.cell_time_skipped",
		"the clocks in %s skipped %s; mend the time, or give another --timezone", "zone", "time")
	CellDurationAmbiguous = part("file.cell_duration_ambiguous",
		"%q could be hours and minutes, or minutes and seconds; give --unit %s=h or --unit %s=min",
		"text", "field", "flag")
	CellsRepeated = part("file.cells_repeated",
		"the value above is taken for %s in %s, where there is none", "column", "rows")
	CellsRounded    = part("file.cells_rounded", "%s is rounded to a whole number in %s", "field", "rows")
	NumberAmbiguous = part("file.number_ambiguous",
		"%q could be %v or %v; give --decimal point or --decimal comma", "text", "point", "comma")
	NumberReadAs = part("file.number_read_as",
		"%q in row %d is read as %v; if that is wrong, give --decimal", "text", "row", "number")
	DateAmbiguous = part("file.date_ambiguous",
		"%q could have the day or the month first, and no other date tells; give --date-order dmy or --date-order mdy",
		"text")
	DateMayBeYearFirst = part("file.date_may_be_year_first",
		"%q seems to have the year first, since the dates differ most in their last part; give --date-order ymd, or "+
			"--date-order dmy", "text")
	DateOrdersMixed = part("file.date_orders_mixed",
		"%q has the month first, but %q in row %d has the day first; write all the dates one way",
		"text", "other", "row")
)

// Logs, flows and consists.
var (
	TimesZone      = part("file.times_zone", "times are read in the zone %s, as %.60q says", "zone", "text")
	TimesDateAbove = part("file.times_date_above",
		"the date above is taken for %s, where there is none", "rows")
	TimesDateOfTitle = part("file.times_date_of_title", "the date is taken from the title: %s", "date")
	TimesDayFirst    = part("file.times_day_first",
		"%q is read with the day first; if that is wrong, give --date-order", "text")
	TimesPastMidnight = part("file.times_past_midnight",
		"the clock passes midnight at %s, so the next day begins there", "rows")
	TimesShownTwice = part("file.times_shown_twice",
		"the clocks in %s showed the time in %s twice; the first is taken, unless the train before is later",
		"zone", "rows")
	TimesGoBack = part("file.times_go_back",
		"the clock goes back here under one date, which could be the next day or a second list; write the date in this "+
			"row")
	TimesNoDates = part("file.times_no_dates",
		"the clock passes midnight here, as in a log of several days, and no column has the dates; add them, or if this "+
			"is one day's timetable, sort it by time")
	LogRowIsCar = part("file.log_row_is_car",
		"each row is read as a car: %d cars in %d trains", "cars", "trains")
	LogRowsJoined = part("file.log_rows_joined",
		"the train and time of an earlier row come again in %s, and count as the same train", "rows")
	LogOfManyPlaces = part("file.log_of_many_places",
		"the same trains come again under different values of %.60q (%.40q), so the log is not of one station's arrivals;"+
			` choose them with --where "%.60s=VALUE"`, "column", "values", "flag")
	FlowsAdded = part("file.flows_added",
		"the destinations in %s come again, and their cars are added up", "rows")
	FlowsAveraged   = part("file.flows_averaged", "the flows are the means of the months %s", "months")
	FlowsInTwoLists = part("file.flows_in_two_lists",
		"%.60q is also in another sheet or block, which could be another part of the traffic or another period; read one "+
			"of them, or put them in one list", "destination")
	FlowsOfPeriods = part("file.flows_of_periods",
		"a destination comes again for each value of %.60q (%.40q), and those cannot be added up; choose one with --where"+
			` "%.60s=VALUE"`, "column", "values", "flag")
	TrainsMany = part("file.trains_many",
		"train %.40q follows train %.40q, and one train is expected here; choose it with --where train_number=NUMBER",
		"train", "first")
	TrainsCarried  = part("file.trains_carried", "the train above is taken for %s, where there is none", "rows")
	TrainsReturned = part("file.trains_returned",
		"an earlier train's number comes again in %s, and is taken for the same train", "rows")
	PositionsFollowed = part("file.positions_followed",
		"the cars are put in the order of %.60q; to keep that of the rows, give --column position=", "column")
	MassAdded     = part("file.mass_added", "the gross mass is the sum of %.60q and %.60q", "tare", "load")
	MassAmbiguous = part("file.mass_ambiguous",
		`%.60q stands beside the tare, and could be the load or the gross mass; give --column "load_t=%.60s" or --column `+
			`"gross_mass_t=%.60s"`, "column", "load", "gross")
	CutsExpanded = part("file.cuts_expanded",
		"each row is read as a cut of as many cars as %.60q says: %d in all", "column", "cars")
	CutsBadCount = part("file.cuts_bad_count",
		"%.60q is not a number of cars from 0 to the limit train_cars of %d", "text", "most")
	CutsAmbiguous = part("file.cuts_ambiguous",
		"the masses, lengths and axles could be those of one car or of its whole cut; give each car a row of its own")
	CutsOfOneCar = part("file.cuts_of_one_car",
		"by their size, a row's mass, length and axles are those of each car in its cut")
	CutsShared = part("file.cuts_shared",
		"by their size, a row's mass, length and axles are those of its whole cut, and are shared evenly")
)
