package capacity

import (
	"cmp"
	"slices"
)

// Neck is a neck's work in a day.
type Neck struct {
	Name   string
	Trains float64
	Routes []Work
	// Sections are the paper's elements of the neck: parts that cannot serve two moves at once. There is at least one.
	Sections []Section
	// ConstantMin takes every section.
	ConstantMin float64
	// Failure is ρ, and Usable is α.
	Failure, Usable float64
	PermissibleLoad float64
}

// Section is a part of a neck, and the routes that take it.
type Section struct {
	Name   string
	Routes []int
}

// SectionLoad is a section with its work, and its load K_e = T/(1440 − T_const).
type SectionLoad struct {
	Section
	VariableMin, ConstantMin, Load float64
}

// Rate returns the neck as an element, and its sections from the busiest down. The busiest governs:
//
//	T = Σ(time·moves)·(1 + ρ)    over its variable moves
//	K = T/(α·1440 − T_const)
func (n Neck) Rate() (Element, []SectionLoad, error) {
	loads := make([]SectionLoad, len(n.Sections))
	for i, section := range n.Sections {
		work := make([]Work, len(section.Routes))
		for j, route := range section.Routes {
			work[j] = n.Routes[route]
		}
		variable, constant := total(work)
		variable, constant = variable*(1+n.Failure), constant+n.ConstantMin
		if err := checkTimeLeft(n.Name, constant, dayMin); err != nil {
			return Element{}, nil, err
		}
		loads[i] = SectionLoad{section, variable, constant, variable / (dayMin - constant)}
	}
	slices.SortStableFunc(loads, func(a, b SectionLoad) int { return cmp.Compare(b.Load, a.Load) })
	e := Element{
		Name: n.Name, Kind: NeckKind, PermissibleLoad: n.PermissibleLoad, Trains: n.Trains,
		VariableMin: loads[0].VariableMin, ConstantMin: loads[0].ConstantMin,
	}
	err := e.rate(1, n.Usable*dayMin)
	return e, loads, err
}

// Complexity returns ω = (routes − routes through the busiest section)/(likeliest simultaneous moves − 1).
func (n Neck) Complexity(busiest Section, simultaneousMoves int) float64 {
	return float64(len(n.Routes)-len(busiest.Routes)) / float64(simultaneousMoves-1)
}
