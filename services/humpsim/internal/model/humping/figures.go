package humping

// Figures are the sums or the means over some trains. Those that depend on errors are expected values.
type Figures struct {
	Cars, Cuts, RolledCuts             float64
	HumpMin, BreakupMin, TrimMin       float64
	FuelKg, IdleFuelKg, EnergyKWh      float64
	FailedSeparations, MissortedCars   float64
	GapsM, HardCouplings, Stalls       float64
	neighbourPairs, neighbourIntervalS float64
}

func (f *Figures) add(g Figures, factor float64) {
	f.Cars += factor * g.Cars
	f.Cuts += factor * g.Cuts
	f.RolledCuts += factor * g.RolledCuts
	f.HumpMin += factor * g.HumpMin
	f.BreakupMin += factor * g.BreakupMin
	f.TrimMin += factor * g.TrimMin
	f.FuelKg += factor * g.FuelKg
	f.IdleFuelKg += factor * g.IdleFuelKg
	f.EnergyKWh += factor * g.EnergyKWh
	f.FailedSeparations += factor * g.FailedSeparations
	f.MissortedCars += factor * g.MissortedCars
	f.GapsM += factor * g.GapsM
	f.HardCouplings += factor * g.HardCouplings
	f.Stalls += factor * g.Stalls
	f.neighbourPairs += factor * g.neighbourPairs
	f.neighbourIntervalS += factor * g.neighbourIntervalS
}

// SeparationRisk returns the failed separations for each cut that rolls.
func (f *Figures) SeparationRisk() float64 { return min(1, ratio(f.FailedSeparations, f.RolledCuts)) }

// MeanIntervalS returns the mean interval of neighbouring cuts at the switches where they part.
func (f *Figures) MeanIntervalS() float64 { return ratio(f.neighbourIntervalS, f.neighbourPairs) }

func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

// figures sums up a programme that is complete.
func (s *Setup) figures(p *Programme) Figures {
	f := Figures{Cuts: float64(len(p.Cuts)), RolledCuts: float64(len(p.rolled)), HumpMin: p.HumpMin, BreakupMin: p.BreakupMin, FuelKg: p.Push.FuelKg}
	for i := range p.Cuts {
		c := &p.Cuts[i]
		f.Cars += float64(len(c.Cars))
		f.EnergyKWh += c.EnergyKWh
		f.GapsM += c.GapM
		f.HardCouplings += c.HardRisk
		f.Stalls += c.StallRisk
	}
	for _, pair := range p.Separations {
		f.FailedSeparations += pair.Risk
		f.MissortedCars += pair.Risk * float64(len(p.Cuts[pair.Follow].Cars))
		if pair.Follow == pair.Lead+1 {
			f.neighbourPairs++
			f.neighbourIntervalS += pair.MeanS
		}
	}
	f.TrimMin = f.Cars*s.Yard.TrimPerCarMin + f.GapsM*s.Yard.TrimPerGapMMin
	f.IdleFuelKg = s.Locomotive.IdleKgH * (f.HumpMin + f.TrimMin - p.Push.PoweredS/60) / 60
	return f
}
