package formation

import (
	"github.com/hirka-rail/hirka/internal/model/halftrip"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// line is a quantity that is linear in the cars of the track being worked and in all the cars in hand.
type line struct{ fixed, own, all float64 }

func (l line) at(own, all int) float64 { return l.fixed + l.own*float64(own) + l.all*float64(all) }

func (l line) plus(m line, times float64) line {
	return line{l.fixed + times*m.fixed, l.own + times*m.own, l.all + times*m.all}
}

// curve is a half-trip whose time is not linear in its cars, with a line that stands in for it.
//
// A half-trip's time is concave in its inertia k and distance l, and doubles when both do. So for a
// range of the ratio k/(k + l), the chord between the range's ends lies under the time inside the
// range, and over it outside.
type curve struct {
	inertia, distance line
	kmH               float64
	low, high         float64
	chord             line
}

func (c *curve) ratio(own, all int) float64 {
	k := c.inertia.at(own, all)
	return k / (k + max(c.distance.at(own, all), 0))
}

func (c *curve) time(inertia, distanceM float64) float64 {
	return halftrip.Norms{AlphaS: inertia}.Minutes(0, max(distanceM, 0), c.kmH)
}

func (c *curve) minutes(own, all int) float64 {
	return c.time(c.inertia.at(own, all), c.distance.at(own, all))
}

// straightTo returns the ratio up to which the consist reaches its speed limit, and the time is linear.
func (c *curve) straightTo() float64 {
	return 1 / (1 + halftrip.Norms{AlphaS: 1}.ReachM(0, c.kmH))
}

// split returns the ratio at which to part the range, so that the chords come nearer at these loads.
func (c *curve) split(own, all int) float64 {
	if end := c.straightTo(); c.low < end && end < c.high {
		return end
	}
	return c.ratio(own, all)
}

// narrow draws the chord for a range of ratios.
func (c *curve) narrow(low, high float64) {
	atLow, slope := c.time(low, 1-low), 0.0
	if high > low {
		slope = (c.time(high, 1-high) - atLow) / (high - low)
	}
	atZero := atLow - slope*low
	c.low = low
	c.high = high
	c.chord = line{}.plus(c.inertia, atZero+slope).plus(c.distance, atZero)
}

// tariff is the time of one step, for cars of equal length.
type tariff struct {
	linear line
	curves []curve
}

// corners returns the extremes of (own, all) for a step on a train of n cars. A concave function is
// least at one of them, and a ratio of linear ones is least and greatest there.
func corners(step shunt.Step, n int) [][2]int {
	switch step {
	case shunt.FirstPass:
		return [][2]int{{n, n}}
	case shunt.PushOver, shunt.PushAgain:
		return [][2]int{{1, 1}, {n, n}}
	case shunt.Close:
		return [][2]int{{1, n}, {max(n-1, 1), n}}
	}
	return [][2]int{{1, 1}, {1, n}, {n, n}}
}

func newTariff(timing shunt.Timing, step shunt.Step, n int, carM float64) tariff {
	var t tariff
	for _, leg := range timing.Legs[step] {
		t.linear.fixed += leg.Minutes
		if leg.KmH == 0 {
			continue
		}
		c := curve{inertia: line{fixed: timing.Norms.AlphaS}, distance: line{leg.FixedM, leg.Own * carM, leg.All * carM}, kmH: leg.KmH}
		if leg.Laden() {
			c.inertia.all = timing.Norms.BetaS
		}
		low, high := 1.0, 0.0
		for _, at := range corners(step, n) {
			ratio := c.ratio(at[0], at[1])
			low, high = min(low, ratio), max(high, ratio)
		}
		c.narrow(low, high)
		if high <= c.straightTo() || low == high {
			t.linear = t.linear.plus(c.chord, 1)
		} else {
			t.curves = append(t.curves, c)
		}
	}
	return t
}

func (t tariff) minutes(own, all int) float64 {
	total := t.linear.at(own, all)
	for _, c := range t.curves {
		total += c.minutes(own, all)
	}
	return total
}

// floors bound the time of any plan from below, without knowing where its cars go.
type floors struct {
	// rehump is the least that each car adds each time that it is humped again.
	rehump float64
	// step is the least that a step takes beyond that.
	step [shunt.Steps]float64
}

func newFloors(tariffs *[shunt.Steps]tariff, device shunt.Device, n int) floors {
	slope := func(step shunt.Step, from, to [2]int) float64 {
		return max(tariffs[step].minutes(to[0], to[1])-tariffs[step].minutes(from[0], from[1]), 0) / float64(max(n-1, 1))
	}
	// Each humped car is charged once for the track that it stood on, and once at the crest.
	var charges [shunt.Steps]line
	var f floors
	if device == shunt.OneSided {
		own := min(slope(shunt.DrawAndHump, [2]int{1, n}, [2]int{n, n}), slope(shunt.Gather, [2]int{1, n}, [2]int{n, n}))
		all := slope(shunt.DrawAndHump, [2]int{1, 1}, [2]int{1, n})
		f.rehump = own + all
		charges[shunt.DrawAndHump] = line{own: own, all: all}
		charges[shunt.Gather] = line{own: own}
	} else {
		f.rehump = slope(shunt.PushOver, [2]int{1, 1}, [2]int{n, n})
		charges[shunt.PushOver] = line{own: f.rehump}
		charges[shunt.PushAgain] = line{own: f.rehump}
	}
	for step := range shunt.Steps {
		for i, at := range corners(step, n) {
			if beyond := tariffs[step].minutes(at[0], at[1]) - charges[step].at(at[0], at[1]); i == 0 || beyond < f.step[step] {
				f.step[step] = beyond
			}
		}
	}
	return f
}

// priceSetDowns fills in a lineup's setDownMin. The time of a setting down depends on the cars behind,
// which are not known yet, so it takes a quarter of the train: half of a pull that has half the cars.
// Neighbours in the lineup that also arrive together are likely to stay so, and share one.
func (u *lineup) priceSetDowns(g shunt.Geometry, train shunt.Train) {
	each := g.SetDown(0, 1, len(u.cars)/4).Minutes
	for j, car := range u.cars {
		u.setDownMin[j+1] = u.setDownMin[j]
		if train.Rolls(car) {
			continue
		}
		shares := j > 0 && !train.Rolls(u.cars[j-1]) && (u.cars[j-1] == car-1 || u.cars[j-1] == car+1)
		if !shares {
			u.setDownMin[j+1] += each
		}
	}
}
