// Package week holds what recurs each week. Times are minutes from some Monday at 00:00, and may be negative.
package week

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// Lengths of time, in minutes.
const (
	Hour   = 60.0
	Day    = 24 * Hour
	Length = 7 * Day
)

// Start returns the start of the week that holds t.
func Start(t float64) float64 { return math.Floor(t/Length) * Length }

// Period is the time from From up to, and not including, To.
type Period struct{ From, To float64 }

// Closures is a set of periods that recur each week. The zero value is always open.
type Closures struct {
	// periods are merged and in order. They cover five weeks around the one that starts at 0,
	// so that each time in that week has a whole period before and after it.
	periods []Period
	before  []float64 // the closed time in all earlier periods
	weekly  float64   // the closed time in a week
}

// Close returns the closures that repeat the given periods, which start within the first week and last a week at most.
// It reports false if they leave no time open.
func Close(periods []Period) (Closures, bool) {
	var all []Period
	for _, p := range periods {
		for shift := -2 * Length; shift <= 2*Length; shift += Length {
			all = append(all, Period{p.From + shift, p.To + shift})
		}
	}
	slices.SortFunc(all, func(a, b Period) int { return cmp.Compare(a.From, b.From) })
	var c Closures
	for _, p := range all {
		if last := len(c.periods) - 1; last >= 0 && p.From <= c.periods[last].To {
			c.periods[last].To = max(c.periods[last].To, p.To)
		} else {
			c.periods = append(c.periods, p)
		}
	}
	closed := 0.0
	for _, p := range c.periods {
		c.before = append(c.before, closed)
		closed += p.To - p.From
		c.weekly += max(0, min(p.To, Length)-max(p.From, 0))
	}
	const second = 1.0 / 60
	return c, c.weekly < Length-second
}

// Any reports whether anything is ever closed.
func (c *Closures) Any() bool { return len(c.periods) > 0 }

// OpenShare returns the share of all time that is open.
func (c *Closures) OpenShare() float64 { return 1 - c.weekly/Length }

// DailyMin returns the closed time of a mean day.
func (c *Closures) DailyMin() float64 { return c.weekly * Day / Length }

// next returns the first period that ends after t, and the start of t's week, from which that period counts.
func (c *Closures) next(t float64) (index int, monday float64) {
	monday = Start(t)
	return sort.Search(len(c.periods), func(i int) bool { return monday+c.periods[i].To > t }), monday
}

// Within returns the closed time between from and to.
func (c *Closures) Within(from, to float64) float64 {
	if !c.Any() {
		return 0
	}
	return c.closedBy(to) - c.closedBy(from)
}

// closedBy returns the closed time up to t, from an arbitrary origin.
func (c *Closures) closedBy(t float64) float64 {
	i, monday := c.next(t)
	return monday/Length*c.weekly + c.before[i] + max(0, t-monday-c.periods[i].From)
}

// List returns the first closed periods between from and to, cut to fit.
func (c *Closures) List(from, to float64, most int) []Period {
	var list []Period
	for c.Any() && from < to && len(list) < most {
		i, monday := c.next(from)
		p := Period{max(from, monday+c.periods[i].From), min(to, monday+c.periods[i].To)}
		if p.From < p.To {
			list = append(list, p)
		}
		from = p.To
	}
	return list
}

// Gate finds when work may start. It remembers the open period that it last met, so that most questions cost two comparisons.
type Gate struct {
	closures *Closures
	open     Period
}

// Gate returns a gate for one goroutine.
func (c *Closures) Gate() Gate {
	if !c.Any() {
		return Gate{open: Period{math.Inf(-1), math.Inf(1)}}
	}
	return Gate{closures: c}
}

// Open returns the first open moment from t on.
func (g *Gate) Open(t float64) float64 {
	if t < g.open.From || t >= g.open.To {
		return g.seek(t)
	}
	return t
}

func (g *Gate) seek(t float64) float64 {
	periods := g.closures.periods
	i, monday := g.closures.next(t)
	if t >= monday+periods[i].From {
		i++
	}
	g.open = Period{monday + periods[i-1].To, monday + periods[i].From}
	return max(t, g.open.From)
}
