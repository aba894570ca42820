package table

import (
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

const day = 24 * time.Hour

// moment is a date, a time of day or both, as written.
type moment struct {
	hasDate, hasClock, hasOffset bool
	date                         [3]int    // in the order written
	order                        DateOrder // empty if the spelling does not show it
	dotted                       bool      // as 01.02.2026, which nobody writes with the month first
	shortYear                    bool
	clock                        time.Duration
	offset                       time.Duration // east of UTC
}

// parseMoment reads the usual spellings of a date, a time of day, or both in either order.
// A time on its own may run past 24:00, into the night after the day of service.
// It does not check the date against the calendar.
func parseMoment(text string) (m moment, ok bool) {
	const longest = 80
	if len(text) < 4 || len(text) > longest {
		return m, false
	}
	text = expandCompact(withoutUhr(text))
	before, after := text, ""
	if start := clockStart(text); start >= 0 {
		before = text[:start]
		if after, ok = m.readClock(text[start:]); !ok {
			return m, false
		}
		if isoDate, cut := strings.CutSuffix(before, "T"); cut && isoDate != "" && isDigit(isoDate[len(isoDate)-1]) {
			before = isoDate
		}
	}
	if strings.TrimSpace(before) == "" {
		before, after = after, ""
	}
	if after != "" {
		before += " " + after
	}
	if m.hasClock && strings.TrimSpace(before) == "" {
		return m, true
	}
	return m, m.readDate(before) && m.clock <= day
}

// withoutUhr turns "13.20 Uhr" and "13:20 Uhr" into "13:20".
func withoutUhr(text string) string {
	end := len(text) - len("uhr")
	if end < 0 || isDigit(text[len(text)-1]) || !strings.EqualFold(text[end:], "uhr") {
		return text
	}
	text = strings.TrimSpace(text[:end])
	clock := text[strings.LastIndex(text, " ")+1:]
	if _, ok := parseBareClock(clock); ok && !allDigits(clock) && isDigit(clock[len(clock)-1]) {
		return text[:len(text)-3] + ":" + text[len(text)-2:]
	}
	return text
}

// expandCompact puts the separators into 20260301, 20260301T1405 and 20260301140500, and a colon
// into the time of 01.03.2026 14.05 and 01.03.2026 14-05.
func expandCompact(text string) string {
	if len(text) >= len("2026-03-01-14.05.00") && text[4] == '-' && text[13] == '.' && text[16] == '.' { // as Db2 exports it
		return text[:10] + " " + strings.Replace(text[11:], ".", ":", 2)
	}
	if date, clock, ok := strings.Cut(text, " "); ok && len(date) >= 8 && len(clock) <= 5 && !allDigits(clock) {
		if _, ok := parseBareClock(clock); ok {
			return date + " " + clock[:len(clock)-3] + ":" + clock[len(clock)-2:]
		}
	}
	if len(text) < 8 || !allDigits(text[:8]) || text[:2] != "20" || text[4:6] > "12" || text[4:6] == "00" || text[6:8] > "31" {
		return text
	}
	date, rest := text[:4]+"-"+text[4:6]+"-"+text[6:8], strings.TrimLeft(text[8:], "T ")
	switch {
	case len(rest) >= 6 && allDigits(rest[:6]):
		rest = rest[:2] + ":" + rest[2:4] + ":" + rest[4:]
	case len(rest) >= 4 && allDigits(rest[:4]):
		rest = rest[:2] + ":" + rest[2:]
	}
	return date + " " + rest
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// clockStart returns where the first h:mm or 14h05 begins, or -1.
func clockStart(text string) int {
	for i := 1; i+2 < len(text); i++ {
		if (text[i] == ':' || text[i] == 'h') && isDigit(text[i-1]) && isDigit(text[i+1]) && isDigit(text[i+2]) {
			if i > 1 && isDigit(text[i-2]) {
				return i - 2
			}
			return i - 1
		}
	}
	return -1
}

// cutNumber returns the number that text begins with, how many digits it has, and the rest.
func cutNumber(text string) (n, digits int, rest string) {
	for digits < min(len(text), 9) && isDigit(text[digits]) {
		n = 10*n + int(text[digits]-'0')
		digits++
	}
	return n, digits, text[digits:]
}

// readClock reads a time of day with its AM or PM and its offset, and returns what follows.
func (m *moment) readClock(text string) (rest string, ok bool) {
	hour, _, rest := cutNumber(text)
	minute, digits, rest := cutNumber(rest[1:])
	second, nanosecond := 0, 0
	if digits == 2 && strings.HasPrefix(rest, ":") {
		second, digits, rest = cutNumber(rest[1:])
		if len(rest) > 1 && (rest[0] == '.' || rest[0] == ',') && isDigit(rest[1]) {
			var places int
			for nanosecond, places, rest = cutNumber(rest[1:]); places < 9; places++ {
				nanosecond *= 10
			}
		}
	}
	rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
	for _, half := range [...]string{"am", "a.m.", "pm", "p.m."} {
		if len(rest) >= len(half) && strings.EqualFold(rest[:len(half)], half) && hour <= 12 {
			if hour, rest = hour%12, strings.TrimSpace(rest[len(half):]); half[0] == 'p' {
				hour += 12
			}
			break
		}
	}
	m.hasClock = true
	m.clock = time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(nanosecond)
	return m.readOffset(rest), digits == 2 && minute < 60 && second < 60 && m.clock < 2*day
}

// zoneHours has the offsets of the abbreviations that mean one thing on railways. CST, BST and IST do not.
var zoneHours = map[string]time.Duration{
	"Z": 0, "z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3,
	"MSK": 3, "МСК": 3, "EST": -5, "EDT": -4, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
}

// readOffset reads Z, CET, UTC+2, +0200 or +02:00, if text begins with one, and returns the rest.
func (m *moment) readOffset(text string) string {
	after := strings.TrimLeftFunc(text, unicode.IsLetter)
	if hours, ok := zoneHours[text[:len(text)-len(after)]]; ok {
		m.hasOffset = true
		m.offset = hours * time.Hour
		text = after
	}
	if len(text) < 2 || text[0] != '+' && text[0] != '-' {
		return text
	}
	hours, digits, rest := cutNumber(text[1:])
	minutes := 0
	if digits == 4 {
		hours, minutes = hours/100, hours%100
	} else if strings.HasPrefix(rest, ":") {
		minutes, _, rest = cutNumber(rest[1:])
	}
	if digits == 0 || hours > 14 || minutes > 59 || rest != "" {
		return text
	}
	m.hasOffset, m.offset = true, time.Duration(hours*60+minutes)*time.Minute
	if text[0] == '-' {
		m.offset = -m.offset
	}
	return ""
}

// readDate reads three numbers, or two and the name of a month.
func (m *moment) readDate(text string) bool {
	var digits [3]int
	parts, named := 0, -1
	m.dotted = strings.Contains(text, ".")
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		switch {
		case isDigit(text[0]) && parts < 3:
			m.date[parts], digits[parts], text = cutNumber(text)
			parts++
		case unicode.IsLetter(r):
			rest := strings.TrimLeftFunc(text, unicode.IsLetter)
			month, known := dateWords[strings.ToLower(text[:len(text)-len(rest)])]
			if !known || month > 0 && (parts == 3 || named >= 0) {
				return false
			}
			if text = rest; month > 0 {
				m.date[parts], digits[parts], named = month, 2, parts
				parts++
			}
		case unicode.IsSpace(r) || strings.ContainsRune("./-,", r):
			text = text[size:]
		default:
			return false
		}
	}
	switch {
	case digits[0] == 4 && digits[2] <= 2:
		m.order = YearFirst
	case digits[0] > 2 || digits[2] != 2 && digits[2] != 4 || named == 2:
		return false
	case named == 0:
		m.order = MonthFirst
	case named == 1:
		m.order = DayFirst
	}
	m.hasDate, m.shortYear = true, digits[0] != 4 && digits[2] != 4
	return parts == 3 && digits[1] <= 2
}

// midnight returns the start of the moment's day in UTC, and whether the calendar has that day.
func (m moment) midnight(order DateOrder) (time.Time, bool) {
	if m.order != "" {
		order = m.order
	}
	d, month, year := m.date[0], m.date[1], m.date[2]
	switch {
	case order == MonthFirst:
		d, month = month, d
	case order == YearFirst && (m.order != "" || m.shortYear):
		d, year = year, d
	}
	if m.shortYear {
		year = 1970 + (year+30)%100
	}
	t := time.Date(year, time.Month(month), d, 0, 0, 0, 0, time.UTC)
	return t, t.Day() == d && int(t.Month()) == month && year >= 1970 && year < 2200
}

// parseBareClock reads 1405, 14.05, 14-05 and "1405 hrs", which are times only under a heading that says so.
func parseBareClock(text string) (time.Duration, bool) {
	hour, digits, rest := cutNumber(strings.TrimSuffix(text, " hrs"))
	minute := hour % 100
	switch {
	case digits == 4 && rest == "":
		hour /= 100
	case (digits == 1 || digits == 2) && len(rest) == 3 && strings.ContainsAny(rest[:1], ".-") && allDigits(rest[1:]):
		minute, _, _ = cutNumber(rest[1:])
	default:
		return 0, false
	}
	clock := time.Duration(hour*60+minute) * time.Minute
	return clock, minute < 60 && clock <= day
}

// parseSerial reads a spreadsheet's count of days: a time of day below 1, or a date from 1990 to 2099.
func parseSerial(text string) (float64, bool) {
	const first, last = 32874, 73050
	x, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return x, err == nil && (x >= 0 && x < 1 || x >= first && x < last+1)
}

// serialTime returns the time of a spreadsheet's count of days, to the second.
func serialTime(days float64) time.Time {
	const unixEpoch = 25569
	return time.Unix(int64(days*86400+0.5)-unixEpoch*86400, 0).UTC()
}
