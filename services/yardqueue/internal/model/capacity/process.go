package capacity

import (
	"cmp"
	"slices"
)

// advisedReserve is the low end of the paper's advice, which is 15 to 30%.
const advisedReserve = 0.15

// Process is a chain of work. It can do only what its weakest element can.
type Process struct {
	// Limiting is the first element with the least capacity, and PermissibleLimiting with the fewest permissible trains.
	Limiting, PermissibleLimiting *Element
	// Busiest has the highest load. It differs from Limiting only where the elements carry different traffic.
	Busiest *Element
	// Trains is the traffic now, or 0 if it is not known.
	Trains float64

	elements []*Element
}

// NewProcess rates a process of one or more elements. If trains is 0, those of the limiting element stand for it.
func NewProcess(elements []*Element, trains float64) Process {
	p := Process{
		elements:            elements,
		Limiting:            slices.MinFunc(elements, func(a, b *Element) int { return cmp.Compare(a.Capacity(), b.Capacity()) }),
		PermissibleLimiting: slices.MinFunc(elements, func(a, b *Element) int { return cmp.Compare(a.Permissible(), b.Permissible()) }),
		Busiest:             slices.MaxFunc(elements, func(a, b *Element) int { return cmp.Compare(a.Load, b.Load) }),
	}
	if p.Busiest.Trains == p.Limiting.Trains || p.Busiest.Load == p.Limiting.Load || p.Limiting.Trains == 0 {
		p.Busiest = p.Limiting
	}
	p.Trains = cmp.Or(trains, p.Limiting.Trains)
	return p
}

// Reserve returns the share of the capacity that the traffic leaves, if both are above 0.
func (p Process) Reserve() (share float64, known bool) {
	if p.Trains == 0 || p.Limiting.Capacity() == 0 {
		return 0, false
	}
	return 1 - p.Trains/float64(p.Limiting.Capacity()), true
}

// ShortOfReserve reports whether the traffic leaves less of the capacity than the paper advises.
func (p Process) ShortOfReserve() bool {
	return p.Trains > (1-advisedReserve)*float64(p.Limiting.Capacity())+rounding
}

// ReceivingToHump returns the first receiving park's capacity without unevenness over the first hump's capacity,
// if there are both. The paper sets the permissible loads of the two by this ratio.
func (p Process) ReceivingToHump() (ratio float64, known bool) {
	first := func(kind Kind) int {
		return slices.IndexFunc(p.elements, func(e *Element) bool { return e.Kind == kind })
	}
	park, hump := first(ReceivingPark), first(HumpKind)
	if park < 0 || hump < 0 || p.elements[hump].Capacity() == 0 {
		return 0, false
	}
	return p.elements[park].EvenCapacity() / float64(p.elements[hump].Capacity()), true
}
