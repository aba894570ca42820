// Package stock gives design cars a body, a mass, a length and axles.
package stock

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hirka-rail/hirka/internal/model/car"
)

// loadSpread is how far a load lies from the mean load at most, as a share of it.
const loadSpread = 0.15

// Car is what the hump needs to know of a car.
type Car struct {
	Body       car.Type
	GrossMassT float64
	LengthM    float64
	Axles      int
}

// Complete returns c with the usual figure in place of each zero.
func (c Car) Complete() Car {
	c.Body = cmp.Or(c.Body, car.UsualType)
	c.GrossMassT = cmp.Or(c.GrossMassT, car.UsualLoadedMassT)
	c.LengthM = cmp.Or(c.LengthM, c.Body.LengthM())
	c.Axles = cmp.Or(c.Axles, car.UsualAxles)
	return c
}

// Mix is the kinds of car that a destination gets. The zero Mix has none, and cannot be drawn from.
type Mix struct {
	kinds []kind
}

type kind struct {
	Car
	upTo    float64 // the sum of the weights so far
	spreadT float64
}

// Loads returns a mix of one body, whose cars are empty by chance and otherwise carry a load that
// varies evenly about its mean.
func Loads(body car.Type, loadedMassT, emptyShare float64) Mix {
	var m Mix
	loaded := Car{Body: body, GrossMassT: loadedMassT}.Complete()
	empty := loaded
	empty.GrossMassT = min(loaded.Body.TareT(), loaded.GrossMassT)
	m.add(empty, emptyShare, 0)
	m.add(loaded, 1-emptyShare, loadSpread*(loaded.GrossMassT-empty.GrossMassT))
	return m
}

// Add puts a kind of car into the mix.
func (m *Mix) Add(c Car, weight float64) { m.add(c.Complete(), weight, 0) }

func (m *Mix) add(c Car, weight, spreadT float64) {
	if weight > 0 {
		m.kinds = append(m.kinds, kind{c, m.weight() + weight, spreadT})
	}
}

func (m *Mix) weight() float64 {
	if len(m.kinds) == 0 {
		return 0
	}
	return m.kinds[len(m.kinds)-1].upTo
}

// Draw returns a random car of the mix. A mass that varies is rounded to 0.1 t.
func (m *Mix) Draw(random *rand.Rand) Car {
	i, _ := slices.BinarySearchFunc(m.kinds, random.Float64()*m.weight(), func(k kind, x float64) int { return cmp.Compare(k.upTo, x) })
	k, offset := m.kinds[i], 2*random.Float64()-1
	if k.spreadT > 0 {
		k.GrossMassT = math.Round(10*(k.GrossMassT+offset*k.spreadT)) / 10
	}
	return k.Car
}
