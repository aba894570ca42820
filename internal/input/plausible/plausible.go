// Package plausible warns of figures that the rules allow, but that are likelier a slip of units than the truth.
// Its bounds are wide: they catch a factor of ten or a thousand, and pass any railway's real stock.
package plausible

import (
	"slices"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	quarryv1 "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

const (
	// leastCarT is half the tare of a light two-axle wagon.
	leastCarT = 5
	// mostAxleT is a little over the 42 t of the heaviest ore railways, and mostCarT is six such axles.
	mostAxleT = 45
	mostCarT  = 6 * mostAxleT
	// leastCarM is under a two-axle wagon's length, and mostCarM over that of a twin flat car.
	leastCarM = 5
	mostCarM  = 40

	// A quarry's car carries more than a lorry, and less than mostCarT.
	leastPayloadT = 15
	weeksInYear   = 52
	leastRouteM   = 50
	leastCycleMin = 5

	// mostFlowRatio is a factor that neither transit trains nor a busy day explain.
	mostFlowRatio = 5
)

// Cars checks the masses and lengths that are given.
func Cars(trains ...*typev1.Train) []*typev1.Warning {
	var light, heavy, odd []float64
	for _, train := range trains {
		for _, c := range train.GetCars() {
			switch mass := c.GetGrossMassT(); {
			case mass > 0 && mass < leastCarT:
				light = append(light, mass)
			case c.GetAxles() > 0 && mass > mostAxleT*float64(c.GetAxles()), c.GetAxles() == 0 && mass > mostCarT:
				heavy = append(heavy, mass)
			}
			articulated := c.GetAxles() > 4
			if length := c.GetLengthM(); length > 0 && length < leastCarM || length > mostCarM && !articulated {
				odd = append(odd, length)
			}
		}
	}
	var found []fault.Notice
	if len(light) > 0 {
		found = append(found, reason.CarsTooLight.With(len(light), slices.Min(light)))
	}
	if len(heavy) > 0 {
		found = append(found, reason.CarsTooHeavy.With(len(heavy), slices.Max(heavy)))
	}
	if len(odd) > 0 {
		found = append(found, reason.CarsOddLength.With(len(odd), odd[0]))
	}
	return rpc.Warnings(found)
}

// Plan checks a quarry's payload, volumes and routes.
func Plan(req *quarryv1.PlanQuarryRequest) []*typev1.Warning {
	var found []fault.Notice
	consists := []*quarryv1.Consist{req.GetConsist()}
	if kinds := req.GetKinds(); len(kinds) > 0 {
		consists = wire.Each(kinds, (*quarryv1.ConsistKind).GetConsist)
	}
	carT := func(c *quarryv1.Consist) float64 { return c.GetPayloadT() / float64(max(c.GetCars(), 1)) }
	odd := slices.IndexFunc(consists, func(c *quarryv1.Consist) bool { return carT(c) < leastPayloadT || carT(c) > mostCarT })
	payloadT := slices.Min(wire.Each(consists, (*quarryv1.Consist).GetPayloadT))
	var small []string
	for _, front := range req.GetLoading() {
		if tonnes := front.GetTonnesPerYear(); tonnes > 0 && tonnes < weeksInYear*payloadT {
			small = append(small, front.GetName())
		}
	}
	switch {
	case odd >= 0:
		found = append(found, reason.PayloadOdd.With(carT(consists[odd])))
	case len(small) > 0:
		found = append(found, reason.VolumeTooSmall.With(small))
	}
	for _, route := range req.GetRoutes() {
		if route.LengthM != nil && route.GetLengthM() < leastRouteM {
			found = append(found, reason.RouteTooShort.With(route.GetLengthM()))
			break
		}
	}
	return rpc.Warnings(found)
}

// Assignment checks the cycles of a quarry's routes.
func Assignment(req *quarryv1.AssignTripsRequest) []*typev1.Warning {
	for _, route := range req.GetRoutes() {
		if route.GetCycleMin() < leastCycleMin {
			return []*typev1.Warning{rpc.Warning(reason.CycleTooShort.With(route.GetCycleMin()))}
		}
	}
	return nil
}

// Traffic compares the trains a day that a yard's flows make with those that arrive.
func Traffic(ofFlows, arriving float64) []*typev1.Warning {
	if ofFlows > 0 && arriving > 0 && max(ofFlows/arriving, arriving/ofFlows) > mostFlowRatio {
		return []*typev1.Warning{rpc.Warning(reason.FlowsBesideLog.With(ofFlows, arriving))}
	}
	return nil
}
