package track

import (
	"slices"
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/near"
)

func TestAVerticalCurveJoinsItsGradesSmoothly(t *testing.T) {
	p := NewProfile([]Slope{{LengthM: 100, GradePermille: -10}}, []Slope{{LengthM: 40, GradePermille: 45}, {LengthM: 4, GradePermille: 5}, {LengthM: 50}}, 350)
	// A curve of radius R between grades that differ by d passes R·d²/8 below their meeting.
	for x, want := range map[float64]float64{-200: -2, -50: -0.5, 0: -350 * 0.055 * 0.055 / 8, 20: -0.9, 500: -1.82} {
		if got := p.Height(x); !near.Equal(got, want, 1e-12) {
			t.Errorf("the height at %g m is %g, want %g", x, got, want)
		}
	}
	const step = 0.01
	for x := -30.0; x < 60-step/2; x += step {
		_, grade := p.At(x + step/2)
		if slope := 1000 * (p.Height(x) - p.Height(x+step)) / step; !near.Equal(slope, grade, 0.02) {
			t.Fatalf("the grade at %g m is %g, but the rail falls by %g", x, grade, slope)
		}
	}
}

func connect(t *testing.T, l *Layout, err error) *Crest {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	c := &Crest{Approach: []Slope{{LengthM: 100, GradePermille: -10}}, Descent: []Slope{{LengthM: 40, GradePermille: 45}}}
	if err := c.Connect(l, Geometry{VerticalRadiusM: 350, DesignPointM: 50}); err != nil {
		t.Fatal(err)
	}
	return c
}

var points = Element{Slope: Slope{LengthM: 10, Switches: 1}}

func TestASymmetricYardHalvesItsTracksAtEachSwitch(t *testing.T) {
	l, err := Symmetric([]Element{points, points, points, {Slope: Slope{LengthM: 30}, OuterCurveDeg: 20}, {Slope: Slope{LengthM: 500}}}, 5)
	c := connect(t, l, err)
	var switches, curves []float64
	for _, r := range c.Routes {
		switches, curves = append(switches, float64(len(r.Switches))), append(curves, r.Parts[4].CurveDeg)
	}
	if !slices.Equal(l.Tracks(), []string{"1", "2", "3", "4", "5"}) || !slices.Equal(switches, []float64{3, 3, 2, 2, 2}) || !slices.Equal(curves, []float64{20, 10, 0, 10, 20}) {
		t.Errorf("tracks %v pass %v switches and %v degrees", l.Tracks(), switches, curves)
	}
	for other, want := range []float64{600, 70, 60, 50, 50} {
		if got := c.Routes[0].SharedM(c.Routes[other]); got != want {
			t.Errorf("track 1 shares %g m with track %d, want %g", got, other+1, want)
		}
	}
}

func TestAnExplicitLayoutGivesEachRouteItsOwnProfile(t *testing.T) {
	first := points
	first.Name = "points"
	l, err := Explicit([]Element{
		first, {Slope: Slope{LengthM: 20, GradePermille: 10}, Retarders: 2, Retarder: Retarder{EnergyHeightM: 1}}, {Name: "left", Slope: Slope{LengthM: 300}},
		{Name: "right", After: "points", Slope: Slope{LengthM: 200, GradePermille: 1}},
	})
	c := connect(t, l, err)
	left, right := c.Routes[0], c.Routes[1]
	if !near.Equal(left.HeightM(), 2, 1e-9) || !near.Equal(right.HeightM(), 1.85, 1e-9) {
		t.Errorf("the heights are %g and %g m", left.HeightM(), right.HeightM())
	}
	if p := left.Positions[0]; p.Name != "I" || p.CapacityM != 2 || p.FromM != 50 || len(right.Positions) != 0 {
		t.Errorf("the positions are %+v and %+v", left.Positions, right.Positions)
	}
}
