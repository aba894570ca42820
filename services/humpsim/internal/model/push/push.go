// Package push moves a train up to the crest under a driver's control, until its last cut has left.
// The method is Demchenko's (2016).
package push

import (
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/roll"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/stock"
	"github.com/hirka-rail/hirka/services/humpsim/internal/model/track"
)

const (
	patienceS   = 300  // a train that makes less than progressM in this time has stalled
	progressM   = 15.0 // 0.05 m/s
	runawayMS   = 1.5  // over the highest set speed
	maxChangeMS = 0.06 // in one step, so that a light train gets several in a second
	drawnBackM  = -10  // the furthest that the head stands after cars were set out
)

// Job is one train to push.
type Job struct {
	Locomotive *Locomotive
	Crest      *track.Crest
	Air        *stock.Air
	// Cuts stand in the order of humping. One whose first car must not be humped is set out: the
	// train stops, and starts again without it after SetOutS.
	Cuts []*stock.Cut
	// SpeedsMS has the speed to hold until each cut leaves.
	SpeedsMS []float64
	// DistanceM is from the head of the waiting train to the crest.
	DistanceM, SetOutS float64
	// Smooth lets the driver take any effort between the notches. That gives the mean of the many
	// ways in which a real driver would go, about which [Locomotive.Wander] is the spread.
	Smooth bool
	// Record asks for [Result.Log] and [Result.GainedKJ].
	Record bool
}

// Result is a finished push.
type Result struct {
	// Releases has an entry for each cut. That of a cut that was set out holds only a time.
	Releases []roll.Release
	// Agility has an entry for the train as each cut left it.
	Agility []Agility
	// TimeS lasts until the last cut has left, and PoweredS is the part of it under power.
	TimeS, PoweredS float64
	FuelKg          float64
	// TractionKJ is the work at the rims. It equals the sum of the other three, of which GainedKJ,
	// the gain in height and speed, is worked out from the profile alone.
	TractionKJ, GainedKJ, ResistanceKJ, BrakeKJ float64
	Log                                         []Moment
}

// Moment is one decision of the driver.
type Moment struct {
	TimeS, SpeedMS, SetMS float64
	Control               int
}

type pusher struct {
	Job
	Result
	train    *train
	driver   driver
	secondS  float64 // what is left until the driver's next decision
	topSetMS float64
}

// Run pushes the train from rest. A cut leaves as soon as it would gain speed on its own, and
// faster than the train. A train that stalls or runs away gives the reason CANNOT_PUSH.
func Run(ctx context.Context, job Job) (Result, error) {
	p := pusher{Job: job, driver: driver{smooth: job.Smooth}, train: newTrain(job.Locomotive, job.Crest, job.Air, job.Cuts)}
	t := p.train
	p.topSetMS = slices.Max(job.SpeedsMS)
	t.headM = -job.DistanceM
	p.Releases, p.Agility = make([]roll.Release, len(job.Cuts)), make([]Agility, len(job.Cuts))
	for i, cut := range job.Cuts {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		t.leader = cut.Cars[0].Type
		p.account(-1)
		if err := p.part(cut, job.SpeedsMS[i]); err != nil {
			return Result{}, err
		}
		p.account(1)
		at := min(max(t.headM-cut.FrontM, track.EarliestReleaseM), job.Crest.LatestReleaseM())
		p.Releases[i] = roll.Release{AtM: at, SpeedMS: t.speedMS, TimeS: p.TimeS}
		p.Agility[i] = t.agility()
		t.uncouple(cut)
		if cut.Cars[0].NoHump {
			p.TimeS += job.SetOutS
			t.headM, t.control, p.secondS = min(t.headM, drawnBackM), Coast, 0
		}
	}
	return p.Result, nil
}

// account adds the train's energy to the gain if sign is 1, and takes it away if sign is −1.
func (p *pusher) account(sign float64) {
	if p.Record {
		p.GainedKJ += sign * p.train.energyKJ()
	}
}

// part drives until the leading cut leaves, or until the train has stopped to set it out.
func (p *pusher) part(cut *stock.Cut, setMS float64) error {
	t, setOut := p.train, cut.Cars[0].NoHump
	if setOut {
		setMS = 0
	}
	sinceM, sinceS := t.headM, p.TimeS
	for !setOut || t.speedMS > 0 {
		if p.secondS <= 0 {
			p.decide(setMS)
		}
		if p.step(cut, !setOut) {
			return nil
		}
		if t.headM > sinceM+progressM {
			sinceM, sinceS = t.headM, p.TimeS
		}
		switch {
		case t.speedMS > p.topSetMS+runawayMS || setOut && (t.headM > p.Crest.Routes[0].BowlM || p.TimeS > sinceS+patienceS):
			return reason.CannotPushBrake.Refuse(t.loco.Name, t.massT-t.loco.MassT, p.Crest.Name)
		case p.TimeS > sinceS+patienceS:
			f := t.forcesAt(t.headM, t.speedMS)
			return reason.CannotPushStall.Refuse(t.loco.Name, t.massT-t.loco.MassT, p.Crest.Name, f.resistance+f.grade, t.loco.EffortKN(t.loco.TopNotch(), t.speedMS))
		}
	}
	return nil
}

func (p *pusher) decide(setMS float64) {
	p.driver.decide(p.train, setMS)
	p.secondS = 1
	if p.Record {
		p.Log = append(p.Log, Moment{p.TimeS, p.train.speedMS, setMS, p.train.control})
	}
}

// step moves the train toward the driver's next decision, and no further than where the cut leaves.
func (p *pusher) step(cut *stock.Cut, mayLeave bool) (left bool) {
	t, dt := p.train, p.secondS
	f := t.forcesAt(t.headM, t.speedMS)
	if a := math.Abs(t.acceleration(f)); a*dt > maxChangeMS {
		dt = maxChangeMS / a
	}
	m := t.try(f, dt)
	if mayLeave {
		if after := p.urge(cut, m.headM, m.speedMS, m.acceleration); after > 0 {
			before := p.urge(cut, t.headM, t.speedMS, t.acceleration(f))
			if before >= 0 {
				return true
			}
			left, dt = true, dt*before/(before-after)
			m = t.try(f, dt)
		}
	}
	p.FuelKg += t.loco.fuelKg(m.tractionKJ, (t.speedMS+m.speedMS)/2)
	p.TractionKJ, p.BrakeKJ, p.ResistanceKJ = p.TractionKJ+m.tractionKJ, p.BrakeKJ+m.brakeKJ, p.ResistanceKJ+m.resistanceKJ
	if t.control > Coast {
		p.PoweredS += dt
	}
	t.headM, t.speedMS = m.headM, m.speedMS
	p.TimeS, p.secondS = p.TimeS+dt, p.secondS-dt
	return left
}

// urge is above 0 where the leading cut leaves the train.
func (p *pusher) urge(cut *stock.Cut, headM, speedMS, acceleration float64) float64 {
	centre := headM - cut.FrontM
	if centre < track.EarliestReleaseM || speedMS == 0 {
		return -1
	}
	return max(roll.FreeAcceleration(p.Crest.Profile(), cut, centre, speedMS)-max(acceleration, 0), centre-p.Crest.LatestReleaseM())
}
