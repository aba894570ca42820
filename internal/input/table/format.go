package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// numberFormat is what a cell's format says of its number.
type numberFormat struct {
	moment  bool // a date, a time or both
	percent bool
	digits  int // of a code that is padded with zeros
}

// literals are the parts of a format that say nothing of the number: text, colours and locales.
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)

func parseFormat(code string) numberFormat {
	code, _, _ = strings.Cut(strings.ToLower(literals.ReplaceAllString(code, "")), ";")
	f := numberFormat{moment: strings.ContainsAny(code, "ymdhs"), percent: strings.Contains(code, "%")}
	if strings.Trim(code, "0") == "" && len(code) <= 20 {
		f.digits = len(code)
	}
	return f
}

// builtInFormat returns one of the formats that a workbook need not spell out (ECMA-376 part 1, 18.8.30).
func builtInFormat(id int) numberFormat {
	return numberFormat{
		percent: id == 9 || id == 10,
		moment:  id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58,
	}
}

func (w *workbook) readFormats(part string) error {
	const maxStyles = 1 << 16 // a little over Excel's own limit
	custom := map[int]numberFormat{}
	inCellStyles := false
	return w.walk(part, visitor{
		start: func(e element) error {
			id, _ := strconv.Atoi(e.attribute("numFmtId"))
			switch name := e.Name.Local; {
			case name == "numFmt":
				custom[id] = parseFormat(e.attribute("formatCode"))
			case name == "cellXfs":
				inCellStyles = true
			case name == "xf" && inCellStyles:
				format, ok := custom[id]
				if !ok {
					format = builtInFormat(id)
				}
				w.formats = append(w.formats, format)
			}
			return nil
		},
		end: func(name string, _ []byte) error {
			if name == "cellXfs" || len(w.formats) > maxStyles {
				return errEnough
			}
			return nil
		},
	})
}

// cell returns the cell that holds x in this format. Dates and times are spelled out in full,
// however much of them the format shows.
func (f numberFormat) cell(x float64, from1904 bool) cell {
	const lastSerial, days1904 = 2958465, 1462
	switch {
	case f.moment && x >= 0 && x <= 1:
		seconds := int(x*86400 + 0.5)
		return cell{text: fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60)}
	case f.moment && x > 1 && x < lastSerial:
		if from1904 {
			x += days1904
		}
		return cell{text: strings.TrimSuffix(serialTime(x).Format(time.DateTime), " 00:00:00")}
	case f.percent:
		return cell{strconv.FormatFloat(x, 'f', -1, 64), share}
	case f.digits > 1 && x >= 0 && x == math.Trunc(x):
		return cell{fmt.Sprintf("%0*.0f", f.digits, x), exact}
	}
	return cell{strconv.FormatFloat(x, 'f', -1, 64), exact}
}
