package tms

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc/wire"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

const (
	// maxMarks bounds the marks on a car, and maxTrainMarks those that an event can hold.
	maxMarks      = 12
	maxTrainMarks = 4000
)

// car is a car as a message lists it.
type car struct {
	*typev1.Car
	// position is 0 if the message gives none.
	position, line int
	marks          []string
}

func (c *car) mark(text string) {
	if text != "" && len(c.marks) < maxMarks && !slices.Contains(c.marks, text) {
		c.marks = append(c.marks, fmt.Sprintf("%.200s", text))
	}
}

type consist []*car

func (cars consist) plain() []*typev1.Car {
	return wire.Each(cars, func(c *car) *typev1.Car { return c.Car })
}

// sort puts the cars in the order of their positions. If none has one, they stay as listed.
func (cars consist) sort(m *Message) error {
	slices.SortStableFunc(cars, func(a, b *car) int { return cmp.Compare(a.position, b.position) })
	first, last := cars[0], cars[len(cars)-1]
	if last.position == 0 {
		return nil
	}
	if first.position == 0 {
		return errorAt(first.line, "this car has no position, and others have")
	}
	for i, c := range cars[1:] {
		if c.position == cars[i].position {
			return errorAt(c.line, "position %d is also that of the car in line %d", c.position, cars[i].line)
		}
	}
	if missing := last.position - first.position + 1 - len(cars); missing > 0 {
		m.warn(reason.PositionsMissing.With(first.position, last.position, missing))
	}
	return nil
}

// report makes the message's event a consist of the cars, in reverse if the last reaches the crest first.
func (cars consist) report(m *Message, reverse bool) {
	if reverse {
		slices.Reverse(cars)
	}
	report := &pb.Consist{Train: &typev1.Train{TrainNumber: m.Event.GetTrainNumber(), Cars: cars.plain()}}
	for i, c := range cars {
		c.Type = typeOf(c.GetNumber())
		for _, text := range c.marks[:min(len(c.marks), maxTrainMarks-len(report.GetMarks()))] {
			report.Marks = append(report.Marks, &pb.CarMark{Position: int32(i + 1), CarNumber: c.GetNumber(), Text: text})
		}
	}
	m.Event.Kind = &pb.Event_Consist{Consist: report}
	m.Warnings = append(m.Warnings, CheckNumbers(cars.plain())...)
}

// Totals adds up a consist.
func Totals(cars []*typev1.Car) *pb.ConsistTotals {
	t := &pb.ConsistTotals{Cars: int32(len(cars))}
	destinations := map[string]bool{}
	count := func(n *int32, holds bool) {
		if holds {
			*n++
		}
	}
	for _, c := range cars {
		t.GrossMassT += c.GetGrossMassT()
		t.LengthM += c.GetLengthM()
		t.Axles += c.GetAxles()
		count(&t.CarsWithoutDestination, c.GetDestination() == "")
		count(&t.Destinations, c.GetDestination() != "" && !destinations[c.GetDestination()])
		count(&t.DangerousCars, c.GetDangerous())
		count(&t.NoHumpCars, c.GetNoHump())
		count(&t.CareCars, c.GetHandleWithCare())
		destinations[c.GetDestination()] = true
	}
	t.GrossMassT, t.LengthM = thousandths(t.GetGrossMassT()), thousandths(t.GetLengthM())
	return t
}

// thousandths drops the binary dust from a sum of decimal figures.
func thousandths(x float64) float64 { return math.Round(x*1000) / 1000 }

// digest returns a short name for a text.
func digest(text string) string { return fmt.Sprintf("%.12x", sha256.Sum256([]byte(text))) }

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }
