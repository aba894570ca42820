package formation

import (
	"slices"

	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// recipe is a plan in outline. It sends a car by its code alone, which is mostly its group.
type recipe struct {
	// pulls has the tracks emptied at each stage. That of the first pass is nil.
	pulls [][]int
	// to returns the track of a car that is humped at a stage.
	to   func(stage, code int) int
	join []int
	// humpJoin makes the join one more stage, which humps the other tracks onto the deepest.
	humpJoin bool
	// lastLeads says that the highest code ends deepest.
	lastLeads bool
}

var recipes = map[Method]func(yard shunt.Yard, groups int) recipe{
	Combinatorial: combinatorial,
	Distributive:  distributive,
	UniformGrowth: uniformGrowth,
	Stepped:       stepped,
	DoubleStepped: doubleStepped,
}

// follow writes a recipe out for a train. Tracks that turn out empty are left alone.
func (r recipe) follow(yard shunt.Yard, train shunt.Train, code func(car int) int) shunt.Plan {
	var plan shunt.Plan
	standing := make([][]int, yard.Tracks*yard.Device.Parks())
	for track, cars := range train.Standing {
		standing[track] = slices.Clone(cars)
	}
	occupied := func(tracks []int) []int {
		return slices.DeleteFunc(slices.Clone(tracks), func(track int) bool { return len(standing[track]) == 0 })
	}
	take := func(tracks []int) (cars []int) {
		for _, track := range tracks {
			cars = append(cars, standing[track]...)
			standing[track] = standing[track][:0]
		}
		if yard.Device == shunt.TwoSided {
			slices.Reverse(cars)
		}
		return cars
	}
	for stage, pull := range r.pulls {
		from := occupied(pull)
		humped := take(from)
		if stage == 0 {
			humped = count(0, train.Arriving())
		}
		to := make([]int, len(humped))
		for i, car := range humped {
			to[i] = r.to(stage, code(car))
			standing[to[i]] = append(standing[to[i]], car)
		}
		if len(to) > 0 {
			plan.Stages = append(plan.Stages, shunt.Stage{From: from, To: to})
		}
	}
	switch join := occupied(r.join); {
	case len(join) > 1 && r.humpJoin:
		plan.Stages = append(plan.Stages, shunt.Stage{From: join[1:], To: slices.Repeat(join[:1], len(take(join[1:])))})
	case len(join) > 1:
		plan.Join = join
	}
	return plan
}

// oneByOne returns a stage for each track.
func oneByOne(tracks []int) [][]int { return slices.Collect(slices.Chunk(tracks, 1)) }
