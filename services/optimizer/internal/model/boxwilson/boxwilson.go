// Package boxwilson searches for a policy by Box and Wilson's steepest descent, as in Demchenko 2016.
//
// There is one factor for each queue length, which runs along the ladder of regimes. A cycle runs a
// two-level factorial beside the best policy so far, fits a plane to the costs, and steps down that
// plane while the cost falls. Cycles look in turn at faster and slower regimes. When neither pays
// they look further off, past regimes that may be poor value, and then end.
package boxwilson

import (
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/services/optimizer/internal/model/policy"
)

const (
	maxCycles = 32
	// widestLevels is the most rungs between a factor's two levels.
	widestLevels = 4
	// leastGain is the relative saving for which the centre moves.
	leastGain = 1e-6
)

// Point is a rung for each factor, and what that policy costs.
type Point struct {
	Rungs []int
	Cost  float64
}

// Cycle is one experiment and the descent that followed it.
type Cycle struct {
	// Lower and Upper are each factor's two levels, as rungs.
	Lower, Upper []int
	Runs         []Point
	Intercept    float64
	// Coefficients has half of the change in cost from each factor's lower level to its upper.
	Coefficients []float64
	// Path is the descent, with the first step that did not pay.
	Path []Point
}

// Result is the best policy found, and how.
type Result struct {
	Policy regime.Policy
	Cycles []Cycle
}

type procedure struct {
	ladder policy.Ladder
	costs  policy.Costs
	floor  []int // each factor's lowest rung
	centre Point
}

// Search runs the procedure with 1 to [MaxFactors] factors, from the best fixed regime.
// The fastest regime must keep up.
func Search(ctx context.Context, ladder policy.Ladder, factors int, costs policy.Costs) (Result, error) {
	p := &procedure{ladder: ladder, costs: costs, floor: make([]int, factors)}
	if err := p.start(ctx); err != nil {
		return Result{}, err
	}
	var cycles []Cycle
	for idle, toward := 0, 1; idle < 2*min(ladder.Top(), widestLevels) && len(cycles) < maxCycles; {
		before := p.centre.Cost
		cycle, err := p.cycle(ctx, toward*(1+idle/2))
		if err != nil {
			return Result{}, err
		}
		if len(cycles) == 0 || !sameLevels(cycle, cycles[len(cycles)-1]) {
			cycles = append(cycles, cycle)
		}
		if idle++; p.centre.Cost < before {
			idle = 0
		}
		toward = -toward
	}
	return Result{Policy: ladder.Policy(p.centre.Rungs), Cycles: cycles}, nil
}

func sameLevels(a, b Cycle) bool {
	return slices.Equal(a.Lower, b.Lower) && slices.Equal(a.Upper, b.Upper)
}

// start centres on the best fixed regime, and keeps the last factor to regimes that keep up.
func (p *procedure) start(ctx context.Context) error {
	fixed := make([][]int, len(p.ladder))
	for rung := range fixed {
		fixed[rung] = slices.Repeat([]int{rung}, len(p.floor))
	}
	points, err := p.measure(ctx, fixed)
	if err != nil {
		return err
	}
	p.centre = points[p.ladder.Top()]
	for rung, point := range points {
		p.offer(point)
		if math.IsInf(point.Cost, 1) {
			p.floor[len(p.floor)-1] = min(rung+1, p.ladder.Top())
		}
	}
	return nil
}

// cycle runs one experiment between the centre and the rungs that many up or down from it.
func (p *procedure) cycle(ctx context.Context, rungs int) (c Cycle, err error) {
	for f, rung := range p.centre.Rungs {
		other := p.limit(f, rung+rungs)
		if other == rung {
			other = p.limit(f, rung-rungs)
		}
		c.Lower, c.Upper = append(c.Lower, min(rung, other)), append(c.Upper, max(rung, other))
	}
	signs := design(len(p.floor))
	runs := make([][]int, len(signs))
	for run := range runs {
		runs[run] = slices.Clone(c.Lower)
		for f, sign := range signs[run] {
			if sign > 0 {
				runs[run][f] = c.Upper[f]
			}
		}
	}
	if c.Runs, err = p.measure(ctx, runs); err != nil {
		return c, err
	}
	costs := make([]float64, len(runs))
	for run, point := range c.Runs {
		costs[run] = point.Cost
		p.offer(point)
	}
	c.Intercept, c.Coefficients = regress(signs, costs)
	c.Path, err = p.descend(ctx, c)
	return c, err
}

// descend steps from the middle of the design against the gradient, so that the strongest factor
// that is not at its limit moves one rung a step.
func (p *procedure) descend(ctx context.Context, c Cycle) ([]Point, error) {
	position := make([]float64, len(p.floor))
	for f := range position {
		position[f] = float64(c.Lower[f]+c.Upper[f]) / 2
	}
	var path []Point
	for p.advance(position, c.Coefficients) {
		rungs := make([]int, len(position))
		for f, x := range position {
			rungs[f] = int(math.Round(x))
		}
		if len(path) > 0 && slices.Equal(rungs, path[len(path)-1].Rungs) {
			continue
		}
		points, err := p.measure(ctx, [][]int{rungs})
		if err != nil {
			return nil, err
		}
		p.offer(points[0])
		if path = append(path, points[0]); len(path) > 1 && points[0].Cost >= path[len(path)-2].Cost {
			break
		}
	}
	return path, nil
}

// advance takes one step, and reports whether any factor could move.
func (p *procedure) advance(position, coefficients []float64) bool {
	top, strongest := float64(p.ladder.Top()), 0.0
	for f, b := range coefficients {
		if b < 0 && position[f] < top || b > 0 && position[f] > float64(p.floor[f]) {
			strongest = max(strongest, math.Abs(b))
		}
	}
	if strongest == 0 {
		return false
	}
	for f, b := range coefficients {
		position[f] = min(max(position[f]-b/strongest, float64(p.floor[f])), top)
	}
	return true
}

func (p *procedure) limit(factor, rung int) int {
	return min(max(rung, p.floor[factor]), p.ladder.Top())
}

func (p *procedure) offer(point Point) {
	if point.Cost < p.centre.Cost*(1-leastGain) {
		p.centre = point
	}
}

func (p *procedure) measure(ctx context.Context, rungs [][]int) ([]Point, error) {
	costs, err := p.ladder.Costs(ctx, p.costs, rungs)
	if err != nil {
		return nil, err
	}
	points := make([]Point, len(rungs))
	for i := range points {
		points[i] = Point{rungs[i], costs[i]}
	}
	return points, nil
}
