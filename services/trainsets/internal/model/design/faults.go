package design

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// PickFaulty is stage 6. It marks exactly ceil(Σ p) cars, drawn without replacement with weight p,
// where chances gives p by destination.
//
// Each car gets an exponential time with rate p, and the earliest are taken. That has the same law
// as drawing them one by one (Efraimidis and Spirakis 2006).
func PickFaulty(trains [][]int, chances []float64, random *rand.Rand) [][]bool {
	type entry struct {
		time   float64
		faulty *bool
	}
	var entries []entry
	faulty := make([][]bool, len(trains))
	cars := make([]int, len(chances))
	for t, train := range trains {
		faulty[t] = make([]bool, len(train))
		for i, destination := range train {
			cars[destination]++
			if p := chances[destination]; p > 0 {
				entries = append(entries, entry{random.ExpFloat64() / p, &faulty[t][i]})
			}
		}
	}
	expected := 0.0
	for destination, p := range chances {
		expected += p * float64(cars[destination])
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(a.time, b.time) })
	for _, e := range entries[:ceil(expected)] {
		*e.faulty = true
	}
	return faulty
}
