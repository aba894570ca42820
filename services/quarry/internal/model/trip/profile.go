package trip

import (
	"math"

	"github.com/hirka-rail/hirka/internal/model/halftrip"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/traction"
)

// piece is a part of a half-trip over which the head is on one stretch and under one limit.
type piece struct {
	stretch           int
	lengthM, limitKmH float64
}

// piecesOf divides the way of the head between two positions. A limit binds from when the head
// reaches its stretch until the tail has left it.
func piecesOf(stretches []Stretch, consistM, fromM, toM float64) []piece {
	// binding has the limits that still cover the consist and are not hidden by a lower one ahead.
	// They rise, so the first is in force.
	type limit struct{ kmH, untilM float64 }
	var (
		binding []limit
		pieces  []piece
		at      float64
	)
	for i, s := range stretches {
		end := at + s.LengthM
		for len(binding) > 0 && binding[len(binding)-1].kmH >= s.LimitKmH {
			binding = binding[:len(binding)-1]
		}
		binding = append(binding, limit{s.LimitKmH, end + consistM})
		for at < end {
			for binding[0].untilM <= at {
				binding = binding[1:]
			}
			next := min(end, binding[0].untilM)
			if length := min(next, toM) - max(at, fromM); length > 0 {
				pieces = append(pieces, piece{i, length, binding[0].kmH})
			}
			at = next
		}
	}
	return pieces
}

// byNorms moves a consist at the constant rates of its norms, whatever the grade.
type byNorms struct{ inertia float64 }

func (byNorms) crawl(_, lengthM, speedKmH float64) float64 {
	return halftrip.SteadyMinutes(lengthM, speedKmH)
}

func (m byNorms) run(_ float64, pieces []piece) []traction.Timing {
	speeds := speedsOf(pieces, m.inertia)
	timings := make([]traction.Timing, len(pieces))
	for i, p := range pieces {
		timings[i] = traction.Timing{Min: p.minutes(speeds[i], speeds[i+1], m.inertia), StopMin: m.inertia * speeds[i+1] / 120}
	}
	return timings
}

// squaredGain returns how much the square of the speed can change over a distance. Gaining and losing
// 1 km/h take k seconds together, and are taken as equal: a change from u to v covers k·|v² − u²|/14.4 m.
func squaredGain(lengthM, inertia float64) float64 { return 14.4 * lengthM / inertia }

// speedsOf returns the highest speed at the start of each piece and at the end of the last, from rest to rest.
func speedsOf(pieces []piece, inertia float64) []float64 {
	speeds := make([]float64, len(pieces)+1)
	reach := func(from float64, p piece) float64 { return math.Sqrt(from*from + squaredGain(p.lengthM, inertia)) }
	for i := 1; i < len(pieces); i++ {
		speeds[i] = min(pieces[i-1].limitKmH, pieces[i].limitKmH, reach(speeds[i-1], pieces[i-1]))
	}
	for i := len(pieces) - 1; i > 0; i-- {
		speeds[i] = min(speeds[i], reach(speeds[i+1], pieces[i]))
	}
	return speeds
}

// minutes returns the least time over the piece between two speeds: accelerate, hold the limit, brake.
func (p piece) minutes(enterKmH, leaveKmH, inertia float64) float64 {
	ends := enterKmH*enterKmH + leaveKmH*leaveKmH
	gain := squaredGain(p.lengthM, inertia)
	peak := min(p.limitKmH, math.Sqrt((ends+gain)/2))
	steadyM := p.lengthM * max(0, 1-(2*peak*peak-ends)/gain)
	return inertia*max(0, 2*peak-enterKmH-leaveKmH)/120 + halftrip.SteadyMinutes(steadyM, peak)
}
