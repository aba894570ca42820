package yardqueue

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
	"github.com/hirka-rail/hirka/services/yardqueue/internal/model/capacity"
)

// usable returns an element's α, which no norm gives.
func (s *station) usable(name string, field **float64) float64 {
	if *field == nil {
		s.warn(reason.NoUsableShare.With(name))
	}
	return wire.Default(field, 1)
}

func readWork(w *pb.StationWork) capacity.Work {
	return capacity.Work{Count: w.GetCountPerDay(), TimeMin: w.GetTimeMin(), Constant: w.GetConstant()}
}

func (s *station) addNeck(n *pb.Neck) error {
	sections, err := readSections(n.GetRoutes())
	if err != nil {
		return err
	}
	neck := capacity.Neck{
		Name: n.GetName(), Trains: n.GetTrainsPerDay(), Sections: sections, ConstantMin: n.GetConstantMin(),
		Routes: wire.Each(n.GetRoutes(), func(r *pb.NeckRoute) capacity.Work {
			return capacity.Work{Count: r.GetMovesPerDay(), TimeMin: r.GetTimeMin(), Constant: r.GetConstant()}
		}),
		Failure: n.GetFailureShare(), Usable: s.usable(n.GetName(), &n.UsableShare),
		PermissibleLoad: wire.Default(&n.PermissibleLoad, capacity.NeckKind.Norm().PermissibleLoad()),
	}
	e, loads, err := neck.Rate()
	if err != nil {
		return err
	}
	message := &pb.ElementCapacity{Sections: wire.Each(loads, func(l capacity.SectionLoad) *pb.NeckSection {
		return &pb.NeckSection{Name: l.Name, Routes: wire.Int32s(l.Routes), VariableMin: l.VariableMin, ConstantMin: l.ConstantMin, Load: l.Load}
	})}
	if n.SimultaneousMoves != nil {
		message.Complexity = new(neck.Complexity(loads[0].Section, int(n.GetSimultaneousMoves())))
	}
	return s.add(e, message)
}

func readSections(routes []*pb.NeckRoute) ([]capacity.Section, error) {
	names := func(text func(*pb.NeckRoute) string) [][]string {
		return wire.Each(routes, func(r *pb.NeckRoute) []string {
			return strings.FieldsFunc(text(r), func(c rune) bool { return c == ',' || unicode.IsSpace(c) })
		})
	}
	some := func(lists [][]string) bool {
		return slices.ContainsFunc(lists, func(l []string) bool { return len(l) > 0 })
	}
	field, lists, divide := "switches", names((*pb.NeckRoute).GetSwitches), capacity.DeriveSections
	switch sections := names((*pb.NeckRoute).GetSections); {
	case some(lists) && some(sections):
		return nil, fault.Invalid("routes", "list both switches and sections; give only one of the two")
	case some(sections):
		field, lists, divide = "sections", sections, capacity.GivenSections
	case !some(lists):
		return capacity.GivenSections(slices.Repeat([][]string{{""}}, len(routes)))
	}
	if i := slices.IndexFunc(lists, func(l []string) bool { return len(l) == 0 }); i >= 0 {
		return nil, fault.Invalid(fmt.Sprintf("routes[%d].%s", i, field), "is required, since other routes of this neck list theirs")
	}
	return divide(lists)
}

func (s *station) addHump(h *pb.StationHump) error {
	e, useful, err := capacity.Hump{
		Name: h.GetName(), Trains: h.GetTrainsPerDay(), IntervalMin: h.GetIntervalMin(),
		BlockingMoves: wire.Each(h.GetBlockingMoves(), readWork), Groups: wire.Each(h.GetGroups(), readWork),
		ServicingMin: h.GetServicingMin(), Bundles: int(h.GetBundles()), BundleUpkeepMin: h.GetBundleUpkeepMin(),
		Failure: h.GetFailureShare(), Usable: s.usable(h.GetName(), &h.UsableShare), Resorting: wire.Default(&h.ResortingFactor, 1),
		PermissibleLoad: wire.Default(&h.PermissibleLoad, capacity.HumpKind.Norm().PermissibleLoad()),
	}.Rate()
	if err != nil {
		return err
	}
	message := &pb.ElementCapacity{UsefulShare: &useful}
	if b := h.GetBowl(); b != nil {
		message.BowlRatio = new(capacity.BowlRatio(b.GetCapacityCars(), int(b.GetDestinations()), b.GetOutboundTrainCars()))
	}
	return s.add(e, message)
}

func (s *station) addPark(p *pb.Park) error {
	kind := elementKinds.Model(p.GetKind())
	if !kind.IsPark() {
		return fault.Invalid("kind", "must be receiving_park, departure_park, transit_park or transit_change_park")
	}
	return s.addTracks(capacity.Tracks{
		Name: p.GetName(), Kind: kind, Count: int(p.GetTracks()), Work: wire.Each(p.GetOccupations(), readWork),
		ConstantMin: p.GetConstantMin(), Usable: s.usable(p.GetName(), &p.UsableShare),
		Norm: capacity.Norm{
			Unevenness: wire.Default(&p.Unevenness, kind.Norm().Unevenness),
			EvenLoad:   wire.Default(&p.EvenPermissibleLoad, kind.Norm().EvenLoad),
		},
	})
}

func (s *station) addLead(l *pb.Lead) error {
	l.Tracks = max(l.GetTracks(), 1)
	return s.addTracks(capacity.Tracks{
		Name: l.GetName(), Kind: capacity.LeadKind, Count: int(l.GetTracks()), Trains: l.GetTrainsPerDay(), Work: wire.Each(l.GetWork(), readWork),
		ConstantMin: l.GetConstantMin(), Failure: l.GetFailureShare(), Usable: s.usable(l.GetName(), &l.UsableShare),
		Norm: capacity.Norm{EvenLoad: wire.Default(&l.PermissibleLoad, capacity.LeadKind.Norm().PermissibleLoad())},
	})
}

func (s *station) addTracks(t capacity.Tracks) error {
	e, err := t.Rate()
	if err != nil {
		return err
	}
	return s.add(e, &pb.ElementCapacity{})
}

func (s *station) addRated(r *pb.RatedElement) error {
	if r.GetKind() == pb.ElementKind_ELEMENT_KIND_UNSPECIFIED {
		return fault.Invalid("kind", "is required, such as neck, hump or receiving_park")
	}
	kind := elementKinds.Model(r.GetKind())
	permissible := wire.Default(&r.PermissibleLoad, kind.Norm().PermissibleLoad())
	return s.add(capacity.Rated(r.GetName(), kind, permissible, int(r.GetCapacityTrainsPerDay()), r.GetTrainsPerDay()), &pb.ElementCapacity{})
}
