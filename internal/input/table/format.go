package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// style is what a workbook says of a cell besides its value.
type style struct {
	format numberFormat
	look   look
}

// numberFormat is what a cell's format says of its number.
type numberFormat struct {
	date    bool // with or without a time
	clock   bool // a time of day or a duration, with no date
	percent bool
	digits  int    // of a code that is padded with zeros
	unit    string // the text shown after the number
}

var (
	// literals are the parts of a format that are not its picture of the number: text, colours and locales.
	literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)
	// elapsed marks a duration, whose hours or minutes run on past a day or an hour.
	elapsed = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
	// trailingText is the text after the last digit. A comma there would scale what is shown, but not what is saved.
	trailingText = regexp.MustCompile(`(?:[0#?]|(?i:general))((?:"[^"]*"|\\.| )+)$`)
	unquote      = strings.NewReplacer(`"`, "", `\`, "")
)

func parseFormat(code string) numberFormat {
	const longestCode = 20
	code, _, _ = strings.Cut(code, ";")
	picture := strings.ToLower(literals.ReplaceAllString(elapsed.ReplaceAllString(code, "h"), ""))
	f := numberFormat{percent: strings.Contains(picture, "%")}
	f.clock = strings.ContainsAny(picture, "hs") && !strings.ContainsAny(picture, "yd")
	f.date = strings.ContainsAny(picture, "ymd") && !f.clock
	if strings.Trim(picture, "0") == "" && len(picture) <= longestCode {
		f.digits = len(picture)
	}
	if text := trailingText.FindStringSubmatch(code); text != nil && strings.ContainsFunc(text[1], unicode.IsLetter) {
		f.unit = strings.TrimSpace(unquote.Replace(text[1]))
	}
	return f
}

// formats has a workbook's own formats, by their numbers.
type formats map[int]numberFormat

// get also knows the formats that a workbook need not spell out (ECMA-376 part 1, 18.8.30).
func (own formats) get(id int) numberFormat {
	if f, ok := own[id]; ok {
		return f
	}
	return numberFormat{
		percent: id == 9 || id == 10,
		clock:   id >= 18 && id <= 21 || id >= 45 && id <= 47,
		date:    id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 36 || id >= 50 && id <= 58,
	}
}

// cell returns the cell that holds x in this format. Dates and times are spelled out in full,
// however much of them the format shows.
func (f numberFormat) cell(x float64, from1904 bool) cell {
	const (
		lastSerial   = 2958465 // 31 December 9999
		days1904     = 1462    // from the usual epoch to that of old Macs
		longestClock = 1000    // days: more is a date, though only its time is shown
	)
	switch {
	case f.date && x >= 0 && x <= 1, f.clock && x >= 0 && x < longestClock:
		return clockCell(time.Duration(x * float64(day)))
	case (f.date || f.clock) && x > 1 && x < lastSerial:
		if from1904 {
			x += days1904
		}
		return cell{text: strings.TrimSuffix(serialTime(x).Format(time.DateTime), " 00:00:00")}
	case f.percent:
		return cell{text: strconv.FormatFloat(x, 'f', -1, 64), kind: share}
	case f.unit != "":
		return cell{text: strconv.FormatFloat(x, 'f', -1, 64) + " " + f.unit, kind: exact}
	case f.digits > 1 && x >= 0 && x == math.Trunc(x):
		return cell{text: fmt.Sprintf("%0*.0f", f.digits, x), kind: exact}
	}
	return cell{text: strconv.FormatFloat(x, 'f', -1, 64), kind: exact}
}

// clockCell spells a time of day or a duration, to the second.
func clockCell(d time.Duration) cell {
	seconds := int(d.Round(time.Second).Seconds())
	return cell{text: fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)}
}
