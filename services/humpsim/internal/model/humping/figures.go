package humping

// Figures are the sums or the means over some trains. Those that depend on errors are expected values.
type Figures struct {
	Cars, CutCount, RolledCuts, SlowedCuts float64
	// HumpMin is from the start of the cycle until the last car is over the crest. BreakupMin is the
	// part of it after the first cut has left, and FixedMin the part that any train would take.
	HumpMin, BreakupMin, FixedMin float64
	// OverlapMin is a second locomotive's work while the first has the hump.
	TrimMin, OverlapMin float64
	// Lost is a part of BreakupMin.
	Lost                               LostTime
	FuelKg, IdleFuelKg, EnergyKWh      float64
	FailedSeparations, MissortedCars   float64
	Gaps, GapsM, HardCouplings, Stalls float64
	neighbourPairs, neighbourIntervalS float64
}

// LostTime is minutes lost, by cause.
type LostTime struct {
	Pins, Separations, Stalls, ClosingUp float64
}

// Total returns the sum of the parts.
func (l LostTime) Total() float64 { return l.Pins + l.Separations + l.Stalls + l.ClosingUp }

func (f *Figures) add(g Figures, factor float64) {
	f.Cars += factor * g.Cars
	f.CutCount += factor * g.CutCount
	f.SlowedCuts += factor * g.SlowedCuts
	f.RolledCuts += factor * g.RolledCuts
	f.HumpMin += factor * g.HumpMin
	f.BreakupMin += factor * g.BreakupMin
	f.TrimMin += factor * g.TrimMin
	f.FixedMin += factor * g.FixedMin
	f.OverlapMin += factor * g.OverlapMin
	f.Lost.Pins += factor * g.Lost.Pins
	f.Lost.Separations += factor * g.Lost.Separations
	f.Lost.Stalls += factor * g.Lost.Stalls
	f.Lost.ClosingUp += factor * g.Lost.ClosingUp
	f.FuelKg += factor * g.FuelKg
	f.IdleFuelKg += factor * g.IdleFuelKg
	f.EnergyKWh += factor * g.EnergyKWh
	f.FailedSeparations += factor * g.FailedSeparations
	f.MissortedCars += factor * g.MissortedCars
	f.Gaps += factor * g.Gaps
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

// figures sums up a programme whose cuts and separations are complete.
func (s *Setup) figures(p *Programme) Figures {
	f := Figures{CutCount: float64(len(p.Cuts)), RolledCuts: float64(len(p.rolled)), FuelKg: p.Push.FuelKg}
	for i := range p.Cuts {
		c := &p.Cuts[i]
		f.Cars += float64(len(c.Cars))
		f.EnergyKWh += c.EnergyKWh
		f.Gaps += c.GapRisk
		f.GapsM += c.GapM
		f.HardCouplings += c.HardRisk
		f.Stalls += c.StallRisk
		if c.maxMS < p.SpeedMS && !c.SetOut() {
			f.SlowedCuts++
		}
	}
	for _, pair := range p.Separations {
		f.FailedSeparations += pair.Risk
		f.MissortedCars += pair.Risk * float64(len(p.Cuts[pair.Follow].Cars))
		if pair.Follow == pair.Lead+1 {
			f.neighbourPairs++
			f.neighbourIntervalS += pair.MeanS
		}
	}
	s.Yard.time(&f, p)
	f.IdleFuelKg = s.Locomotive.IdleKgH * (f.locomotiveMin() - p.Push.PoweredS/60) / 60
	return f
}

// locomotiveMin is the time that a locomotive spends on a train.
func (f *Figures) locomotiveMin() float64 { return f.HumpMin + f.TrimMin + f.OverlapMin }

// time fills in the times of a train whose other figures are known.
//
// One locomotive keeps the hump waiting while it runs back and pushes up. Each of two does that during the
// other's turn, so the hump waits only for the changeover, or until two turns are as long as one locomotive's cycle.
func (y *Yard) time(f *Figures, p *Programme) {
	f.Lost = LostTime{
		Pins:        f.RolledCuts * y.Uncoupling.FailedShare * y.Uncoupling.FailedMin,
		Separations: f.FailedSeparations * y.FailedSeparationMin,
		Stalls:      f.Stalls * y.StallMin,
		ClosingUp:   float64(p.closedUp) * y.CloseUpMin,
	}
	pushUpMin := p.Push.Releases[0].TimeS / 60
	f.BreakupMin = p.Push.TimeS/60 - pushUpMin + f.Lost.Total()
	f.TrimMin = f.Cars*y.TrimPerCarMin + f.GapsM*y.TrimPerGapMMin
	approachMin := y.ReturnMin + pushUpMin
	waitMin := approachMin
	if y.TwoLocomotives && !p.Cuts[0].SetOut() { // setting out needs the hump
		waitMin = min(approachMin, max(y.ChangeoverMin, (approachMin-f.BreakupMin-f.TrimMin)/2))
	}
	f.HumpMin = waitMin + f.BreakupMin
	f.OverlapMin = approachMin - waitMin
	f.FixedMin = min(waitMin, y.ReturnMin)
}
