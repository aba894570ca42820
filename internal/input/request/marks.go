package request

import (
	"regexp"
	"slices"
	"strings"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/input/table"
	"github.com/hirka-rail/hirka/internal/model/reason"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// marks is the set of what a text says of a car's handling.
type marks uint8

const (
	noHump marks = 1 << iota
	dangerous
	withCare
)

// markFields has the field of a car for each mark, in the order of the marks.
var markFields = []protoreflect.Name{"no_hump", "dangerous", "handle_with_care"}

func isMark(field protoreflect.FieldDescriptor) bool {
	m := field.ContainingMessage().FullName()
	return (m == carName || m == standingCarName) && slices.Contains(markFields, field.Name())
}

var (
	humpStems = table.NewStems(`hump kick loose. гірк гірц горк горок спуск розпуск роспуск розпуска поштовх толчк
		ablauf abstoss abstoß górk rozrząd stacza odrzu butte bosse gravité lancer`)
	banStems = table.NewStems(`no. not. dont. never. ban. banned prohibit forbid не. ні. нет. заборон запре нельзя без.
		nicht. kein nein. verbot nie. zakaz zabron ne. pas. non. interdi défense`)
	denialStems = table.NewStems("no. not. non. не. без. nicht. kein nie. pas.")
	// noHumpStems forbid humping on their own. Explosives are among them on every railway.
	noHumpStems = table.NewStems(`dnh. nohump. нсг. зсг. ablaufverbot abstossverbot explosiv вм. вибухов взрывчат
		sprengstoff wybuchow`)
	careStems   = table.NewStems("care. careful caution gently fragile обережн осторожн vorsicht ostrożn précaution prudence")
	dangerStems = table.NewStems(`danger hazard hazmat rid. un. оон. небезпе опасн gefahr gefährl niebezpiecz explosiv
		вм. вибухов взрывчат sprengstoff wybuchow flammable inflammable toxic poison corrosive radioactiv легкозайм
		легковоспл отруйн ядовит радіоактив радиоактив`)
	// dangerCode is a UN number, a class of dangerous goods, or the number of an emergency card of the 1520 mm railways.
	dangerCode = regexp.MustCompile(`(?i)(^|\PL)((un|na|оон|onu)[ -]?(no\.?|№)? ?\d{4}` +
		`|(class|klasse|classe|klasa|клас|класс|кл\.|kl\.|cl\.) ?[1-9]|ак[ -]?№? ?\d{3})(\D|$)`)
	// orangePlate is a hazard's number over a UN number, as RID 5.3.2 has them. Other numbers look alike, so only a remark is read so.
	orangePlate = regexp.MustCompile(`(^|\s)X?[2-9]\d\d? ?/ ?[0-3]\d{3}($|[\s,;])`)
	// remarkStems head the columns in which anything may be a restriction.
	remarkStems = table.NewStems(`remark note comment mark restrict instruction handling special placard class. приміт
		примеч прим. відміт отмет познач особлив особ обмеж огранич прикритт прикрыт комент коммент клас. класс.
		bemerk vermerk hinweis uwag observ remarque`)
)

// marksOf finds bans, calls for care and dangerous goods in a remark. In doubt it finds them.
func marksOf(text string) marks {
	all := table.Words(text)
	var found marks
	if humpStems.In(all) && banStems.In(all) || noHumpStems.In(all) {
		found |= noHump
	}
	if careStems.In(all) {
		found |= withCare
	}
	for clause := range strings.FieldsFuncSeq(text, endsClause) {
		if namesDanger(table.Words(clause)) {
			found |= dangerous
		}
	}
	if dangerCode.MatchString(text) {
		found |= dangerous
	}
	return found
}

func endsClause(r rune) bool { return strings.ContainsRune(".,;:!()/–—\n", r) }

// namesDanger reports whether a clause has a word for dangerous goods that the word before it does not deny.
func namesDanger(clause []string) bool {
	for i, word := range clause {
		denied := i > 0 && denialStems.Begin(clause[i-1])
		isArticle := word == "un" && len(clause) > 2 // in French
		if dangerStems.Begin(word) && !denied && !isArticle {
			return true
		}
	}
	return false
}

func (m marks) apply(car *typev1.Car) {
	car.NoHump = car.GetNoHump() || m&noHump != 0
	car.Dangerous = car.GetDangerous() || m&dangerous != 0
	car.HandleWithCare = car.GetHandleWithCare() || m&withCare != 0
}

// saysNo reports whether a cell only says that there is nothing to say.
func saysNo(text string) bool {
	yes, ok := table.ParseFlag(text)
	return ok && !yes || slices.Contains([]string{"", "-", "–", "—", "none", "n/a", "немає", "keine", "brak"}, strings.ToLower(text))
}

func isRemarkHeading(heading string) bool {
	return heading == "" || remarkStems.In(table.Words(heading))
}

// markReader gathers the marks of a table's cars from wherever they are written.
type markReader struct {
	*filler
	marksOf         func(string) marks
	isRemarkHeading func(string) bool
	isHarmless      func(string) bool
	// found and unclear quote the texts that gave marks, and the remarks that gave none.
	found, unclear quotes
}

// quotes is some different texts, and the rows that had any.
type quotes struct {
	texts []string
	rows  []int
}

func (q *quotes) add(number int, text string) {
	const mostTexts = 100
	if len(q.texts) < mostTexts && !slices.Contains(q.texts, text) {
		q.texts = append(q.texts, text)
	}
	if len(q.rows) == 0 || q.rows[len(q.rows)-1] != number {
		q.rows = append(q.rows, number)
	}
}

// readMarks sets the marks that the cars' rows, and the remarks around the table, give in words or codes.
func (f *filler) readMarks(cars []*typev1.Car) {
	r := &markReader{filler: f, marksOf: memo(marksOf), isRemarkHeading: memo(isRemarkHeading), isHarmless: memo(isHarmless)}
	var columns []int
	for _, name := range markFields {
		columns = append(columns, f.layout.Index(string(name)))
	}
	for row, car := range cars {
		r.inRow(row, columns).apply(car)
		if r.marksOf(car.GetDestination())&noHump != 0 { // where a list has no other place for it
			noHump.apply(car)
			r.found.add(f.table.RowNumber(row), car.GetDestination())
		}
	}
	r.inRemarks(cars)
	if len(r.found.rows) > 0 {
		f.table.Note(reason.MarksInWords.With(table.Rows(r.found.rows), r.found.texts))
	}
	if len(r.unclear.rows) > 0 {
		f.table.Note(reason.MarksUnclear.With(table.Rows(r.unclear.rows), r.unclear.texts))
	}
	// Only the reading of one consist reports on its restrictions.
	isConsist := f.single && f.target.field != nil && f.target.field.Message().FullName() == trainName
	if isConsist && !f.table.Has(columns[0]) && len(r.found.rows) == 0 && !slices.ContainsFunc(f.table.UnreadHeadings(), isRemarkHeading) {
		f.table.Note(reason.MarksUnread.With())
	}
}

// readStandingMarks is [filler.readMarks] for the cars that stand on a yard's tracks, one to a row.
func (f *filler) readStandingMarks(list protoreflect.List) {
	standing := make([]*trainsetsv1.StandingCar, f.table.Len())
	cars := make([]*typev1.Car, len(standing))
	for row := range standing {
		s := list.Get(list.Len() - len(standing) + row).Message().Interface().(*trainsetsv1.StandingCar)
		standing[row] = s
		cars[row] = &typev1.Car{
			Number: s.GetCarNumber(), Destination: s.GetDestination(),
			NoHump: s.GetNoHump(), Dangerous: s.GetDangerous(), HandleWithCare: s.GetHandleWithCare(),
		}
	}
	f.readMarks(cars)
	for row, car := range cars {
		standing[row].NoHump = car.GetNoHump()
		standing[row].Dangerous = car.GetDangerous()
		standing[row].HandleWithCare = car.GetHandleWithCare()
	}
}

// inRow returns the marks in a row: any text but "no" in a mark's own column, and what the unread cells say.
func (r *markReader) inRow(row int, columns []int) marks {
	var all marks
	for i, column := range columns {
		text := r.text(row, column)
		if _, isFlag := table.ParseFlag(text); !isFlag && !saysNo(text) {
			all |= 1<<i | r.marksOf(text)
			r.found.add(r.table.RowNumber(row), text)
		}
	}
	for heading, text := range r.table.Unread(row) {
		switch found := r.inCell(heading, text); {
		case found != 0:
			all |= found
			r.found.add(r.table.RowNumber(row), text)
		case r.isRemarkHeading(heading) && !saysNo(text) && (heading != "" || text[0] > '9'):
			r.unclear.add(r.table.RowNumber(row), text)
		case isTick(text) && !r.isHarmless(heading):
			r.unclear.add(r.table.RowNumber(row), heading+": "+text)
		}
	}
	return all
}

// isTick reports whether a cell says yes. Under a heading that is not known, it may be a mark.
func isTick(text string) bool {
	yes, _ := table.ParseFlag(text)
	return yes && text[0] != '1' || text == "*" || text == "!"
}

// isHarmless reports whether a heading asks what has no bearing on humping, such as whether a car is loaded.
func isHarmless(heading string) bool {
	all := table.Words(heading)
	return slices.ContainsFunc(loadedAndEmpty, func(stems table.Stems) bool { return stems.In(all) })
}

// inCell reads a cell with its heading, which may be the mark ("UN number") or half of it ("Humping": "forbidden").
func (r *markReader) inCell(heading, text string) marks {
	headed := r.marksOf(heading)
	switch {
	case headed != 0 && saysNo(text):
		return 0
	case headed != 0:
		return headed | r.marksOf(text)
	case strings.Trim(text, "0123456789.,: -") == "":
		return 0
	case r.isRemarkHeading(heading) && saysNo(text):
		return 0
	case r.isRemarkHeading(heading) && orangePlate.MatchString(text):
		return dangerous | r.marksOf(text)
	}
	return r.marksOf(heading + ": " + text)
}

// inRemarks applies a remark above or below the table to the cars whose numbers it has. One that restricts,
// and names no car, is left to the user.
func (r *markReader) inRemarks(cars []*typev1.Car) {
	var byNumber map[string][]*typev1.Car
	for number, text := range r.table.Remarks() {
		found := r.marksOf(text)
		if found == 0 {
			continue
		}
		if byNumber == nil {
			byNumber = carsByNumber(cars)
		}
		quoted := &r.unclear
		for _, word := range slices.Compact(slices.Sorted(slices.Values(table.Words(text)))) {
			for _, car := range byNumber[word] {
				found.apply(car)
				quoted = &r.found
			}
		}
		quoted.add(number, text)
	}
}

// carsByNumber indexes cars by the last word of their numbers, if that is long enough to be no other figure.
func carsByNumber(cars []*typev1.Car) map[string][]*typev1.Car {
	const leastDigits = 5
	byNumber := map[string][]*typev1.Car{}
	for _, car := range cars {
		if number := car.GetNumber()[strings.LastIndex(car.GetNumber(), " ")+1:]; len(number) >= leastDigits {
			byNumber[number] = append(byNumber[number], car)
		}
	}
	return byNumber
}
