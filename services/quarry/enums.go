package quarry

import (
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/day"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/plan"
)

var objectives = enum.NewTable(map[pb.Objective]plan.Objective{
	pb.Objective_OBJECTIVE_UNSPECIFIED:  plan.LeastWork,
	pb.Objective_OBJECTIVE_SHORTEST:     plan.Shortest,
	pb.Objective_OBJECTIVE_WITH_WAITING: plan.WithWaiting,
})

var activities = enum.NewTable(map[pb.Activity]day.Activity{
	pb.Activity_ACTIVITY_RUNNING_EMPTY:         day.RunningEmpty,
	pb.Activity_ACTIVITY_LOADING:               day.Loading,
	pb.Activity_ACTIVITY_RUNNING_LOADED:        day.RunningLoaded,
	pb.Activity_ACTIVITY_UNLOADING:             day.Unloading,
	pb.Activity_ACTIVITY_WAITING_TO_LOAD:       day.WaitingToLoad,
	pb.Activity_ACTIVITY_WAITING_TO_UNLOAD:     day.WaitingToUnload,
	pb.Activity_ACTIVITY_WAITING_FOR_LINE:      day.WaitingForLine,
	pb.Activity_ACTIVITY_WAITING_FOR_CREW:      day.WaitingForCrew,
	pb.Activity_ACTIVITY_WAITING_FOR_BAY:       day.WaitingForBay,
	pb.Activity_ACTIVITY_UPKEEP:                day.Upkeep,
	pb.Activity_ACTIVITY_WAITING_FOR_BLAST:     day.WaitingForBlast,
	pb.Activity_ACTIVITY_WAITING_FOR_EXCAVATOR: day.WaitingForExcavator,
	pb.Activity_ACTIVITY_BROKEN_DOWN:           day.BrokenDown,
})

var dispatchRules = enum.NewTable(map[pb.Dispatch]day.Rule{
	pb.Dispatch_DISPATCH_BY_SHARE:   day.ByShare,
	pb.Dispatch_DISPATCH_LOOK_AHEAD: day.LookAhead,
})

var resourceKinds = enum.NewTable(map[pb.ResourceKind]day.Kind{
	pb.ResourceKind_RESOURCE_KIND_LOADING_FRONT:    day.LoadingFront,
	pb.ResourceKind_RESOURCE_KIND_UNLOADING_FRONT:  day.UnloadingFront,
	pb.ResourceKind_RESOURCE_KIND_SECTION:          day.Section,
	pb.ResourceKind_RESOURCE_KIND_PASSING_PLACE:    day.PassingPlace,
	pb.ResourceKind_RESOURCE_KIND_MAINTENANCE_BAYS: day.Bays,
})

var isDiesel = enum.NewTable(map[pb.Traction]bool{
	pb.Traction_TRACTION_ELECTRIC: false,
	pb.Traction_TRACTION_DIESEL:   true,
})
