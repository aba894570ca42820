package study

import (
	"cmp"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/rpc/wire"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// resolve gives a result its request, with the defaults that the study and its peers filled in.
// That takes the place of the peers' own requests.
func resolve(result *optimizerv1.StudyResult, given *optimizerv1.RunStudyRequest) {
	req := proto.CloneOf(given)
	req.Seed = new(result.GetSeed())
	req.Search = withDefaults(given.GetSearch())
	req.Trainsets = cmp.Or(result.GetDesignDay().GetResolved(), req.GetTrainsets())
	used := result.GetHumpAssumptions()
	req.Hump = used.GetHump()
	req.Locomotive = used.GetLocomotive()
	req.Rates = used.GetRates()
	req.Safety = used.GetSafety()
	if len(req.GetSeasons()) == 0 { // each of which has its own weather and traffic
		req.Weather = used.GetWeather()
		yard := wire.CompleteYard(given.GetYard(), result.GetSimulation().GetResolved())
		req.Yard.Arrivals = yard.GetArrivals()
		req.Yard.Closures = yard.GetClosures()
	}
	result.Resolved = wire.Resolved(req)
	result.DesignDay.Resolved = nil
	result.Simulation.ResolvedRequest = nil
	if result.GetStation() != nil {
		result.Station.ResolvedRequest = nil
	}
}
