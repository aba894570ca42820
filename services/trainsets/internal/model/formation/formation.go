// Package formation plans the shunting that puts a train's cars in order of their groups: the five
// methods compared by Skovron, Radzhapova and Moskvitina, and a search for the quickest plan.
package formation

import (
	"context"
	"errors"
	"fmt"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

// Method is a way to plan. The values are those of hirka.trainsets.v1.FormationMethod.
type Method int

// The methods. Fastest is Optimal, but names a method of the paper if that is as quick.
const (
	Fastest Method = iota
	Combinatorial
	Distributive
	UniformGrowth
	Stepped
	DoubleStepped
	Optimal
)

func (m Method) String() string {
	return [...]string{"fastest", "combinatorial", "distributive", "uniform_growth", "stepped", "double_stepped", "optimal"}[m]
}

// Outcome is a method's plan, which has been replayed, or its refusal.
type Outcome struct {
	Method Method
	Plan   shunt.Plan
	Record shunt.Record
	// Proof says which plans the search showed to be no quicker.
	Proof Proof
	// Refusal is why the method has no plan: a [fault.ImpossibleError].
	Refusal error
	// shortM is the length that the yard lacks for Plan, if that is the refusal.
	shortM float64
}

// Proof is a set of plans, of which none is quicker than the one in hand.
type Proof int

// The proofs, from the weakest.
const (
	Unproven Proof = iota
	AmongRotations
	// AmongAll covers every plan that [shunt.Replay] accepts.
	AmongAll
)

// tie is the difference in minutes under which two plans are equally quick.
const tie = 1e-9

// Plan forms a train of at least one car on at least two tracks. A refusal is returned as the error.
func Plan(ctx context.Context, yard shunt.Yard, train shunt.Train, method Method) (Outcome, error) {
	if method != Fastest && method != Optimal {
		o, err := byPaper(yard, train, method)
		return o, errors.Join(err, o.Refusal)
	}
	all, err := PlanAll(ctx, yard, train)
	if err != nil {
		return Outcome{}, err
	}
	best := all[len(all)-1]
	if paper := quickest(all[:len(all)-1]); method == Fastest && paper.Refusal == nil && paper.Record.Minutes <= best.Record.Minutes+tie {
		paper.Proof = best.Proof
		return paper, nil
	}
	return best, best.Refusal
}

// PlanAll returns the outcome of every method, from Combinatorial to Optimal.
func PlanAll(ctx context.Context, yard shunt.Yard, train shunt.Train) ([]Outcome, error) {
	var all []Outcome
	for method := Combinatorial; method < Optimal; method++ {
		o, err := byPaper(yard, train, method)
		if err = errors.Join(err, ctx.Err()); err != nil {
			return nil, err
		}
		all = append(all, o)
	}
	found, err := bySearch(ctx, yard, train)
	if err != nil {
		return nil, err
	}
	best := quickest(append([]Outcome{found}, all...))
	best.Method, best.Proof = Optimal, found.Proof
	if best.Refusal != nil {
		best.Refusal = noPlanFits(yard, train, best)
	}
	return append(all, best), nil
}

// quickest returns the first of the quickest plans or, if there is none, of those that lack the least length.
func quickest(outcomes []Outcome) Outcome {
	best := outcomes[0]
	for _, o := range outcomes[1:] {
		switch {
		case o.Refusal == nil && (best.Refusal != nil || o.Record.Minutes < best.Record.Minutes-tie):
			best = o
		case o.shortM > 0 && o.shortM < best.shortM:
			best = o
		}
	}
	return best
}

// byPaper numbers the groups as the paper does. It numbers them backward if the other end must
// lead, or if only that fits the yard.
func byPaper(yard shunt.Yard, train shunt.Train, method Method) (Outcome, error) {
	groups := train.GroupCount()
	if groups > capacity(method, yard.Tracks) {
		return Outcome{Method: method, Refusal: tooFewTracks(method, yard.Tracks, groups)}, nil
	}
	if train.Standing != nil {
		return afterGathering(yard, train, func(yard shunt.Yard, train shunt.Train) (Outcome, error) {
			return byPaper(yard, train, method)
		})
	}
	r := recipes[method](yard, groups)
	var tried []Outcome
	for _, backward := range []bool{false, true} {
		if lastLeads := r.lastLeads != backward; train.Leading != shunt.EitherEnd && lastLeads != (train.Leading == shunt.LastGroup) {
			continue
		}
		o, err := settle(yard, train, method, r.follow(yard, train, func(car int) int {
			if backward {
				return groups - 1 - train.Groups[car]
			}
			return train.Groups[car]
		}))
		if err != nil || o.Refusal == nil {
			return o, err
		}
		tried = append(tried, o)
	}
	return quickest(tried), nil
}

// settle puts a draft on the yard's tracks, and has it replayed. A plan that fails its replay is a
// defect of the planner, and comes back as an error.
func settle(yard shunt.Yard, train shunt.Train, method Method, draft shunt.Plan) (Outcome, error) {
	o := Outcome{Method: method, Plan: draft}
	if yard.TrackM != nil || yard.LeadM > 0 {
		needs, err := measure(yard, train, draft)
		if err != nil {
			return o, fmt.Errorf("the %s plan is wrong: %w", method, err)
		}
		o.Plan = renumber(draft, needs.tracks)
		o.shortM = needs.shortM()
		if o.shortM > 0 {
			o.Refusal = reason.ContextPlanDoesNotFit.Refuse(method.String(), needs.shortages())
			return o, nil
		}
	}
	var err error
	if o.Record, err = shunt.Replay(yard, train, o.Plan); err != nil {
		return o, fmt.Errorf("the %s plan is wrong: %w", method, err)
	}
	return o, nil
}
