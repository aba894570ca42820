package queue

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/model/regime"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

// runEngine feeds the trains so many at a time.
func runEngine(y *Yard, policy regime.Policy, trains []Train, atOnce int) (humped []Passage) {
	e := y.newEngine(policy)
	for block := range slices.Chunk(trains, atOnce) {
		humped = append(humped, e.feed(block)...)
	}
	return append(humped, e.feed(nil)...)
}

func byQueue(policy regime.Policy) func(humped, queue int) int {
	return func(_, queue int) int { return policy[min(queue, len(policy)-1)] }
}

func TestEngineAgreesWithAPlainSimulatorTrainByTrain(t *testing.T) {
	var trains, held, tied, overtaking, afterClosure int
	seeded.Check(t, func(t *rapid.T) {
		for range 10 {
			y := drawYard(t)
			arriving, policy := drawTrains(t, y, 1, 60), drawPolicy(t, &y.Yard)
			got := runEngine(&y.Yard, policy, arriving, rapid.IntRange(1, 20).Draw(t, "at once"))
			want := simulatePlainly(y, arriving, byQueue(policy))
			if len(got) != len(want) {
				t.Fatalf("%d trains were humped of %d", len(got), len(want))
			}
			for i, p := range want {
				if got[i] != p {
					t.Fatalf("humping %d:\nengine %+v\nplain  %+v", i, got[i], p)
				}
				trains++
				held += count(p.Entered > p.Arrived)
				tied += count(i > 0 && p.Ready == want[i-1].Ready)
				overtaking += count(i > 0 && p.Order < want[i-1].Order)
				afterClosure += count(closedAt(y.humpClosed, p.Started-1))
			}
		}
	})
	t.Logf("%d trains: %d held, %d tied, %d overtaken, %d after a closure", trains, held, tied, overtaking, afterClosure)
	if min(held, tied, overtaking, afterClosure) < trains/200 {
		t.Error("the random yards seldom reach one of the hard cases")
	}
}

func count(happened bool) int {
	if happened {
		return 1
	}
	return 0
}

func TestEngineAgreesWithAPlainSimulatorOverManyWeeks(t *testing.T) {
	y := &plainYard{Yard: *fullYard(), humpClosed: daily(480, 30), inspectionClosed: daily(480, 30)}
	source := y.NewSource(1, 0, -5000)
	var trains []Train
	for range 40 {
		trains = append(trains, source.Next()...)
	}
	policy := regime.Policy{0, 1, 1, 2}
	got, want := runEngine(&y.Yard, policy, trains, blockSize), simulatePlainly(y, trains, byQueue(policy))
	for i := range want {
		if got[i] != want[i] {
			t.Fatalf("humping %d:\nengine %+v\nplain  %+v", i, got[i], want[i])
		}
	}
}

func TestArrivedEqualsHumpedPlusInside(t *testing.T) {
	y := fullYard()
	source, e, sizes := y.NewSource(1, 0, 0), y.newEngine(regime.Policy{0}), rand.New(rand.NewPCG(1, 1))
	arrived, humped := 0, 0
	for range 20 {
		for block := range slices.Chunk(source.Next(), 1+sizes.IntN(9)) {
			arrived, humped = arrived+len(block), humped+len(e.feed(block))
			if inside := len(e.waiting()); arrived != humped+inside || inside > y.Tracks {
				t.Fatalf("%d arrived, %d humped, %d on %d tracks", arrived, humped, inside, y.Tracks)
			}
		}
	}
}

func TestTrainReadyAsHumpingStartsIsInItsQueue(t *testing.T) {
	y := &Yard{Lengths: Lengths{Nominal: 1}, Tracks: 2, Regimes: []regime.Regime{{HumpMin: 20}, {HumpMin: 10}}}
	// The third train arrives as the first frees its track, enters at once, and makes the second go fast.
	got := runEngine(y, regime.Policy{0, 1}, []Train{{0, 0, 1, 0}, {1, 5, 1, 0}, {2, 20, 1, 0}}, 3)
	if got[1].Queue != 1 || got[1].Finished != 30 || got[2].Entered != 20 || got[2].Finished != 50 {
		t.Errorf("got %+v", got)
	}
}
