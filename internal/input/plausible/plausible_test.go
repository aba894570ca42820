package plausible

import (
	"slices"
	"testing"

	quarryv1 "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

func TestSlipsOfUnitsAreNamedAndRealFiguresPass(t *testing.T) {
	car := func(massT, lengthM float64, axles int32) []*typev1.Warning {
		return Cars(&typev1.Train{Cars: []*typev1.Car{{GrossMassT: massT, LengthM: lengthM, Axles: axles}}})
	}
	plan := func(payloadT, tonnes, lengthM float64) []*typev1.Warning {
		return Plan(&quarryv1.PlanQuarryRequest{
			Consist: &quarryv1.Consist{Cars: 10, PayloadT: &payloadT},
			Loading: []*quarryv1.Front{{Name: "Ore", TonnesPerYear: &tonnes}},
			Routes:  []*quarryv1.Route{{LengthM: &lengthM}},
		})
	}
	for name, c := range map[string]struct {
		got  []*typev1.Warning
		want string
	}{
		"an unknown car":           {car(0, 0, 0), ""},
		"an American ore car":      {car(143, 16, 4), ""},
		"a transporter":            {car(600, 60, 28), ""},
		"a car of 80 kg":           {car(0.08, 14, 4), "light_cars"},
		"a cut's mass for a car":   {car(260, 14, 4), "heavy_cars"},
		"feet for metres":          {car(80, 55, 4), "car_length"},
		"a usual pit":              {plan(1050, 4e6, 6000), ""},
		"a payload in kilograms":   {plan(840_000, 4e6, 6000), "payload"},
		"a car's payload":          {plan(105, 4e6, 6000), "payload"},
		"thousands of tonnes":      {plan(1050, 4000, 6000), "volume"},
		"kilometres for metres":    {plan(1050, 4e6, 6), "route"},
		"half the trains transit":  {Traffic(25, 50), ""},
		"daily flows as a month's": {Traffic(2, 50), "flows"},
		"a year's flows":           {Traffic(600, 50), "flows"},
	} {
		var got, want []string
		for _, w := range c.got {
			got = append(got, w.GetMessageId())
		}
		if c.want != "" {
			want = []string{"IMPLAUSIBLE." + c.want}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}
