package queue

import (
	"math"
	"slices"
)

// Spread is a histogram of times in flat memory. It gives the same answers in whatever order times are added and merged.
//
// The class of x is the exponent and the first 8 bits of x + 1 as a float, so each is at most 0.4% of x + 1 wide.
type Spread struct {
	classes []class
	// Longest is the greatest time.
	Longest float64
}

type class struct {
	count int
	least float64
}

func classOf(minutes float64) int {
	const one, shift = 0x3ff << 52, 52 - 8
	return int((math.Float64bits(minutes+1) - one) >> shift)
}

func (s *Spread) add(times ...float64) {
	classes, longest := s.classes, s.Longest
	for _, minutes := range times {
		i := classOf(minutes)
		if i >= len(classes) {
			s.reach(i)
			classes = s.classes
		}
		c := &classes[i]
		c.count++
		if minutes < c.least {
			c.least = minutes
		}
		longest = later(minutes, longest)
	}
	s.Longest = longest
}

// AddMany adds the same time n times.
func (s *Spread) AddMany(minutes float64, n int) {
	if n == 0 {
		return
	}
	i := classOf(minutes)
	if i >= len(s.classes) {
		s.reach(i)
	}
	c := &s.classes[i]
	c.count += n
	c.least = min(c.least, minutes)
	s.Longest = later(minutes, s.Longest)
}

func (s *Spread) reach(i int) {
	s.classes = slices.Grow(s.classes, max(i+1-len(s.classes), 0))
	for len(s.classes) <= i {
		s.classes = append(s.classes, class{least: math.MaxFloat64})
	}
}

// Merge adds the times of another spread.
func (s *Spread) Merge(other *Spread) {
	s.reach(len(other.classes) - 1)
	for i, c := range other.classes {
		s.classes[i] = class{s.classes[i].count + c.count, min(s.classes[i].least, c.least)}
	}
	s.Longest = max(s.Longest, other.Longest)
}

// Percentile returns the least time in the class where a percentage of all times is reached. The commonest times,
// no wait and the dwell of a train that has none, so come out exact.
func (s *Spread) Percentile(percent int) float64 {
	all, reached := 0, 0
	for _, c := range s.classes {
		all += c.count
	}
	for _, c := range s.classes {
		if reached += c.count; 100*reached >= percent*all {
			return c.least
		}
	}
	return 0
}

// Counts is how many trains met each number from 0. The entry at maxCounted covers all from there on.
type Counts []int

const maxCounted = 1000

func (c *Counts) add(number, trains int) {
	number = min(number, maxCounted)
	for len(*c) <= number {
		*c = append(*c, 0)
	}
	(*c)[number] += trains
}

func (c *Counts) merge(other Counts) {
	for number, trains := range other {
		c.add(number, trains)
	}
}

// Shares returns each count over their sum.
func (c Counts) Shares() []float64 {
	all := 0
	for _, n := range c {
		all += n
	}
	shares := make([]float64, len(c))
	for i, n := range c {
		shares[i] = float64(n) / float64(max(all, 1))
	}
	return shares
}
