package trainsets

import (
	"context"
	"time"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/formation"
	"github.com/hirka-rail/hirka/services/trainsets/internal/model/shunt"
)

type formationServer struct {
	trainsetsv1.UnimplementedFormationServiceServer
	limits limits.Set
}

func (s *formationServer) PlanFormation(
	ctx context.Context,
	req *trainsetsv1.PlanFormationRequest,
) (*trainsetsv1.PlanFormationResponse, error) {
	if _, err := time.Parse(time.DateOnly, req.GetDate()); err != nil && req.GetDate() != "" {
		return nil, fault.Invalid("date", "%q is not a date; write it as year-month-day, such as 2026-03-14", req.GetDate())
	}
	yard, err := s.plannedYard(req)
	if err != nil {
		return nil, err
	}
	standing, err := s.standingOf(req, yard)
	if err != nil {
		return nil, err
	}
	consists, err := s.consistsOf(ctx, req, 1, standing)
	if err != nil {
		return nil, err
	}
	c := consists[0]
	outcome, err := formation.Plan(ctx, yard, c.Train, methods.Model(req.GetMethod()))
	if err != nil {
		return nil, err
	}
	res := planMessage(yard, outcome)
	res.Train, res.Order, res.Chains = c.named, c.order, int32(formation.Chains(c.Train))
	res.Date = req.GetDate()
	res.TracksBefore = occupiedTracks(c.Standing)
	res.Warnings = consistWarnings(req, consists, standing)
	if len(req.GetTrains()) > 1 && req.GetTrainNumber() == "" {
		res.Warnings = append(res.Warnings, rpc.Warning(reason.FirstTrainOnly.With(len(req.GetTrains()), c.named.GetTrainNumber())))
	}
	req.Device = res.GetDevice()
	req.Tracks = new(res.GetTracks())
	req.Geometry = res.GetGeometry()
	req.CarLengthM = new(carLengthOf(req))
	res.Resolved = wire.Resolved(req)
	return res, nil
}

func planMessage(yard shunt.Yard, o formation.Outcome) *trainsetsv1.PlanFormationResponse {
	res := &trainsetsv1.PlanFormationResponse{
		CarsHumped:     int32(o.Plan.CarsHumped()),
		DurationMin:    o.Record.Minutes,
		JoinTracks:     wire.Int32s(o.Plan.Join),
		JoinMoves:      wire.Each(o.Record.JoinMoves, moveMessage),
		FormedCars:     wire.Int32s(o.Record.Order),
		FinalTrack:     int32(o.Record.Track),
		EndsOnLead:     yard.JoinOnLead && len(o.Plan.Join) > 0,
		LeadingEnd:     leadingEnds.Proto(o.Record.Leading),
		Method:         methods.Proto(o.Method),
		ProvenOptimal:  o.Proof >= formation.AmongRotations,
		ProvenAmongAll: o.Proof == formation.AmongAll,
		LeadLengthM:    yard.LeadM,
		Device:         devices.Proto(yard.Device),
		Tracks:         int32(yard.Tracks),
		LeadPeakM:      thousandths(o.Record.LeadPeakM),
		Geometry:       geometryMessage(yard.Geometry),
	}
	for i, stage := range o.Plan.Stages {
		res.Stages = append(res.Stages, stageMessage(stage, o.Record.Stages[i]))
	}
	for track, peakM := range o.Record.PeakM {
		use := &trainsetsv1.TrackUse{Track: int32(track), Name: yard.Name(track), PeakM: thousandths(peakM)}
		if yard.TrackM != nil {
			use.LengthM = yard.TrackM[track]
		}
		res.TrackUses = append(res.TrackUses, use)
	}
	return res
}

func stageMessage(stage shunt.Stage, record shunt.StageRecord) *trainsetsv1.FormationStage {
	return &trainsetsv1.FormationStage{
		FromTracks: wire.Int32s(stage.From), ToTracks: wire.Int32s(stage.To), Cars: wire.Int32s(record.Cars),
		DurationMin: shunt.Minutes(record.Moves), Moves: wire.Each(record.Moves, moveMessage),
		TracksAfter: occupiedTracks(record.After),
	}
}

func occupiedTracks(byTrack [][]int) (tracks []*trainsetsv1.TrackCars) {
	for track, cars := range byTrack {
		if len(cars) > 0 {
			tracks = append(tracks, &trainsetsv1.TrackCars{Track: int32(track), Cars: wire.Int32s(cars)})
		}
	}
	return tracks
}

func moveMessage(move shunt.Move) *trainsetsv1.ShuntingMove {
	m := &trainsetsv1.ShuntingMove{
		Kind: moveKinds.Proto(move.Kind), Cars: int32(move.Cars), DistanceM: thousandths(move.DistanceM), DurationMin: move.Minutes,
	}
	if move.Track >= 0 {
		m.Track = new(int32(move.Track))
	}
	return m
}
