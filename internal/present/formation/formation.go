// Package formation holds the tasks that plan the shunting of multi-group trains.
package formation

import (
	"context"

	"google.golang.org/grpc"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/present/task"
	"github.com/hirka-rail/hirka/internal/rpc"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
)

var trainsFlag = []task.TableFlag{
	{
		Flag:  "trains",
		Label: "Trains, a row for each car",
		Field: "trains",
		Usage: "read the trains from the table `FILE`, a row for each car",
	},
}

// Tasks returns `formation plan` and `formation compare`.
func Tasks() []task.Task {
	return []task.Task{
		task.New(task.Spec[*trainsetsv1.PlanFormationRequest, *trainsetsv1.PlanFormationResponse]{
			Info: task.Info{
				Name:       "formation plan",
				Summary:    "Find the quickest way to put a train's cars in order, as a switch list",
				Example:    "hirka formation plan formation/plan.yaml --report switch-list.html",
				TableField: "trains",
				TableFlags: trainsFlag,
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *trainsetsv1.PlanFormationRequest, _ rpc.Reporter) (*trainsetsv1.PlanFormationResponse, error) {
				return trainsetsv1.NewFormationServiceClient(conn).PlanFormation(ctx, req)
			},
			Present: presentPlan,
		}),
		task.New(task.Spec[*trainsetsv1.CompareFormationRequest, *trainsetsv1.CompareFormationResult]{
			Info: task.Info{
				Name:       "formation compare",
				Summary:    "Set formation methods and devices side by side, for given or random trains",
				Example:    "hirka formation compare formation/compare.yaml",
				TableField: "trains",
				TableFlags: trainsFlag,
			},
			Call: func(ctx context.Context, conn grpc.ClientConnInterface, req *trainsetsv1.CompareFormationRequest, progress rpc.Reporter) (*trainsetsv1.CompareFormationResult, error) {
				return rpc.Await(ctx, trainsetsv1.NewFormationServiceClient(conn).CompareFormation, req, progress)
			},
			Present: presentComparison,
		}),
	}
}

var methodNames = map[trainsetsv1.FormationMethod]lang.Phrase{
	trainsetsv1.FormationMethod_FORMATION_METHOD_COMBINATORIAL:  "combinatorial",
	trainsetsv1.FormationMethod_FORMATION_METHOD_DISTRIBUTIVE:   "distributive",
	trainsetsv1.FormationMethod_FORMATION_METHOD_UNIFORM_GROWTH: "uniform growth",
	trainsetsv1.FormationMethod_FORMATION_METHOD_STEPPED:        "stepped",
	trainsetsv1.FormationMethod_FORMATION_METHOD_DOUBLE_STEPPED: "double stepped",
	trainsetsv1.FormationMethod_FORMATION_METHOD_OPTIMAL:        "optimal",
}

var deviceNames = map[trainsetsv1.Device]lang.Phrase{
	trainsetsv1.Device_DEVICE_ONE_SIDED: "one-sided",
	trainsetsv1.Device_DEVICE_TWO_SIDED: "two-sided",
}

func geometryFacts(p lang.Printer, g *trainsetsv1.DeviceGeometry) report.Facts {
	facts := report.Facts{
		{Name: p.T("From the crest to the cars, m"), Value: report.Number(g.GetThroatLengthM(), 0)},
		{Name: p.T("From a track to the switch that leads to the others, m"), Value: report.Number(g.GetLadderLengthM(), 0)},
		{Name: p.T("Speed with cars, km/h"), Value: report.Number(g.GetShuntingSpeedKmH(), 1)},
		{Name: p.T("Speed running light, km/h"), Value: report.Number(g.GetLightSpeedKmH(), 1)},
		{Name: p.T("Speed over the crest, km/h"), Value: report.Number(g.GetHumpingSpeedKmH(), 1)},
		{Name: p.T("A reversal, min"), Value: report.Number(g.GetReversalMin(), 2)},
		{Name: p.T("A coupling, min"), Value: report.Number(g.GetCouplingMin(), 2)},
		{Name: p.T("To gain and lose 1 km/h, the locomotive, s"), Value: report.Number(g.GetLocomotiveSPerKmH(), 2)},
		{Name: p.T("To gain and lose 1 km/h, each car, s"), Value: report.Number(g.GetCarSPerKmH(), 2)},
	}
	if g.ParkLengthM != nil {
		facts = append(facts, report.Fact{Name: p.T("The length of a two-sided park, m"), Value: report.Number(g.GetParkLengthM(), 0)})
	}
	if g.LightRunM != nil {
		facts = append(facts, report.Fact{Name: p.T("The light run for each track pushed, m"), Value: report.Number(g.GetLightRunM(), 0)})
	}
	return facts
}
