package humping

import (
	"context"
	"math"
	"slices"

	"github.com/hirka-rail/hirka/services/humpsim/internal/model/pace"
)

// search looks for the fastest programme of one train that keeps to a limit on risk. Every
// programme that it returns has been pushed by the locomotive and braked by the controller.
type search struct {
	*worker
	Goal
	bowl Bowl
	p    *Programme // the one tried last
}

// try completes the programme for the cuts' set speeds, and reports whether it is safe.
func (s *search) try(ctx context.Context) (safe bool, err error) {
	if err := s.prepare(ctx, s.p, s.bowl, foreseen); err != nil {
		return false, err
	}
	for _, i := range s.p.rolled {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		s.p.Cuts[i].Outlook = s.p.Cuts[i].descent.Assess()
	}
	s.complete(s.p)
	return s.p.SeparationRisk() <= s.Safety.MaxSeparationRisk, nil
}

func (s *search) tryConstant(ctx context.Context, speedMS float64) (safe bool, err error) {
	s.p.setSpeed(speedMS)
	return s.try(ctx)
}

// constantSpeeds returns the speeds that the whole train may be given, lowest first: the signal's, or every
// hundredth of a metre a second. Only the lowest may be too fast for some cut to be uncoupled.
func (s *search) constantSpeeds() []float64 {
	speeds := slices.Clone(s.SignalMS)
	if len(speeds) == 0 {
		for hundredths := math.Floor(100 * s.MinMS); hundredths <= math.Ceil(100*s.MaxMS); hundredths++ {
			speeds = append(speeds, min(max(hundredths/100, s.MinMS), s.MaxMS))
		}
	}
	fastestMS := math.Inf(1)
	for i := range s.p.Cuts {
		fastestMS = min(fastestMS, s.p.Cuts[i].maxMS)
	}
	lowestMS := speeds[0]
	return slices.DeleteFunc(speeds, func(speed float64) bool { return speed > max(fastestMS, lowestMS) })
}

// constant returns the programme at the highest safe constant speed, by bisection. If none is safe, it
// returns that of the lowest.
func (s *search) constant(ctx context.Context) (best *Programme, safe bool, err error) {
	speeds := s.constantSpeeds()
	for low, high := -1, len(speeds); high-low > 1; {
		middle := (low + high) / 2
		ok, err := s.tryConstant(ctx, speeds[middle])
		switch {
		case err != nil:
			return nil, false, err
		case ok:
			low, best = middle, s.p.settled()
		default:
			high = middle
		}
	}
	if best == nil {
		return s.p.settled(), false, nil
	}
	return best, true, nil
}

// reaches are how many steps a speed may move in each round of the search for variable speeds.
var reaches = []int{12, 12, 10, 8, 6, 5, 4, 3, 3, 2, 2, 2}

// variable improves on a safe programme with a speed for each cut. In each round [pace] proposes
// speeds from the programme tried last, and they are tried in their turn.
func (s *search) variable(ctx context.Context, best *Programme) (*Programme, error) {
	if _, err := s.tryConstant(ctx, best.SpeedMS); err != nil || len(s.p.rolled) == 0 {
		return best, err
	}
	budget := s.Safety.MaxSeparationRisk * float64(len(s.p.rolled))
	aim := budget
	for _, steps := range reaches {
		speeds, err := s.problem(steps).Solve(ctx, aim)
		if err != nil {
			return nil, err
		}
		for leg, speed := range speeds {
			s.p.Cuts[s.p.rolled[leg]].SetMS = speed
		}
		safe, err := s.try(ctx)
		if err != nil {
			return nil, err
		}
		if safe && s.p.HumpMin < best.HumpMin {
			best = s.p.settled()
		}
		// The proposals miss the budget by chance, so they lean to the safe side after a miss.
		if safe {
			aim = min(budget, 1.05*aim)
		} else {
			aim *= 0.92
		}
	}
	return best, nil
}

// agilityShare is the share of the train's agility that a plan may use. The notches go up one by one, the brake
// builds, and near full power a driver who has fallen behind has nothing left to catch up with.
const agilityShare = 0.6

// problem describes the programme tried last.
func (s *search) problem(steps int) *pace.Problem {
	p := s.p
	problem := &pace.Problem{Pairs: p.plan.Linearise(), MinMS: s.MinMS, MaxMS: s.MaxMS, Steps: steps, SignalMS: s.SignalMS}
	headM := -s.Yard.PushDistanceM
	for i := range p.Cuts {
		c, agility := &p.Cuts[i], p.Push.Agility[i]
		if c.SetOut() {
			headM -= c.LengthM
			continue
		}
		problem.Legs = append(problem.Legs, pace.Leg{
			DistanceM: max(c.Release.AtM+c.FrontM-headM, 1), SpeedMS: c.SetMS, MaxMS: min(c.maxMS, s.MaxMS),
			Up: agilityShare * agility.Up, Down: agilityShare * agility.Down, FromRest: i == 0 || p.Cuts[i-1].SetOut(),
		})
		headM = c.Release.AtM - c.RearM
	}
	return problem
}
