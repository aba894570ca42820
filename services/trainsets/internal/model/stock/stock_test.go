package stock

import (
	"testing"

	"github.com/hirka-rail/hirka/internal/model/car"
	"github.com/hirka-rail/hirka/internal/model/chance"
	"github.com/hirka-rail/hirka/internal/testkit/near"
)

const draws = 10_000

func TestLoadsKeepTheirMeanAndTheirShareOfEmpties(t *testing.T) {
	mix, random := Loads(car.Tank, 83, 0.25), chance.Stream(1, "test")
	loaded, massT := 0.0, 0.0
	for range draws {
		c := mix.Draw(random)
		if c.Body != car.Tank || c.LengthM != 12.02 || c.Axles != 4 || (c.GrossMassT != 23 && !near.Equal(c.GrossMassT, 83, 9)) {
			t.Fatalf("drew %+v", c)
		}
		if c.GrossMassT > 23 {
			loaded, massT = loaded+1, massT+c.GrossMassT
		}
	}
	if !near.Equal(loaded/draws, 0.75, 0.02) || !near.Equal(massT/loaded, 83, 0.3) {
		t.Errorf("%v loaded cars of %v t", loaded, massT/loaded)
	}
}

func TestKindsAreDrawnByWeightAndKeptExactly(t *testing.T) {
	var mix Mix
	long := Car{car.Flat, 61.25, 19.62, 6}
	mix.Add(long, 30)
	mix.Add(Car{}, 70)
	random, drawn := chance.Stream(1, "test"), map[Car]float64{}
	for range draws {
		drawn[mix.Draw(random)]++
	}
	if !near.Equal(drawn[long]/draws, 0.3, 0.02) || drawn[long]+drawn[Car{car.Gondola, 80, 13.92, 4}] != draws {
		t.Errorf("drew %v", drawn)
	}
}
