package quarry

import (
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/plan"
)

var objectives = enum.NewTable(map[pb.Objective]plan.Objective{
	pb.Objective_OBJECTIVE_UNSPECIFIED:  plan.LeastWork,
	pb.Objective_OBJECTIVE_SHORTEST:     plan.Shortest,
	pb.Objective_OBJECTIVE_WITH_WAITING: plan.WithWaiting,
})
