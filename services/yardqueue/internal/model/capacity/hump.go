package capacity

// Hump is a hump's work in a day.
type Hump struct {
	Name                string
	Trains, IntervalMin float64
	BlockingMoves       []Work
	// Groups are angular-flow, local and repair groups. All count as constant work.
	Groups                        []Work
	ServicingMin, BundleUpkeepMin float64
	Bundles                       int
	// Failure is ρ, Usable is α and Resorting is μ.
	Failure, Usable, Resorting float64
	PermissibleLoad            float64
}

// Rate returns the hump as an element, and the share of the day that it has for useful work:
//
//	T = (trains·interval + variable blocking moves)·(1 + ρ)
//	K = μ·T/(1440·α − T_const)
//	useful share = (1440·α − T_const)/(1440·μ)
func (h Hump) Rate() (e Element, usefulShare float64, err error) {
	blocking, constantBlocking := total(h.BlockingMoves)
	groups, constantGroups := total(h.Groups)
	e = Element{
		Name: h.Name, Kind: HumpKind, PermissibleLoad: h.PermissibleLoad, Trains: h.Trains,
		VariableMin: (h.Trains*h.IntervalMin + blocking) * (1 + h.Failure),
		ConstantMin: groups + constantGroups + h.ServicingMin + constantBlocking + float64(h.Bundles)*h.BundleUpkeepMin,
	}
	err = e.rate(h.Resorting, dayMin*h.Usable)
	return e, (dayMin*h.Usable - e.ConstantMin) / (dayMin * h.Resorting), err
}

// BowlRatio returns ψ: the cars that the bowl holds, over one mean outbound train for each destination.
func BowlRatio(capacityCars float64, destinations int, outboundTrainCars float64) float64 {
	return capacityCars / (float64(destinations) * outboundTrainCars)
}
