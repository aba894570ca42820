package stock

import (
	"math"

	"github.com/hirka-rail/hirka/internal/model/car"
)

// Weather is the weather on the hump. A wind from 0° blows against the rolling cars.
type Weather struct {
	TemperatureC, WindMS, WindAngleDeg float64
}

var dragAngles = []float64{0, 10, 20, 30, 50, 70, 90}

// Drag returns the air's force on one car at a speed, in N/kN times tonnes:
//
//	17.8·Cx·S·Vr²/(273 + °C),    with Vr the speed relative to the wind.
//
// It is negative where a tailwind outruns the car.
func (w Weather) Drag(b *Body, leading bool, speedMS float64) float64 {
	sin, cos := math.Sincos(w.WindAngleDeg * math.Pi / 180)
	along, across := speedMS+w.WindMS*cos, math.Abs(w.WindMS*sin)
	cx := &b.Following
	if leading {
		cx = &b.Leading
	}
	angle := math.Atan2(across, math.Abs(along)) * 180 / math.Pi
	force := 17.8 * Interpolate(dragAngles, cx[:], angle) * b.AreaM2 * (along*along + across*across) / (273 + w.TemperatureC)
	// The table gives a little drag in a pure crosswind. Fading it over the last 5° keeps the force
	// from jumping as it changes sign.
	return math.Copysign(force*min(1, (90-angle)/5), along)
}

const (
	tablePerMS = 5
	tableSize  = 16*tablePerMS + 1
)

// Table is a figure at each speed up to 16 m/s.
type Table [tableSize]float64

// At interpolates at a speed that is not negative, and carries the last slope on beyond the table.
func (t *Table) At(speedMS float64) float64 {
	x := speedMS * tablePerMS
	i := min(uint(int(x)), tableSize-2)
	return t[i] + (t[i+1]-t[i])*(x-float64(int(i)))
}

// Add adds a multiple of another table.
func (t *Table) Add(other *Table, factor float64) {
	for i := range t {
		t[i] += factor * other[i]
	}
}

// Air is a fleet in one weather, with the drag of every body worked out.
type Air struct {
	Fleet   *Fleet
	Weather Weather

	leading, following [car.Types]Table
}

// NewAir tabulates [Weather.Drag].
func NewAir(f *Fleet, w Weather) *Air {
	a := &Air{Fleet: f, Weather: w}
	for t := car.Gondola; t < car.Types; t++ {
		for i := range tableSize {
			speed := float64(i) / tablePerMS
			a.leading[t][i], a.following[t][i] = w.Drag(&f.Bodies[t], true, speed), w.Drag(&f.Bodies[t], false, speed)
		}
	}
	return a
}

// Drag returns [Weather.Drag] for a type of car, at each speed.
func (a *Air) Drag(t car.Type, leading bool) *Table {
	if leading {
		return &a.leading[t]
	}
	return &a.following[t]
}
