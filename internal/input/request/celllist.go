package request

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

// listFields returns the lists in m. One cell can hold such a list if it is of names, of weekdays or of periods.
func listFields(m protoreflect.MessageDescriptor) []protoreflect.FieldDescriptor {
	var lists []protoreflect.FieldDescriptor
	for i := range m.Fields().Len() {
		if field := m.Fields().Get(i); field.IsList() {
			lists = append(lists, field)
		}
	}
	return lists
}

// cellList fills a list from one cell.
func (f *filler) cellList(row, column int, list protoreflect.List, field protoreflect.FieldDescriptor) error {
	text, err := f.table.Text(row, column)
	if yes, isFlag := table.ParseFlag(text); err != nil || text == "" || text == "-" || isFlag && !yes && field.Message() != nil {
		return err
	}
	switch {
	case field.Message() != nil:
		if !appendPeriods(list, text) {
			return f.table.Fault(row, column, reason.CellNotPeriods.With(text))
		}
	case field.Enum() != nil:
		days, ok := parseWeekdays(text)
		if !ok {
			return f.table.Fault(row, column, reason.CellNotWeekdays.With(text))
		}
		for _, day := range days {
			list.Append(protoreflect.ValueOfEnum(day))
		}
	default:
		for _, name := range splitList(text) {
			list.Append(protoreflect.ValueOfString(name))
		}
	}
	return nil
}

// splitList splits at semicolons, commas and the ends of lines.
func splitList(text string) []string {
	return phrases(strings.NewReplacer(";", ",", "\n", ",").Replace(text))
}

// weekdayNames has how the name of each day begins, or is shortened, from Monday.
var weekdayNames = [...]table.Stems{
	table.NewStems("1. mon mo. пн. пон lun pon"),
	table.NewStems("2. tue tu. вт вів di. dien mar wt"),
	table.NewStems("3. wed we. ср сер mi. mitt mer śr"),
	table.NewStems("4. thu th. чт. чет do. donn jeu czw"),
	table.NewStems("5. fri fr. пт. пят frei ven pt. piąt"),
	table.NewStems("6. sat sa. сб. суб sam sob"),
	table.NewStems("7. sun su. нд. нед вс. вос so. sonn dim nd. niedz"),
}

// parseWeekdays reads days and ranges of days, by name or by number from 1 for Monday, as ISO 8601 and the enum count.
func parseWeekdays(text string) (days []protoreflect.EnumNumber, ok bool) {
	dayOf := func(name string) int {
		words := table.Words(strings.NewReplacer("'", "", "’", "").Replace(name))
		return slices.IndexFunc(weekdayNames[:], func(day table.Stems) bool { return len(words) == 1 && day.In(words) })
	}
	for _, item := range splitList(strings.ReplaceAll(text, "–", "-")) {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, last := dayOf(from), dayOf(to)
		if first < 0 || last < 0 {
			return nil, false
		}
		const week = len(weekdayNames)
		for i := range (last-first+week)%week + 1 {
			if day := protoreflect.EnumNumber((first+i)%week + 1); !slices.Contains(days, day) {
				days = append(days, day)
			}
		}
	}
	return days, true
}

// period is two times of day, such as 21:00-05:00.
var period = regexp.MustCompile(`\b([01]?\d|2[0-3])[:.h]([0-5]\d) *[-–] *([01]?\d|2[0-4])[:.h]([0-5]\d)\b`)

// appendPeriods adds messages with a start and a duration_min, for periods such as "Sat 13:00-21:00; 02:00-02:30".
// Weekdays may stand before a period if the message has a weekday. It reports whether it understood all of the text.
func appendPeriods(list protoreflect.List, text string) bool {
	const punctuation, minutesPerDay, mostPeriods = " \n;,:()[]", 24 * 60, 1000
	fields := list.NewElement().Message().Descriptor().Fields()
	weekday, start, duration := fields.ByName("weekday"), fields.ByName("start"), fields.ByName("duration_min")
	read := 0
	for _, at := range period.FindAllStringSubmatchIndex(text, mostPeriods) {
		part := func(i int) string { return text[at[2*i]:at[2*i+1]] }
		minute := func(i int) int {
			hours, _ := strconv.Atoi(part(i)) // the pattern allows only digits
			minutes, _ := strconv.Atoi(part(i + 1))
			return 60*hours + minutes
		}
		days, ok := parseWeekdays(strings.Trim(text[read:at[0]], punctuation))
		if !ok || len(days) > 0 && weekday == nil {
			return false
		}
		read = at[1]
		// A period that ends no later than it starts ends on the next day.
		length, _ := numberValue(float64((minute(3)-minute(1)+minutesPerDay-1)%minutesPerDay+1), duration)
		for i := range max(len(days), 1) {
			m := list.AppendMutable().Message()
			m.Set(start, protoreflect.ValueOfString(part(1)+":"+part(2)))
			m.Set(duration, length)
			if len(days) > 0 {
				m.Set(weekday, protoreflect.ValueOfEnum(days[i]))
			}
		}
	}
	return strings.Trim(text[read:], punctuation) == ""
}
