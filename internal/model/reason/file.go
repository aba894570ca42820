package reason

// Where in a file something is.
var (
	FileAt           = part("file.at", "%s: %s", "place", "cause")
	Verbatim         = part("file.verbatim", "%s", "text")
	PlaceFile        = part("file.place_file", "%s", "file")
	PlaceSheet       = part("file.place_sheet", "%s sheet %.40q", "file", "sheet")
	PlaceLine        = part("file.place_line", "%s line %d", "file", "line")
	PlaceRow         = part("file.place_row", "%s row %d", "table", "row")
	PlaceCell        = part("file.place_cell", "%s, %s", "row", "column")
	PlaceColumn      = part("file.place_column", "column %s", "letter")
	PlaceHeading     = part("file.place_heading", "%.60q", "text")
	PlaceUnitOption  = part("file.place_unit_option", "--unit %s=%.60q", "field", "unit")
	FileRow          = part("file.row", "row %d", "row")
	FileRows         = part("file.rows", "rows %s", "rows")
	FileMore         = part("file.more", "%d more", "count")
	FileMoreFaults   = part("file.more_faults", "and %d more faults", "count")
	FileDidYouMean   = part("file.did_you_mean", "did you mean %q?", "name")
	FileKnownAre     = part("file.known_are", "use one of %s", "names")
	FileNoneExpected = part("file.none_expected", "none is expected here")
)

// A file as a whole.
var (
	FileNotText         = part("file.not_text", "this is not a text file")
	FileEncodingUnknown = part("file.encoding_unknown",
		"the encoding is not UTF-8, UTF-16, Windows-1250, Windows-1251, Windows-1252 or CP866; name it with --encoding, "+
			"or save the file as UTF-8")
	FileEncodingGuessed = part("file.encoding_guessed",
		"read as %s, which gives %.30q; if that is wrong, give --encoding", "encoding", "word")
	FileBadCharacter = part("file.bad_character",
		"a character is not in %s, the encoding of the rest; type it again, or save the file as UTF-8", "encoding")
	FileNotWorkbook = part("file.not_workbook",
		"this is not an .xlsx, .ods or .xls workbook; save it as .xlsx or CSV")
	FileLocked = part("file.locked",
		"this workbook has a password, or is older than Excel 97; save it as .xlsx or CSV, with no password")
	FileIsMarkup = part("file.is_markup",
		"this is a web page or XML, whatever its name says; open it in a spreadsheet and save it as .xlsx or CSV")
	FileIsTable = part("file.is_table",
		"this is a table, and the command takes a request in YAML or JSON, which may name tables; 'hirka example' writes "+
			"one")
	FileDamaged = part("file.damaged",
		"the workbook is damaged (%s); open it and save it again as .xlsx", "cause")
	FileOpenQuote = part("file.open_quote", "a quotation mark is opened and never closed")
	FileTooWide   = part("file.too_wide", "the row has more than %d columns", "columns")
	FileEmpty     = part("file.empty", "the table is empty")
	FileNoData    = part("file.no_data", "there are no rows of data under the headings")
	FileOverLimit = part("file.over_limit",
		"%s is over the limit %s of %d; raise it with --limit %s=N", "what", "limit", "most", "flag")
	SizeFile       = part("file.size_file", "the file's size in bytes")
	SizeUnpacked   = part("file.size_unpacked", "the workbook's unpacked size in bytes")
	SizeTable      = part("file.size_table", "the table's size in bytes")
	SizeRows       = part("file.size_rows", "the number of rows")
	SizeAllRows    = part("file.size_all_rows", "the number of rows in the request's tables together")
	SheetUnknown   = part("file.sheet_unknown", "there is no sheet %.40q; %s", "sheet", "suggestion")
	SheetAmbiguous = part("file.sheet_ambiguous",
		"the table could be on any of the sheets %.40q; say which with --sheet, and repeat it to join several",
		"sheets")
	SheetChosen = part("file.sheet_chosen",
		"of %d sheets, read %.40q; for another, give --sheet", "sheets", "sheet")
	SheetsJoined = part("file.sheets_joined", "of %d sheets, joined %.40q", "count", "sheets")
)

// The values of a request, and the options of a table.
var (
	ValueUnknownField = part("file.value_unknown_field", "unknown field; %s", "suggestion")
	ValueBelongsUnder = part("file.value_belongs_under", "it belongs under %s", "parent")
	ValueTwice        = part("file.value_twice", "given twice")
	ValueExcluded     = part("file.value_excluded", "cannot be given together with %s", "other")
	ValueNotList      = part("file.value_not_list", "expected a list, found %s", "found")
	ValueNotSingle    = part("file.value_not_single", "expected a single value, found %s", "found")
	FoundFields       = part("file.found_fields", "fields with names")
	FoundList         = part("file.found_list", "a list")
	FoundNothing      = part("file.found_nothing", "nothing")
	ValueNoTable      = part("file.value_no_table", "expected a list or the file of a table; %s", "cause")
	ValueNoFile       = part("file.value_no_file", "expected a list, or the file of a table")
	ValueDecimalComma = part("file.value_decimal_comma",
		"%.60q is not a number; write it with a decimal point and no commas", "text")
	ValueNotWhole    = part("file.value_not_whole", "%v is not a whole number", "number")
	ValueOutside     = part("file.value_outside", "%v is outside %.0f to %.0f", "number", "least", "most")
	ValueNotPositive = part("file.value_not_positive", "%s must be more than 0", "field")
	ValueNotBool     = part("file.value_not_bool", "%.60q is not true or false", "text")
	ValueNotTime     = part("file.value_not_time", "%.60q is not a time such as 2026-03-01T10:00:00Z", "text")
	ValueNotZone     = part("file.value_not_zone",
		"%.60q is not a time zone; use a name such as Europe/Kyiv", "text")
	ValueUnknownName = part("file.value_unknown_name", "%.60q is not known; %s", "text", "suggestion")
	OptionNoField    = part("file.option_no_field",
		"no table here has the field %.60q; %s", "field", "suggestion")
	OptionNoTable = part("file.option_no_table",
		"--where and --row choose the rows of a table, and the request names none")
	InspectUnknownList = part("file.inspect_unknown_list",
		"--as: no request has a list named %.60q; %s", "list", "suggestion")
	RoleUnknown = part("file.role_unknown", "%.60q is not a role of rows; %s", "role", "suggestion")
	RoleBadRows = part("file.role_bad_rows",
		"%.60q does not name rows; use a number, a range such as 7-9 or 7-, or hidden", "rows")
	WhereNoColumn = part("file.where_no_column",
		"there is no column %.60q to choose rows by; %s", "column", "suggestion")
	WhereNoRows = part("file.where_no_rows",
		"no row has %.60q under %.60q; %s", "values", "column", "suggestion")
)
