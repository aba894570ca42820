// Package traction moves a train over grades by its forces: the locomotive's effort, gravity, the
// resistance to running, and the brakes.
//
// Masses are in t and forces in kN, so their quotient is in m/s². A grade is a rise in the direction
// of travel, in ‰, which is also its pull in N for each kN of weight.
package traction

import "math"

const (
	gravityMS2 = 9.81
	kmHPerMS   = 3.6
)

// Train is a consist with one load. Its mass is spread evenly over its length.
type Train struct {
	MassT, LocomotiveT, LengthM float64
	// PowerKW is at the rims. Adhesion is the most effort over the locomotive's weight.
	PowerKW, Adhesion float64
	ResistanceNKN     float64
	// BrakesNKN is the full force of the brakes, which act after BrakeDelayS. The train never runs
	// faster than they can stop it within StoppingM.
	BrakesNKN, BrakeDelayS, StoppingM float64
	// ServiceMS2 is how hard its driver likes to slow down.
	ServiceMS2 float64
}

// gripKN returns the most effort that the rails take.
func (t *Train) gripKN() float64 { return t.Adhesion * gravityMS2 * t.LocomotiveT }

// effortKN returns the lesser of power/v and adhesion·g·the locomotive's mass.
func (t *Train) effortKN(speedMS float64) float64 { return min(t.PowerKW/speedMS, t.gripKN()) }

// weightKN returns a number of thousandths of the train's weight.
func (t *Train) weightKN(permille float64) float64 { return t.MassT * gravityMS2 * permille / 1000 }

// dragKN returns what stands against the effort: mass·g·(grade + resistance)/1000.
func (t *Train) dragKN(grade float64) float64 { return t.weightKN(grade + t.ResistanceNKN) }

// fullBrakingMS2 returns how fast the full brakes slow the train on a grade.
func (t *Train) fullBrakingMS2(grade float64) float64 {
	return gravityMS2 * (grade + t.ResistanceNKN + t.BrakesNKN) / 1000
}

// slowingMS2 returns the service rate. It is less where the brakes cannot give that, and more where
// the grade alone does.
func (t *Train) slowingMS2(grade float64) float64 {
	coasting := gravityMS2 * (grade + t.ResistanceNKN) / 1000
	return min(max(t.ServiceMS2, coasting), t.fullBrakingMS2(grade))
}

// CanStart reports whether the locomotive can move the train from rest on a grade.
func (t *Train) CanStart(grade float64) bool { return t.gripKN() > t.dragKN(grade) }

// CanStop reports whether the brakes can slow the train on a grade.
func (t *Train) CanStop(grade float64) bool { return t.fullBrakingMS2(grade) > 0 }

// HeaviestT returns the mass, with the locomotive, at which a train no longer starts on a rise or on the level.
func (t *Train) HeaviestT(grade float64) float64 { return t.MassT * t.gripKN() / t.dragKN(grade) }

// balancingMS returns the speed at which all the power goes against the drag: power/drag.
func (t *Train) balancingMS(grade float64) float64 {
	if drag := t.dragKN(grade); drag > 0 {
		return t.PowerKW / drag
	}
	return math.Inf(1)
}

// safeMS returns the speed v from which the full brakes, slowing at a, stop the train in time:
//
//	v·delay + v²/(2·a) = stopping distance
func (t *Train) safeMS(grade float64) float64 {
	rate := t.fullBrakingMS2(grade)
	lost := rate * t.BrakeDelayS
	return math.Sqrt(lost*lost+2*rate*t.StoppingM) - lost
}

// SteadyKmH returns the speed at which the train settles on a long grade under a limit. It is 0 if
// the train could not start or stop there.
func (t *Train) SteadyKmH(grade, limitKmH float64) float64 {
	if !t.CanStart(grade) || !t.CanStop(grade) {
		return 0
	}
	return min(limitKmH, kmHPerMS*t.balancingMS(grade), kmHPerMS*t.safeMS(grade))
}
