package quarry

import (
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	pb "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/graph"
	"github.com/hirka-rail/hirka/services/quarry/internal/model/network"
)

// lineOf returns the path of a train graph, or nil if none is given.
func lineOf(given *pb.GraphLine, in *planning) ([]network.Step, error) {
	if given == nil {
		return nil, nil
	}
	n := in.quarry.Network
	if len(n.Sections) == 0 {
		return nil, fault.Invalid("train_graph", "a train graph needs sections; give the track, or leave it out")
	}
	from, err := in.points.at(given.GetFrom(), "train_graph.from")
	if err != nil {
		return nil, err
	}
	to, err := in.points.at(given.GetTo(), "train_graph.to")
	if err != nil {
		return nil, err
	}
	line := n.PathsFrom(from, 0, n.MinutesAtLimit).To(to)
	if len(line) == 0 {
		return nil, fault.Invalid("train_graph.to", "no line leads from %q to %q; name two points that sections join",
			given.GetFrom(), given.GetTo())
	}
	return line, nil
}

func graphMessage(out outcome, line []network.Step) *pb.TrainGraph {
	if line == nil {
		line = out.MainLine(out.chosen)
	}
	if line == nil {
		return nil
	}
	g := graph.New(out.Network, line, out.found.Schedule)
	name := func(p graph.Point) string { return out.Network.Points[p.Point].Name }
	return &pb.TrainGraph{
		Points: wire.Each(g.Points, func(p graph.Point) *pb.GraphPoint {
			return &pb.GraphPoint{Name: name(p), DistanceM: p.DistanceM}
		}),
		Trains: wire.Each(g.Trains, func(t graph.Train) *pb.GraphTrain {
			return &pb.GraphTrain{Consist: int32(t.Consist + 1), Loaded: t.Loaded, TimesMin: t.TimesMin, DistancesM: t.DistancesM}
		}),
		Meets: wire.Each(g.Meets, func(m graph.Meet) *pb.Meet {
			return &pb.Meet{
				Place: name(m.Point), DistanceM: m.DistanceM, TimeMin: m.TimeMin,
				StandingConsist: int32(m.Standing + 1), ArrivingConsist: int32(m.Arriving + 1),
			}
		}),
	}
}

func sectionMessages(out outcome) []*pb.SectionLoad {
	n := out.Network
	messages := make([]*pb.SectionLoad, len(n.Sections))
	for i, load := range out.SectionLoads(out.chosen) {
		s := n.Sections[i]
		messages[i] = &pb.SectionLoad{
			From: n.Points[s.From].Name, To: n.Points[s.To].Name, Tracks: 1, RisePermille: s.RisePermille,
			TripsPerDay: int32(load.Trips), TonnesPerDay: load.TonnesT,
		}
		if s.Double {
			messages[i].Tracks = 2
		}
	}
	if out.found != nil {
		for i, share := range out.SectionShares(out.found.Trial) {
			messages[i].UseShare = &share
		}
	}
	return messages
}
