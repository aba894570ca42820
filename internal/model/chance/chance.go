// Package chance derives independent random streams from one seed.
//
// Each source of chance in a model takes its own stream, named by what it decides and by its place
// in the work (a replication, a train). Results then do not depend on how work is shared between
// cores or replicas, and alternatives are compared on the same random numbers.
package chance

import (
	"hash/fnv"
	"math/rand/v2"
)

// DefaultSeed is used where a request gives none.
const DefaultSeed uint32 = 1

// Seed returns a request's optional seed, or the default.
func Seed(given *uint32) uint32 {
	if given == nil {
		return DefaultSeed
	}
	return *given
}

// Source returns the generator for one purpose at one place in the work.
// Hot loops use it directly, to avoid the interface call inside [rand.Rand].
func Source(seed uint32, purpose string, place ...int) *rand.PCG {
	name := fnv.New64a()
	name.Write([]byte(purpose))
	state := mix(name.Sum64() ^ mix(uint64(seed)))
	for _, p := range place {
		state = mix(state ^ mix(uint64(p)))
	}
	return rand.NewPCG(state, mix(state))
}

// Stream is [Source] with the usual distributions on top.
func Stream(seed uint32, purpose string, place ...int) *rand.Rand {
	return rand.New(Source(seed, purpose, place...))
}

// mix is one step of SplitMix64 (Steele, Lea and Flood 2014): close inputs give unrelated outputs.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
