package plan

import (
	"slices"

	"github.com/hirka-rail/hirka/services/quarry/internal/model/norms"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/trip"
)

// Kind is a kind of consist. Each loading front is worked by one kind.
type Kind struct {
	Name string
	// Rules has the loaded consist.
	Rules  trip.Rules
	Upkeep norms.Upkeep
	// Unloading has the indexes of the unloading fronts that it may run to, or none for all.
	Unloading []int
	// Efficiency is the work at the rims over the electricity taken. FuelKgPerKWh is for that work too.
	Efficiency, FuelKgPerKWh            float64
	LocomotiveCostPerDay, CarCostPerDay float64
}

// PayloadT returns what one consist carries.
func (k *Kind) PayloadT() float64 { return k.Rules.Consist.PayloadT }

// keepRoutesOfKinds drops the routes to where a front's kind of consist may not go. Among several
// kinds it also drops those to where it has nothing to carry, which would only lengthen the exchange there.
func (p *Plan) keepRoutesOfKinds() {
	type visit struct{ kind, unloading int }
	unloads := map[visit]bool{}
	for _, r := range p.Routes {
		kind := p.Loading[r.Loading].Kind
		listed := p.Kinds[kind].Unloading
		if (len(listed) == 0 || slices.Contains(listed, r.Unloading)) && (len(p.Kinds) == 1 || p.carries(r)) {
			unloads[visit{kind, r.Unloading}] = true
		}
	}
	p.Routes = slices.DeleteFunc(slices.Clone(p.Routes), func(r Route) bool {
		return !unloads[visit{p.Loading[r.Loading].Kind, r.Unloading}]
	})
}

// Energy is what traction takes to carry some tonnes.
type Energy struct{ ElectricityKWh, FuelKg, TonnesT float64 }

// Energy returns what a flow's loaded trip and its empty one take. It is nil without traction.
func (p *Plan) Energy(f Flow) *Energy {
	if f.Loaded.Forces == nil {
		return nil
	}
	k := &p.Kinds[f.Kind]
	rimKWh := f.Loaded.Forces.Work.TractionKWh + f.Empty.Forces.Work.TractionKWh
	if k.Upkeep.Diesel {
		return &Energy{FuelKg: rimKWh * k.FuelKgPerKWh, TonnesT: k.PayloadT()}
	}
	return &Energy{ElectricityKWh: rimKWh / k.Efficiency, TonnesT: k.PayloadT()}
}

// Duty is one kind's part of a day.
type Duty struct {
	Trips int
	// Energy is that of all its trips, and Ruling the grade among them that allows the fewest cars.
	// Both are nil without traction or trips.
	Energy *Energy
	Ruling *trip.Ruling
}

// Duties returns each kind's part of a haulage.
func (p *Plan) Duties(h Haulage) []Duty {
	duties := make([]Duty, len(p.Kinds))
	for _, f := range h.Flows {
		d := &duties[f.Kind]
		d.Trips += f.Trips
		cycle := p.Energy(f)
		if cycle == nil {
			continue
		}
		if d.Energy == nil {
			d.Energy, d.Ruling = &Energy{}, &f.Loaded.Forces.Ruling
		}
		d.Energy.ElectricityKWh += float64(f.Trips) * cycle.ElectricityKWh
		d.Energy.FuelKg += float64(f.Trips) * cycle.FuelKg
		d.Energy.TonnesT += float64(f.Trips) * cycle.TonnesT
		for _, r := range []*trip.Ruling{&f.Loaded.Forces.Ruling, &f.Empty.Forces.Ruling} {
			if r.MaxCars < d.Ruling.MaxCars || r.MaxCars == d.Ruling.MaxCars && r.Permille > d.Ruling.Permille {
				d.Ruling = r
			}
		}
	}
	return duties
}

// Prices is what energy costs.
type Prices struct{ ElectricityPerKWh, FuelPerKg float64 }

// Cost is what a plan costs.
type Cost struct{ FleetPerDay, EnergyPerDay, PerT float64 }

// Cost returns the cost of a haulage with some consists of each kind. A tonne bears the whole fleet,
// and the energy of its own trips.
func (p *Plan) Cost(h Haulage, consists []int) (c Cost) {
	for i, d := range p.Duties(h) {
		k := &p.Kinds[i]
		c.FleetPerDay += float64(consists[i]) * (k.LocomotiveCostPerDay + float64(k.Rules.Consist.Cars)*k.CarCostPerDay)
		if d.Energy != nil {
			c.EnergyPerDay += d.Energy.ElectricityKWh*p.Prices.ElectricityPerKWh + d.Energy.FuelKg*p.Prices.FuelPerKg
		}
	}
	c.PerT = (c.FleetPerDay + c.EnergyPerDay) / p.TonnesT
	return c
}

// WithCars returns the quarry with another number of cars in one kind of consist. The handling goes
// in proportion at its loading fronts, and at each unloading front that no other kind has a route to.
func (p *Plan) WithCars(kind, cars int) Quarry {
	q := p.given
	q.Kinds, q.Loading, q.Unloading = slices.Clone(q.Kinds), slices.Clone(q.Loading), slices.Clone(q.Unloading)
	consist := &q.Kinds[kind].Rules.Consist
	scale := float64(cars) / float64(consist.Cars)
	*consist = consist.WithCars(cars)
	for i, f := range q.Loading {
		if f.Kind == kind {
			q.Loading[i].HandlingMin *= scale
		}
	}
	shared := make([]bool, len(q.Unloading))
	for _, r := range p.Routes {
		shared[r.Unloading] = shared[r.Unloading] || p.Loading[r.Loading].Kind != kind
	}
	for j := range q.Unloading {
		if !shared[j] {
			q.Unloading[j].HandlingMin *= scale
		}
	}
	return q
}
