package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// dateWords maps the names of months to their numbers, and other words found in dates to 0.
var dateWords = func() map[string]int {
	known := map[string]int{}
	for month, names := range [...]string{
		`st nd rd th of at р року г года о в à um r mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday
			пн вт ср чт пт сб нд вс mo di mi do fr sa so`,
		"jan january січ січня січень янв января январь janv janvier januar sty stycznia styczeń",
		"feb february лют лютого лютий фев февр февраля февраль févr février februar lut lutego luty",
		"mar march бер березня березень мар марта март mars mär mrz märz marca marzec",
		"apr april кві квіт квітня квітень апр апреля апрель avr avril kwi kwietnia kwiecień",
		"may тра трав травня травень мая май mai maj maja",
		"jun june чер черв червня червень июн июня июнь juin juni cze czerwca czerwiec",
		"jul july лип липня липень июл июля июль juil juillet juli lip lipca lipiec",
		"aug august сер серп серпня серпень авг августа август août sie sierpnia sierpień",
		"sep sept september вер вересня вересень сен сент сентября сентябрь septembre wrz września wrzesień",
		"oct october жов жовт жовтня жовтень окт октября октябрь octobre okt oktober paź października październik",
		"nov november лис лист листопада листопад ноя нояб ноября ноябрь novembre lis listopada listopad",
		"dec december гру груд грудня грудень дек декабря декабрь déc décembre dez dezember gru grudnia grudzień",
	} {
		for name := range strings.FieldsSeq(names) {
			known[name] = month
		}
	}
	return known
}()

// monthNames has the months by their names as [words] gives them.
var monthNames = func() map[string]int {
	known := map[string]int{}
	for name, month := range dateWords {
		if month > 0 {
			known[Key(name)] = month
		}
	}
	return known
}()

func namesMonth(all []string) bool {
	return slices.ContainsFunc(all, func(word string) bool { return monthNames[word] > 0 })
}

// numberedMonth is a month in figures, or its first day, which is how a spreadsheet keeps "Jan-26".
var numberedMonth = regexp.MustCompile(`^(20\d\d-\d\d(-01)?|(01\.)?\d\d?[./]20\d\d)$`)

// IsMonth reports whether text names a month, with or without its year.
func IsMonth(text string) bool {
	all := slices.DeleteFunc(words(text), func(word string) bool { return allDigits(word) && len(word) != 1 })
	return numberedMonth.MatchString(text) || len(all) == 1 && monthNames[all[0]] > 0 && !isDigit(text[0])
}

// dayRange is two days that share their month and year, as in "18./19.11.2025" and "11–12 March 2025".
var dayRange = regexp.MustCompile(`(^|[\s(])(\d\d?)\.? ?[/–—-] ?(\d\d?)(\.\d\d?\.\d{2,4}|\.? \pL+ \d{4})`)

// datesIn returns the different dates in a line of prose, as they are written.
func datesIn(text string) []string {
	const longest, mostWords = 300, 3
	if len(text) > longest || !hasDigit(text) {
		return nil
	}
	text = dayRange.ReplaceAllString(text, "$1$2$4 ; $3$4")
	all := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ;()–—", r) })
	var dates []string
	for i := range all {
		for n := 1; n <= mostWords && i+n <= len(all); n++ {
			candidate := strings.Trim(strings.Join(all[i:i+n], " "), ".,:")
			m, ok := parseMoment(candidate)
			named := n == mostWords && namesMonth(words(candidate))
			if ok && m.hasDate && !m.hasClock && (n == 1 && !allDigits(candidate) || named) && !slices.Contains(dates, candidate) {
				dates = append(dates, candidate)
			}
		}
	}
	return dates
}

// calendarPage is the year and month that a table's titles give, for dates that leave them out. Either may be 0.
type calendarPage struct{ year, month int }

func pageOf(titles []string) calendarPage {
	const firstYear, lastYear = 1990, 2099
	var years, months []int
	for _, title := range titles {
		all := words(title)
		for i, word := range all {
			year, _ := strconv.Atoi(word)
			// Train numbers look like years, so a year is one only beside a month or a word for it.
			dated := i > 0 && (monthNames[all[i-1]] > 0 || isDayOfMonth(all[i-1])) || yearWords[itemAt(all, i+1)] || len(all) == 1
			if year >= firstYear && year <= lastYear && dated && !slices.Contains(years, year) {
				years = append(years, year)
			}
			if month := monthNames[word]; month > 0 && !slices.Contains(months, month) {
				months = append(months, month)
			}
		}
	}
	var page calendarPage
	if len(years) == 1 {
		page.year = years[0]
	}
	if len(months) == 1 {
		page.month = months[0]
	}
	return page
}

var yearWords = wordSet("р рік року г год года r rok year")

// complete reads a date that lacks its year, as 14.03 does, or is only the day of the month.
func (p calendarPage) complete(text string) (moment, bool) {
	dayOfMonth, digits, rest := cutNumber(text)
	switch {
	case p.year == 0:
		return moment{}, false
	case rest == "":
		return moment{hasDate: true, date: [3]int{p.year, p.month, dayOfMonth}, order: YearFirst}, p.month > 0 && digits <= 2
	case strings.Contains(text, "/"):
		return parseMoment(text + "/" + strconv.Itoa(p.year))
	}
	return parseMoment(text + " " + strconv.Itoa(p.year))
}

var (
	offsetInText = regexp.MustCompile(`(?:UTC|GMT) ?([+-]\d\d?(?::?\d\d)?)`)
	zoneInText   = regexp.MustCompile(`(?:Europe|America|Asia|Africa|Australia)/[A-Za-z_]+`)
	// zoneWords has the zones that a heading may name. There CET and EET mean the clocks all year, summer time included.
	zoneWords = byName(map[string]string{
		"UTC":             "utc, gmt, zulu",
		"Europe/Brussels": "cet, cest, mez, mesz",
		"Europe/Helsinki": "eet, eest",
		"Europe/Kyiv":     "київським, київський час, киевскому, киевское время, kyiv time",
		"Europe/Moscow":   "msk, мск, московскому, московское время",
	})
)

// zoneIn returns the zone that a heading or a title names, or nil.
func zoneIn(text string) *time.Location {
	if offset := offsetInText.FindStringSubmatch(strings.ReplaceAll(text, "−", "-")); offset != nil {
		var m moment
		if m.readOffset(offset[1]) == "" {
			return time.FixedZone("UTC"+offset[1], int(m.offset.Seconds()))
		}
	}
	name := zoneInText.FindString(text)
	all := words(text)
	for i := 0; i < len(all) && name == ""; i++ {
		name = zoneWords[all[i]] + zoneWords[all[i]+" "+itemAt(all, i+1)]
	}
	zone, err := time.LoadLocation(name)
	if name == "" || err != nil {
		return nil
	}
	return zone
}
