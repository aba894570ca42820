package trainsets

import (
	"github.com/hirka-rail/hirka/internal/rpc/enum"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/design"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/formation"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/stock"
)

var cargoes = enum.NewTable(map[trainsetsv1.Cargo]stock.Cargo{
	trainsetsv1.Cargo_CARGO_UNSPECIFIED: stock.Mixed,
	trainsetsv1.Cargo_CARGO_GRAIN:       stock.Grain,
	trainsetsv1.Cargo_CARGO_BULK:        stock.Bulk,
	trainsetsv1.Cargo_CARGO_LIQUID:      stock.Liquid,
	trainsetsv1.Cargo_CARGO_EQUIPMENT:   stock.Equipment,
	trainsetsv1.Cargo_CARGO_CONTAINERS:  stock.Containers,
	trainsetsv1.Cargo_CARGO_OTHER:       stock.Other,
	trainsetsv1.Cargo_CARGO_EMPTY:       stock.Empty,
})

var stages = enum.NewTable(map[trainsetsv1.DesignStage]design.Stage{
	trainsetsv1.DesignStage_DESIGN_STAGE_UNSPECIFIED:   design.Faults,
	trainsetsv1.DesignStage_DESIGN_STAGE_DAILY_CARS:    design.DailyCars,
	trainsetsv1.DesignStage_DESIGN_STAGE_TRAIN_LENGTHS: design.TrainLengths,
	trainsetsv1.DesignStage_DESIGN_STAGE_MEAN_CUTS:     design.MeanCuts,
	trainsetsv1.DesignStage_DESIGN_STAGE_TRAIN_CUTS:    design.TrainCuts,
	trainsetsv1.DesignStage_DESIGN_STAGE_PLACING:       design.Placing,
	trainsetsv1.DesignStage_DESIGN_STAGE_FAULTS:        design.Faults,
})

var devices = enum.NewTable(map[trainsetsv1.Device]shunt.Device{
	trainsetsv1.Device_DEVICE_UNSPECIFIED: shunt.OneSided,
	trainsetsv1.Device_DEVICE_ONE_SIDED:   shunt.OneSided,
	trainsetsv1.Device_DEVICE_TWO_SIDED:   shunt.TwoSided,
})

var methods = enum.NewTable(map[trainsetsv1.FormationMethod]formation.Method{
	trainsetsv1.FormationMethod_FORMATION_METHOD_UNSPECIFIED:    formation.Fastest,
	trainsetsv1.FormationMethod_FORMATION_METHOD_COMBINATORIAL:  formation.Combinatorial,
	trainsetsv1.FormationMethod_FORMATION_METHOD_DISTRIBUTIVE:   formation.Distributive,
	trainsetsv1.FormationMethod_FORMATION_METHOD_UNIFORM_GROWTH: formation.UniformGrowth,
	trainsetsv1.FormationMethod_FORMATION_METHOD_STEPPED:        formation.Stepped,
	trainsetsv1.FormationMethod_FORMATION_METHOD_DOUBLE_STEPPED: formation.DoubleStepped,
	trainsetsv1.FormationMethod_FORMATION_METHOD_OPTIMAL:        formation.Optimal,
})

var leadingEnds = enum.NewTable(map[trainsetsv1.LeadingEnd]shunt.End{
	trainsetsv1.LeadingEnd_LEADING_END_UNSPECIFIED: shunt.EitherEnd,
	trainsetsv1.LeadingEnd_LEADING_END_FIRST_GROUP: shunt.FirstGroup,
	trainsetsv1.LeadingEnd_LEADING_END_LAST_GROUP:  shunt.LastGroup,
})

var moveKinds = enum.NewTable(map[trainsetsv1.MoveKind]shunt.Kind{
	trainsetsv1.MoveKind_MOVE_KIND_LIGHT_RUN: shunt.LightRun,
	trainsetsv1.MoveKind_MOVE_KIND_COUPLE:    shunt.Couple,
	trainsetsv1.MoveKind_MOVE_KIND_REVERSE:   shunt.Reverse,
	trainsetsv1.MoveKind_MOVE_KIND_PULL:      shunt.Pull,
	trainsetsv1.MoveKind_MOVE_KIND_PUSH:      shunt.Push,
	trainsetsv1.MoveKind_MOVE_KIND_HUMP:      shunt.Hump,
	trainsetsv1.MoveKind_MOVE_KIND_SET_DOWN:  shunt.SetDown,
})
