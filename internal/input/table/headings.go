package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// heading is what stands above a column, in one row or several.
type heading struct {
	levels  []string // from the top; none is empty
	text    string
	phrases []phrase
	words   []string
	// minutesFirst and hoursFirst are set by a picture of the column's durations, such as mm:ss or h:mm.
	minutesFirst, hoursFirst bool
}

// phrase is a part of a heading, between commas or brackets.
type phrase struct {
	words []string
	level int
	aside bool // it is not the heading's first
}

var (
	hoursPicture   = regexp.MustCompile(`(?i)(^|\PL)\[?(hh?|hrs?|гг|чч|ч|год)\]?\.? ?: ?(mm?|min|хх|хв|мм|мин)(:(ss|сс))?`)
	minutesPicture = regexp.MustCompile(`(?i)(^|\PL)(mm?|min|хх|хв|мм|мин)\.? ?: ?(sec|ss?|сек|сс?)`)
	// brokenWord is a hyphen that only fits a long word into a narrow column.
	brokenWord = regexp.MustCompile(`(?:-\s*\n\s*|\x{ad})(\p{Ll})`)
	// weekdayRange is an aside such as "(Mon–Fri)", which changes neither a heading's subject nor its period.
	weekdayRange = regexp.MustCompile(`(?i)[(,] ?(mo|mon|lun|pn|pon|пн)\.? ?[-–—] ?` +
		`(fr|fri|sa|sat|so|sun|ven|sam|dim|pt|sob|nd|пт|сб|нд|вс)\.?(\)|$)`)
)

func newHeading(levels ...string) heading {
	h := heading{levels: levels, text: strings.Join(levels, " ")}
	for level, text := range levels {
		if strings.ContainsAny(text, "\n\u00ad") {
			text = brokenWord.ReplaceAllString(text, "$1")
		}
		if strings.Contains(text, ":") {
			h.hoursFirst = h.hoursFirst || hoursPicture.MatchString(text)
			text = hoursPicture.ReplaceAllString(text, "$1")
			h.minutesFirst = h.minutesFirst || minutesPicture.MatchString(text)
			text = minutesPicture.ReplaceAllString(text, "$1")
		}
		if strings.ContainsAny(text, "-–—") {
			text = weekdayRange.ReplaceAllString(text, "")
		}
		h.phrases = append(h.phrases, splitPhrases(text, level)...)
	}
	for _, p := range h.phrases {
		h.words = append(h.words, p.words...)
	}
	return h
}

func splitPhrases(text string, level int) []phrase {
	const mostPhrases = 8
	var phrases []phrase
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;:()[]", r) }) {
		if all := words(part); len(all) > 0 && len(phrases) < mostPhrases {
			phrases = append(phrases, phrase{words: all, level: level, aside: level > 0 || len(phrases) > 0})
		}
	}
	return phrases
}

// own returns the lowest level of a heading, which the column shares with no other.
func (h heading) own() string { return itemAt(h.levels, len(h.levels)-1) }

// isHeading reports whether text is a heading of any field.
func (s *sheet) isHeading(text string) bool {
	if text == "" || isDigit(text[0]) && isValue(text) {
		return false
	}
	h := newHeading(text)
	for field, m := range s.matchers {
		given := s.options.Columns[s.layout.Fields[field].Name]
		if len(given) > 2 && strings.EqualFold(given, text) {
			return true
		}
		if found, ok := m.match(h, s.custom); ok && found.tier == wholeHeading && !s.layout.Fields[field].Auxiliary {
			return true
		}
	}
	return false
}

// isValue reports whether text is a number, a date or a time, which a heading rarely is.
func isValue(text string) bool {
	if !hasDigit(text) {
		return false
	}
	if _, number := splitNumber(text); number {
		return true
	}
	_, moment := parseMoment(text)
	return moment
}

func countFunc(texts []string, is func(string) bool) int {
	n := 0
	for _, text := range texts {
		if is(text) {
			n++
		}
	}
	return n
}

// findHeadings finds the rows of headings and the titles above them, and makes one heading for each column.
func (s *sheet) findHeadings() {
	g := s.grid.whole()
	s.headings = make([]heading, g.width)
	s.taken = make([]bool, g.width)
	titlesEnd := s.findHeadingRows()
	var texts []string
	for row := range s.body {
		texts = append(texts, g.filled(row)...)
		if row < titlesEnd {
			s.titles = append(s.titles, strings.Join(g.filled(row), "; "))
		}
	}
	s.custom = customOf(texts)
	groups := make([]string, s.body-s.top) // the last heading seen in each row
	for column := range s.headings {
		s.headings[column] = newHeading(s.levels(column, groups)...)
	}
}

// findHeadingRows sets s.top and s.body. It returns the row before which all may be read as titles,
// since a row that seems to group the headings may be one.
func (s *sheet) findHeadingRows() (titlesEnd int) {
	const mostAbove, mostBelow = 2, 3
	if top, body, ok := s.pinnedHeadings(); ok {
		s.top = top
		s.body = body
		return max(top, body-1)
	}
	main := s.headingRow()
	if _, pinned := s.pinned[main]; main < 0 || pinned {
		s.top = min(s.firstValueRow(), s.firstPinned(Data))
		s.body = s.top
		return s.top
	}
	s.top = main
	for s.top > 0 && main-s.top < mostAbove && s.groupsHeadings(s.top-1) {
		s.top--
	}
	s.body = main + 1
	for s.body < len(s.grid.rows)-1 && s.body-main <= mostBelow && s.continuesHeadings(s.body) {
		s.body++
	}
	return main
}

// levels returns a column's text in each row of headings. A heading spans the blanks to its right,
// as far as they have headings under them.
func (s *sheet) levels(column int, groups []string) []string {
	var texts []string
	for row := s.top; row < s.body; row++ {
		c := s.grid.at(row, column)
		if c.look&borrowed != 0 || isDash(c.text) || allDigits(c.text) && s.numbersColumns(row) {
			c.text = ""
		}
		texts = append(texts, c.text)
	}
	var levels []string
	startsGroup := false
	for i, text := range texts {
		hasLower := slices.ContainsFunc(texts[i+1:], func(lower string) bool { return lower != "" })
		if text != "" || startsGroup || !hasLower {
			groups[i] = text
		}
		startsGroup = startsGroup || text != ""
		if level := cmp.Or(text, groups[i]); level != "" && level != itemAt(levels, len(levels)-1) {
			levels = append(levels, level)
		}
	}
	return levels
}

// headingRow returns the row with the most known headings. With none known, it is the widest row
// of words that no row of values as wide precedes. It returns -1 if the table has no headings.
func (s *sheet) headingRow() int {
	const mostCells = 256 // that are looked up in one row
	g := s.grid.whole()
	head := min(len(g.rows), headRows)
	widest := 0
	for row := range head {
		widest = max(widest, len(g.filled(row)))
	}
	best, bestKnown, bestWidth, widestAbove := -1, 0, 0, 0
	for row := range head {
		texts := g.filled(row)
		values := countValues(texts)
		known := 0
		if 2*values < len(texts) && (len(texts) > 1 || widest == 1) {
			known = countFunc(texts[:min(len(texts), mostCells)], s.isHeading)
		}
		allWords := values == 0 && len(texts) > widestAbove && (len(texts) > 1 || widest == 1)
		// One known word below rows of values, or in a row much narrower than the table, is chance.
		if known == 1 && (!allWords && row > 0 || 2*len(texts) <= widest && best >= 0) {
			known = 0
		}
		if known > bestKnown || allWords && known == bestKnown && (len(texts) > bestWidth || widest == 1 && known == 0) {
			best = row
			bestKnown = known
			bestWidth = len(texts)
		}
		if values > 0 {
			widestAbove = max(widestAbove, len(texts))
		}
	}
	if bestKnown == 0 && widestAbove == 0 && best > 0 && widest == 1 {
		return 0 // a single column of words
	}
	return best
}

// countValues counts the values in a row. Several months or years in a row are headings.
func countValues(texts []string) int {
	values := countFunc(texts, isValue)
	periods := countFunc(texts, numberedMonth.MatchString)
	if values > 0 && periods > 1 && !isValue(texts[0]) {
		return countFunc(texts, func(text string) bool { return isValue(text) && !numberedMonth.MatchString(text) })
	}
	return values
}

// firstValueRow returns where a table with no headings starts: after its lines of prose.
func (s *sheet) firstValueRow() int {
	for row := range min(len(s.grid.rows), headRows) {
		if texts := s.grid.whole().filled(row); len(texts) > 1 || isValue(texts[0]) {
			return row
		}
	}
	return 0
}

// groupsHeadings reports whether a row has several words, and stands just above a row of headings.
func (s *sheet) groupsHeadings(row int) bool {
	texts := s.grid.whole().filled(row)
	_, pinned := s.pinned[row]
	adjacent := s.grid.rows[row+1].number == s.grid.rows[row].number+1 || s.grid.separator != 0
	isForm := slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text+" ", ": ") })
	return !pinned && adjacent && len(texts) > 1 && !isForm && countValues(texts) == 0 && !s.isTitleInCells(row)
}

// isTitleInCells reports whether a row is a title that is spread over several cells, as "Train 31, Track 4" is.
// Most of its cells have figures, and different words, unlike the groups "Shift 1, Shift 2".
func (s *sheet) isTitleInCells(row int) bool {
	texts := s.grid.whole().filled(row)
	subjects := map[string]bool{}
	for _, text := range texts {
		all := words(text)
		if hasDigit(text) && !namesMonth(all) && standingOf(heading{words: all}) == 0 {
			subjects[keyOf(slices.DeleteFunc(all, hasDigit))] = true
		}
	}
	narrower := len(texts) < len(s.grid.whole().filled(row+1))
	return narrower && len(subjects) > 1 && 2*len(subjects) > len(texts)
}

// continuesHeadings reports whether a row has only subheadings and units.
func (s *sheet) continuesHeadings(row int) bool {
	if _, pinned := s.pinned[row]; pinned {
		return false
	}
	return s.numbersColumns(row) || s.standsOverValues(row) || s.dividesGroups(row)
}

// numbersColumns reports whether a row is 1, 2, 3 and so on, as printed forms have under their headings.
func (s *sheet) numbersColumns(row int) bool {
	if s.grid.whole().first(row).text != "1" {
		return false
	}
	texts := s.grid.whole().filled(row)
	return len(texts) >= max(3, len(s.grid.whole().filled(s.top))) && isCount(texts)
}

// subheading returns a cell that could be a subheading, and whether it is anything but a blank.
func (s *sheet) subheading(row, column int) (string, bool) {
	c := s.grid.at(row, column)
	return c.text, c.text != "" && !isDash(c.text) && c.look&borrowed == 0
}

// standsOverValues reports whether a row's words stand over values, as those of a row of data would not.
func (s *sheet) standsOverValues(row int) bool {
	below := row + 1
	if below+1 < len(s.grid.rows) && s.grid.whole().isLone(below) {
		below++ // a caption
	}
	overValues := false
	for column := range int(s.grid.rows[row].width) {
		switch text, filled := s.subheading(row, column); {
		case !filled:
		case strings.Contains(text, "#") || hasDigit(text) && !isUnitInFigures(text) && !IsMonth(text):
			return false
		case isValue(s.grid.at(below, column).text):
			overValues = true
		case !s.isHeading(text) && (!isUnit(text) || utf8.RuneCountInString(text) == 1): // a letter may be a name
			return false
		}
	}
	isCaption := s.grid.whole().isLone(row) && s.grid.at(row, 0).text != "" && s.grid.width > 1 && !isUnit(s.grid.at(row, 0).text)
	return overValues && !isCaption
}

// isUnitInFigures knows units such as m3 and '000 t.
func isUnitInFigures(text string) bool { return !isDigit(text[0]) && !isValue(text) && isUnit(text) }

// dividesGroups reports whether a row's words stand under headings that span several columns, and nothing else
// does. Those over a column of values may be units.
func (s *sheet) dividesGroups(row int) bool {
	spanned := false
	skipped := false // a column that has a heading of its own
	for column := range s.grid.width {
		text, filled := s.subheading(row, column)
		above := s.grid.at(row-1, column).text
		_, nextFilled := s.subheading(row, column+1)
		switch {
		case !filled:
			skipped = skipped || above != "" && s.grid.at(row+1, column).text != ""
		case isValue(text) || s.grid.at(row+1, column).text == text:
			return false
		case above == "" && column > 0:
			spanned = true
		case nextFilled && s.grid.at(row-1, column+1).text == "":
		case !isUnit(text) && !s.isHeading(text):
			return false
		}
	}
	return spanned && skipped
}

// isCount reports whether texts are 1, 2, 3 and so on.
func isCount(texts []string) bool {
	for i, text := range texts {
		if text != strconv.Itoa(i+1) {
			return false
		}
	}
	return true
}
