package table

import "time"

// Dates returns the day in each row of a Date field that goes with no Time, as its midnight in UTC. A date that is
// written once holds for the rows below it. A row with none has the zero time.
func (t *Table) Dates(field int) ([]time.Time, error) {
	dates := make([]time.Time, 0, t.Len())
	var faults Faults
	for _, b := range t.blocks {
		r := b.dateReader(field)
		var err error
		if r.order, err = b.sharedDateOrder(field); err != nil {
			return nil, err
		}
		var date time.Time
		for row, role := range b.roles {
			if text := r.dateIn(row); text != "" {
				date, err = r.midnight(row, text)
				faults.Add(err)
			}
			if role == Data {
				dates = append(dates, date)
			}
		}
	}
	return dates, faults.Err()
}

// ISOTimes rewrites a Text field's dates with times, such as "14.03.2026 14:05", as ISO 8601 has them.
// A row that holds anything else gives "".
func (t *Table) ISOTimes(field int) ([]string, error) {
	texts := make([]string, 0, t.Len())
	for _, b := range t.blocks {
		order, err := b.dateReader(field).findDateOrder()
		if err != nil {
			return nil, err
		}
		for row, role := range b.roles {
			if role == Data {
				texts = append(texts, isoTime(b.cell(row, field).text, order))
			}
		}
	}
	return texts, nil
}

func isoTime(text string, order DateOrder) string {
	m, ok := parseMoment(text)
	if !ok || !m.hasDate || !m.hasClock {
		return ""
	}
	midnight, exists := m.midnight(order)
	switch {
	case !exists:
		return ""
	case m.hasOffset:
		return midnight.Add(m.clock - m.offset).Format(time.RFC3339)
	}
	return midnight.Add(m.clock).Format(time.DateTime)
}

func (b *block) dateReader(field int) *timeReader {
	return &timeReader{block: b, clockField: -1, dateField: field, page: pageOf(b.titles)}
}

// sharedDateOrder returns the order of a field's dates. If they leave it open, a date in another column may settle it.
func (b *block) sharedDateOrder(field int) (DateOrder, error) {
	order, err := b.dateReader(field).findDateOrder()
	for other, f := range b.layout.Fields {
		if err == nil || f.Kind != Date || other == field {
			continue
		}
		r := b.dateReader(other)
		for row := range b.roles {
			m, ok := r.parseDate(r.dateIn(row))
			_, dayFirst := m.midnight(DayFirst)
			_, monthFirst := m.midnight(MonthFirst)
			if ok && m.hasDate && m.order == "" && dayFirst != monthFirst {
				return r.findDateOrder()
			}
		}
	}
	return order, err
}
