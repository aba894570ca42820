package quarry

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hirka-rail/hirka/internal/model/chance"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
)

// pitMaker lays out a level pit at random.
type pitMaker struct {
	*rand.Rand
	req *pb.PlanQuarryRequest
}

// randomPit has a ramp of 2 to 5 passing places with 3 to 8 faces on it, and branches from the
// surface to a crusher and 1 to 3 dumps. Each face loads for 35 to 65% of the day.
func randomPit(seed uint32) *pb.PlanQuarryRequest {
	m := pitMaker{Rand: chance.Stream(seed, "pit")}
	cars := 8 + m.Int32N(5)
	m.req = &pb.PlanQuarryRequest{
		Consist:    &pb.Consist{Cars: cars, PayloadT: new(100 * float64(cars))},
		Shifts:     &pb.Shifts{Count: new(2 + m.Int32N(2))},
		Upkeep:     &pb.Upkeep{MaintenanceMin: m.between(30, 90), RoofInspectionMin: 20},
		Simulation: &pb.Simulation{HandlingVariation: new(m.between(10, 30) / 100)},
	}
	ramp := make([]string, 2+m.IntN(4))
	for i := range ramp {
		ramp[i] = m.place(fmt.Sprint("Bench ", i+1), m.IntN(4) == 0)
	}
	tripsAt := make([]float64, len(ramp))
	oreTrips := 0.0
	for i := range 3 + m.IntN(6) {
		bench := m.IntN(len(ramp))
		face := &pb.Front{Name: fmt.Sprint("Face ", i+1), Cargo: "waste", HandlingMin: m.between(28, 45), ExtraMin: 2, Cleared: m.IntN(4) == 0}
		trips := math.Floor(m.between(35, 65) / 100 * 1300 / (face.GetHandlingMin() + 4))
		face.TonnesPerYear = new(trips * 365 * m.req.GetConsist().GetPayloadT())
		if i%3 == 0 {
			face.Cargo = "ore"
			oreTrips += trips
		}
		tripsAt[bench] += trips
		m.req.Loading = append(m.req.Loading, face)
		m.spur(face.GetName(), ramp[bench], 1)
	}
	trips := 0.0
	for i, next := range append(ramp[1:], m.place("Surface", false)) {
		trips += tripsAt[i]
		m.line(ramp[i], next, trips)
	}
	m.branch("Crusher", "ore", oreTrips)
	dumps := 1 + m.IntN(3)
	for i := range dumps {
		m.branch(fmt.Sprint("Dump ", i+1), "waste", (trips-oreTrips)/float64(dumps))
	}
	return m.req
}

func (m pitMaker) between(least, most float64) float64 {
	return math.Round(least + (most-least)*m.Float64())
}

func (m pitMaker) place(name string, reversal bool) string {
	m.req.Places = append(m.req.Places, &pb.Place{Name: name, Tracks: new(3 + m.Int32N(3)), Reversal: reversal})
	return name
}

func (m pitMaker) spur(front, place string, tracks int32) {
	m.req.Sections = append(m.req.Sections, &pb.Section{From: front, To: place, LengthM: m.between(600, 1300), Movable: true, Tracks: &tracks})
}

// line is doubled if its trips would hold a single track for over 65% of the day.
func (m pitMaker) line(from, to string, trips float64) {
	s := &pb.Section{From: from, To: to, LengthM: m.between(1200, 3500)}
	if runMin := 1 + s.GetLengthM()/400; 2*trips*runMin > 0.65*1380 {
		s.Tracks = new(int32(2))
	}
	m.req.Sections = append(m.req.Sections, s)
}

// branch leads to an unloading front with a channel for every 30 trips.
func (m pitMaker) branch(name, cargo string, trips float64) {
	last := "Surface"
	for i := range 1 + m.IntN(2) {
		post := m.place(fmt.Sprint(name, " post ", i+1), false)
		m.line(last, post, trips)
		last = post
	}
	channels := int32(math.Ceil(trips / 30))
	m.req.Unloading = append(m.req.Unloading, &pb.Front{Name: name, Cargo: cargo, HandlingMin: m.between(12, 22), ExtraMin: 2, Channels: &channels})
	m.spur(name, last, min(channels, 2))
}
