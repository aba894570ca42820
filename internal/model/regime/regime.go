// Package regime defines a way to hump a train, and a policy that chooses one by the queue.
package regime

import "slices"

// Regime is a way to hump a train of the usual length, as the queue sees it.
type Regime struct {
	Name string
	// HumpMin runs until the last car is over the crest, which ends the train's dwell.
	HumpMin float64
	// FixedMin is the part of HumpMin that does not depend on the train's length.
	FixedMin float64
	// TrimMin is how much longer the hump stays busy.
	TrimMin float64
	// Cost leaves out dwell.
	Cost float64
}

// HumpMinFor returns the hump time of a train that is size times the usual length:
//
//	t = FixedMin + size·(HumpMin − FixedMin)
func (r *Regime) HumpMinFor(size float64) float64 { return r.FixedMin + size*(r.HumpMin-r.FixedMin) }

// For returns the regime for a train that is size times the usual length. Its cost is in proportion to the length.
func (r Regime) For(size float64) Regime {
	r.HumpMin = r.HumpMinFor(size)
	r.Cost *= size
	return r
}

// BusyMin is the time from the start of one train to the earliest start of the next.
func (r Regime) BusyMin() float64 { return r.HumpMin + r.TrimMin }

// Index returns the place of the regime with a name, or −1.
func Index(regimes []Regime, name string) int {
	return slices.IndexFunc(regimes, func(r Regime) bool { return r.Name == name })
}

// Policy holds the index of a regime for each queue length. Its last entry covers longer queues.
type Policy []int

// At returns the regime for a train with queue ready trains behind it.
func (p Policy) At(queue int) int { return p[min(queue, len(p)-1)] }

// Shortest returns the same policy without the entries that repeat its last one.
func (p Policy) Shortest() Policy {
	n := len(p)
	for n > 1 && p[n-1] == p[n-2] {
		n--
	}
	return slices.Clone(p[:n])
}
