package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// tier is how much of a heading was recognised.
type tier int

const (
	wholeHeading tier = iota
	abbreviated       // all of it, but with words cut short or inflected
	lastPhrases       // what stands under a group that is not known
	firstPhrases      // what stands before an aside or a subheading that is not known
)

// The parts of a rank, which is the lower the better. A known heading adds its place in the field's list.
const (
	ownNameRank  = -1
	partialRank  = 200  // for each tier after the whole and the abbreviated
	seriesRank   = 700  // a column for each month or quarter
	bareRank     = 900  // a heading such as "total" or "per day", with no subject
	standingRank = 2000 // taken off for what happened, and added for what was planned
)

var (
	actualStems = NewStems(`actual fact. real. observed факт фактичн фактическ виконано. ist. tatsächlich réel
		rzeczywist rzecz. faktyczn ata.`)
	plannedStems = NewStems(`plan. planned sched booked timetable expected forecast estimated eta. sta. due. план
		графік график розклад расписан нитк прогноз очікуван ожидаем soll geplant planmässig fahrplan prévu théorique
		planow rozkład`)
	wholeWords = wordSet(`total all overall всього усього разом всего итого загальна загальний общее общая общий
		gesamt insgesamt razem ogółem`)
	meanWords = wordSet(`average avg mean approx norm середній середня середнє середньому сер средний средняя среднее
		среднем ср норма mittel durchschnitt moyenne moyen średni średnia średnio`)
	clockWords = wordSet("utc gmt cet cest eet eest msk мск local місцевий местное")
)

// standingOf returns what a heading adds to its rank by saying that its column is the plan or the outcome.
func standingOf(h heading) int {
	switch actual, planned := actualStems.In(h.words), plannedStems.In(h.words); {
	case actual && !planned:
		return -standingRank
	case planned && !actual:
		return standingRank
	}
	return 0
}

// IsPlan reports whether text is a word for what was planned, as against what happened.
func IsPlan(text string) bool {
	all := words(text)
	return len(all) == 1 && plannedStems.Begin(all[0])
}

func isStandingWord(word string) bool { return actualStems.Begin(word) || plannedStems.Begin(word) }

// matcher knows the headings of one field.
type matcher struct {
	Field
	wanted measure
	ownKey string
	ranks  map[string]int // by the key of a heading without its measure
	known  [][]string     // the words of those, by rank
}

func newMatcher(f Field) *matcher {
	wanted, bare := measureOf(f)
	m := &matcher{Field: f, wanted: wanted, ownKey: Key(f.Name), ranks: map[string]int{}}
	for rank, text := range slices.Concat([]string{f.Name}, f.Headings, []string{strings.Join(bare, " ")}) {
		subject, _ := m.cut(phrase{words: words(text)}, custom{})
		if rank == 0 && wanted.period == 0 {
			subject = words(text) // without its unit, the name is the least specific heading
		}
		if _, listed := m.ranks[keyOf(subject)]; !listed {
			m.ranks[keyOf(subject)] = rank
		}
		m.known = append(m.known, significant(subject))
	}
	return m
}

// cut parts a phrase into its subject and its measure.
func (m *matcher) cut(p phrase, c custom) ([]string, measure) {
	if m.Kind != Number {
		return p.words, measure{}
	}
	return c.cut(p.words, p.aside, m.wanted)
}

// match is how a heading fits a field.
type match struct {
	tier    tier
	rank    int
	measure measure
	// unknown is what stands in the place of a unit, and is not one that is known.
	unknown string
}

// parsed is a heading's phrases, each without its measure.
type parsed struct {
	subjects [][]string
	measures []measure
}

func (m *matcher) parse(h heading, c custom) parsed {
	var p parsed
	for _, phrase := range h.phrases {
		subject, stated := m.cut(phrase, c)
		if m.wanted.period != 0 && stated.period == 0 && namesMonth(subject) {
			stated.period = monthly
		}
		p.subjects = append(p.subjects, subject)
		p.measures = append(p.measures, stated)
	}
	return p
}

// measure returns what the phrases from one on state, with whatever fits of what their groups state.
func (p parsed) measure(from int, wanted measure) measure {
	var all measure
	for _, stated := range p.measures[from:] {
		all = all.and(stated)
	}
	for _, group := range p.measures[:from] {
		if group.fits(wanted) {
			all = all.over(group)
		}
	}
	return all
}

// match reports whether a heading, or failing that a part of it, is one of the field's.
func (m *matcher) match(h heading, c custom) (match, bool) {
	switch {
	case len(h.words) == 0:
		return match{}, false
	case strings.EqualFold(h.text, m.Name): // "retarder" and "retarder_count" each have their own
		return match{rank: ownNameRank, measure: m.wanted}, true
	case keyOf(h.words) == m.ownKey:
		return match{measure: m.wanted}, true
	}
	p := m.parse(h, c)
	stated := p.measure(0, m.wanted)
	subject := slices.Concat(p.subjects...)
	if rank, ok := m.lookUp(subject); ok {
		return match{rank: rank, measure: stated}, true
	}
	if len(m.essence(subject)) == 0 {
		return match{tier: firstPhrases, rank: bareRank, measure: stated}, m.takesBare(h, stated)
	}
	if m.Avoid.inHeading(h.words) {
		return match{}, false
	}
	if rank, ok := m.lookUpShortened(m.essence(subject), strings.Contains(h.text, ".")); ok {
		return match{tier: abbreviated, rank: rank, measure: stated}, true
	}
	return m.matchPart(h, p)
}

// takesBare reports whether a heading with no subject, such as "tonnes", "per day" or "actual", can mean the field.
func (m *matcher) takesBare(h heading, stated measure) bool {
	_, byUnit := m.ranks[""]
	_, isNoun := periods[h.words[0]]
	switch {
	case m.Kind == Time:
		return standingOf(h) < 0
	case stated.unit != unit{}:
		return byUnit && stated.fits(m.wanted)
	}
	return m.wanted.period != 0 && m.wanted.unit == unit{} && stated.period != 0 && (len(h.words) > 1 || !isNoun)
}

func (m *matcher) matchPart(h heading, p parsed) (match, bool) {
	n := len(h.phrases)
	for from := 1; from < n; from++ {
		subject := slices.Concat(p.subjects[from:]...)
		rank, ok := m.lookUp(subject)
		if essence := m.essence(subject); !ok && len(essence) > 1 { // one short word could stand for too much
			rank, ok = m.lookUpShortened(essence, strings.Contains(h.own(), "."))
		}
		if ok && h.phrases[from].level > h.phrases[from-1].level {
			return match{tier: lastPhrases, rank: partialRank + rank, measure: p.measure(from, m.wanted)}, true
		}
	}
	for to := n - 1; to > 0; to-- {
		for from := range to {
			rank, ok := m.lookUp(slices.Concat(p.subjects[from:to]...))
			// A count that is qualified in its own heading, as "cars (loaded)" is, may be only a part of the field.
			qualified := m.Kind == Number && m.wanted.unit == unit{} && h.phrases[to].level == h.phrases[to-1].level
			if ok && !qualified && (from == 0 || h.phrases[from].level > h.phrases[from-1].level) {
				found := match{tier: firstPhrases, rank: 2*partialRank + rank, measure: p.measure(from, m.wanted)}
				found.unknown = m.unknownUnit(p, to)
				return found, true
			}
		}
	}
	return match{}, false
}

// unknownUnit returns the words of the phrases from one on, if they stand where a unit is due and are few enough for one.
func (m *matcher) unknownUnit(p parsed, from int) string {
	const mostWords = 2
	rest := without(m.essence(slices.Concat(p.subjects[from:]...)), formatWords)
	stated := p.measure(0, m.wanted).unit != unit{}
	beside := p.measures[len(p.measures)-1].unit != unit{} && len(p.subjects[len(p.subjects)-1]) > 0 // as in "imperial tons"
	if m.wanted.unit == (unit{}) || len(rest) > mostWords || stated && !beside {
		return ""
	}
	return strings.Join(rest, " ")
}

// lookUp finds a subject as it is, or else without the words that do not change what it is.
func (m *matcher) lookUp(subject []string) (rank int, ok bool) {
	for _, tried := range [][]string{subject, m.essence(subject)} {
		for len(tried) > 0 {
			if rank, ok = m.ranks[keyOf(tried)]; ok {
				return rank, true
			}
			if m.Kind != Number || !countWords[tried[len(tried)-1]] {
				break
			}
			tried = tried[:len(tried)-1]
		}
	}
	return 0, false
}

// essence drops the words that qualify a subject without making it another.
func (m *matcher) essence(subject []string) []string {
	return slices.DeleteFunc(slices.Clone(subject), func(word string) bool {
		switch m.Kind {
		case Number:
			dated := m.wanted.period != 0 && (monthNames[word] > 0 || allDigits(word))
			return fillers[word] || isStandingWord(word) || wholeWords[word] || meanWords[word] || dated
		case Time, Date:
			return fillers[word] || isStandingWord(word) || clockWords[word]
		}
		return false
	})
}

// lookUpShortened finds the known heading whose words a subject shortens or inflects, in any order.
func (m *matcher) lookUpShortened(subject []string, dotted bool) (rank int, ok bool) {
	subject = significant(subject)
	for rank, known := range m.known {
		if len(known) != len(subject) {
			continue
		}
		left := slices.Clone(known)
		for _, word := range subject {
			index := slices.IndexFunc(left, func(full string) bool { return standsFor(word, full, dotted) })
			if index < 0 {
				break
			}
			left = slices.Delete(left, index, index+1)
		}
		if len(left) == 0 {
			return rank, true
		}
	}
	return 0, false
}

// standsFor reports whether word is full, an abbreviation of it, or the same Cyrillic word with another ending.
func standsFor(word, full string, dotted bool) bool {
	const leastAbbreviation, leastStem, longestEnding = 2, 4, 2
	if word == full {
		return true
	}
	a, b := []rune(word), []rune(full)
	shared := 0
	for shared < min(len(a), len(b)) && a[shared] == b[shared] {
		shared++
	}
	first, _ := utf8.DecodeRuneInString(word)
	inflected := unicode.Is(unicode.Cyrillic, first) && shared >= leastStem && max(len(a), len(b))-shared <= longestEnding
	return inflected || dotted && shared == len(a) && shared >= leastAbbreviation
}

// namesOtherQuantity reports whether words speak of another kind of quantity than the field's, and not of the field's own.
func (m *matcher) namesOtherQuantity(all []string) bool {
	other := false
	for _, q := range quantities {
		if q.stems.In(all) && q.dimension == m.wanted.unit.dimension {
			return false
		}
		other = other || q.stems.In(all)
	}
	return other
}
