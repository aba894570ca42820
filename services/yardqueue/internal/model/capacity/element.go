// Package capacity calculates the trains a day that a station can pass, by the method of Muzykina, Muzykin and
// Nesterenko (2016). Times are minutes a day. Variable work grows with the traffic, and constant work does not.
package capacity

import (
	"math"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
)

const (
	dayMin = 1440
	// maxTrains stands for the capacity of an element with next to no work.
	maxTrains = 1_000_000
)

// Kind is what an element is.
type Kind int

// The kinds of element, numbered as in the API.
const (
	NeckKind Kind = iota + 1
	HumpKind
	LeadKind
	ReceivingPark
	DeparturePark
	TransitPark
	TransitChangePark // with a change of locomotive
)

// Norm is the paper's figures for one kind of element.
type Norm struct {
	// Unevenness is u, and EvenLoad is γ. Only a park has unevenness.
	Unevenness, EvenLoad float64
}

// Norm returns the kind's figures. Those of departure tracks are for a 15% reserve of locomotives.
func (k Kind) Norm() Norm {
	return map[Kind]Norm{
		NeckKind: {0, 1}, HumpKind: {0, 0.75}, LeadKind: {0, 0.7},
		ReceivingPark: {0.3, 0.68}, DeparturePark: {0.4, 0.58}, TransitPark: {0.4, 1}, TransitChangePark: {0.4, 0.58},
	}[k]
}

// IsPark reports whether the kind is one of the parks.
func (k Kind) IsPark() bool { return k >= ReceivingPark }

// PermissibleLoad returns γ·(1 + u), at most 1.
func (n Norm) PermissibleLoad() float64 { return min(1, n.EvenLoad*(1+n.Unevenness)) }

// Work is one kind of work, done Count times a day.
type Work struct {
	Count, TimeMin float64
	Constant       bool
}

func total(work []Work) (variableMin, constantMin float64) {
	for _, w := range work {
		if w.Constant {
			constantMin += w.Count * w.TimeMin
		} else {
			variableMin += w.Count * w.TimeMin
		}
	}
	return variableMin, constantMin
}

// Element is one element, rated.
type Element struct {
	Name string
	Kind Kind
	// Unevenness is 0 for all but a park.
	PermissibleLoad, Unevenness float64
	// Trains is its traffic now, and Load its K. Both are 0 if the traffic is not known.
	Trains, Load             float64
	VariableMin, ConstantMin float64

	capacity float64 // before rounding
}

// Rated returns an element whose capacity is given. trains may be 0.
func Rated(name string, kind Kind, permissibleLoad float64, capacity int, trains float64) Element {
	return Element{
		Name: name, Kind: kind, PermissibleLoad: permissibleLoad, Unevenness: kind.Norm().Unevenness,
		Trains: trains, Load: trains / float64(capacity), capacity: float64(capacity),
	}
}

// rate sets the load K = factor·T/(usableMin − constant work), and the capacity, trains/K.
func (e *Element) rate(factor, usableMin float64) error {
	if err := checkTimeLeft(e.Name, e.ConstantMin, usableMin); err != nil {
		return err
	}
	if e.VariableMin == 0 {
		return fault.Invalid("", "%q has no variable work, so no traffic would fill it; give it work that is not constant", e.Name)
	}
	e.Load = factor * e.VariableMin / (usableMin - e.ConstantMin)
	e.capacity = min(e.Trains/e.Load, maxTrains)
	return nil
}

func checkTimeLeft(name string, constantMin, usableMin float64) error {
	if constantMin < usableMin {
		return nil
	}
	return reason.NoTimeForTrains.Refuse(name, constantMin, usableMin)
}

// Capacity returns the whole trains a day at a load of 1.
func (e *Element) Capacity() int { return wholeTrains(e.capacity) }

// Permissible returns the whole trains a day at the permissible load.
func (e *Element) Permissible() int { return wholeTrains(e.capacity * e.PermissibleLoad) }

// EvenCapacity returns the capacity without unevenness, n·(1 + u).
func (e *Element) EvenCapacity() float64 { return float64(e.Capacity()) * (1 + e.Unevenness) }

// OverPermissible reports whether the load is above the permissible one.
func (e *Element) OverPermissible() bool { return e.Load > e.PermissibleLoad+rounding }

// rounding keeps a figure that is whole on paper from losing a train to floating point.
const rounding = 1e-9

func wholeTrains(trains float64) int { return int(math.Floor(trains + rounding)) }
