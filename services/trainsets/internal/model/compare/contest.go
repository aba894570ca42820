package compare

import (
	"math"

	"github.com/hirka-rail/hirka/internal/model/stats"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/formation"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// maxLightRunM is the longest light run at which a break-even is looked for.
const maxLightRunM = 20_000

// Contest says which device is quicker and why. Its figures are means over the trains that both can form.
type Contest struct {
	// Trains counts those trains. If there are none, the rest is not set.
	Trains int
	// Saving is the one-sided minutes less the two-sided, and Gain is that over the larger.
	Saving             stats.Estimate
	Gain               float64
	OneSided, TwoSided Work
	// Pushes is the tracks that the two-sided device pushes, and LightRunM the light run to each.
	Pushes, LightRunM float64
	// BreakEvenM is the light run at which the gain is 0, or nil if there is none.
	BreakEvenM *float64
	// Gains has the gain at each of the yards' other light runs.
	Gains []float64
}

// Work is minutes by the kind of work.
type Work struct{ Humping, Hauling, LightRunning, Standing float64 }

// Total returns the minutes of all kinds.
func (w Work) Total() float64 { return w.Humping + w.Hauling + w.LightRunning + w.Standing }

func (w *Work) addMoves(moves []shunt.Move) {
	for _, move := range moves {
		switch move.Kind {
		case shunt.Hump, shunt.SetDown:
			w.Humping += move.Minutes
		case shunt.Pull, shunt.Push:
			w.Hauling += move.Minutes
		case shunt.LightRun:
			w.LightRunning += move.Minutes
		case shunt.Couple, shunt.Reverse:
			w.Standing += move.Minutes
		}
	}
}

func (w *Work) add(other Work, weight float64) {
	w.Humping += weight * other.Humping
	w.Hauling += weight * other.Hauling
	w.LightRunning += weight * other.LightRunning
	w.Standing += weight * other.Standing
}

// gain is the paper's measure: the difference between the devices over the larger time.
func gain(oneSidedMin, twoSidedMin float64) float64 {
	return (oneSidedMin - twoSidedMin) / max(oneSidedMin, twoSidedMin)
}

// entrant is a train that both devices can form.
type entrant struct {
	oneSided, twoSided figures
	// choices has every plan that was made for the two-sided device, whatever the light run.
	choices []figures
}

// entrants returns the trains that both devices can form by the methods up to last.
func entrants(trains []planned, last formation.Method) (all []entrant) {
	methods := int(last-formation.Combinatorial) + 1
	for _, p := range trains {
		one, two := quickest(p.byYard[0][:methods]), quickest(p.byYard[1][:methods])
		if one < 0 || two < 0 {
			continue
		}
		e := entrant{oneSided: p.byYard[0][one], twoSided: p.byYard[1][two]}
		for _, plans := range p.byYard[1:] {
			for _, f := range plans[:methods] {
				if f.refusal == nil {
					e.choices = append(e.choices, f)
				}
			}
		}
		all = append(all, e)
	}
	return all
}

// minutesWith returns the two-sided time of the quickest choice if each light run took so long.
func (e entrant) minutesWith(lightRunMin float64) float64 {
	least := math.Inf(1)
	for _, f := range e.choices {
		least = min(least, f.minutes-f.lightMin+f.pushes*lightRunMin)
	}
	return least
}

// contest sets the devices against each other, with each train formed by the quickest method up to last.
func contest(yards Yards, trains []planned, last formation.Method) Contest {
	all := entrants(trains, last)
	c := Contest{Trains: len(all)}
	if c.Trains == 0 {
		return c
	}
	weight, lightM := 1/float64(c.Trains), 0.0
	var savings []float64
	for _, e := range all {
		savings = append(savings, e.oneSided.minutes-e.twoSided.minutes)
		c.OneSided.add(e.oneSided.work, weight)
		c.TwoSided.add(e.twoSided.work, weight)
		c.Pushes += weight * e.twoSided.pushes
		lightM += weight * e.twoSided.lightM
	}
	c.Saving = stats.Of(savings)
	c.Gain = gain(c.OneSided.Total(), c.TwoSided.Total())
	if c.Pushes > 0 {
		c.LightRunM = lightM / c.Pushes
	}
	gainAt := func(distanceM float64) float64 {
		lightRunMin, minutes := yards.TwoSided.Geometry.LightRunMinutes(distanceM), 0.0
		for _, e := range all {
			minutes += weight * e.minutesWith(lightRunMin)
		}
		return gain(c.OneSided.Total(), minutes)
	}
	for _, distanceM := range yards.LightRunsM {
		c.Gains = append(c.Gains, gainAt(distanceM))
	}
	c.BreakEvenM = breakEven(gainAt)
	return c
}

// breakEven returns the light run at which a falling gain passes 0, by bisection, or nil if it does not.
func breakEven(gainAt func(distanceM float64) float64) *float64 {
	const withinM, noGain = 0.01, 1e-9
	low, high := 0.0, float64(maxLightRunM)
	if gainAt(low) < noGain || gainAt(high) > -noGain {
		return nil
	}
	for high-low > withinM {
		if middle := (low + high) / 2; gainAt(middle) > 0 {
			low = middle
		} else {
			high = middle
		}
	}
	return &low
}
