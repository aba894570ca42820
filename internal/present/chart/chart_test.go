package chart

import (
	"bytes"
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/present/lang"
)

const hostile = `</text><script>&"`

// texts returns the words of a chart, and fails unless it is well-formed and finite.
func texts(t *testing.T, c Chart) []string {
	t.Helper()
	svg, err := SVG(c, lang.English)
	if err != nil {
		t.Fatal(err)
	}
	var parsed struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(svg, &parsed); err != nil || bytes.Contains(svg, []byte("NaN")) || bytes.Contains(svg, []byte("Inf")) {
		t.Fatalf("%v in %s", err, svg)
	}
	return parsed.Texts
}

func TestUsersTextStaysText(t *testing.T) {
	for _, c := range []Chart{
		XY{Series: []Series{{X: []float64{0, 1}, Y: []float64{1, 2}}}, Zones: []Zone{{hostile, 0, 1}}},
		Bars{Rows: []string{hostile}, Parts: []Part{{Values: []float64{3}}}},
		Spans{Rows: []string{"1"}, Kinds: []Key{{}}, Spans: []Span{{To: 5, Label: hostile}}},
	} {
		if got := texts(t, c); !slices.Contains(got, hostile) {
			t.Errorf("%T shows %q", c, got)
		}
	}
}

func TestEmptyAndFlatDataStillDraw(t *testing.T) {
	flat := Series{Style: Columns, X: []float64{3}, Y: []float64{0}}
	for _, c := range []Chart{XY{XLabel: "x"}, XY{XLabel: "x", Series: []Series{flat, {}}}, Bars{XLabel: "x"}, Spans{XLabel: "x", Rows: []string{"a"}}} {
		if got := texts(t, c); !slices.Contains(got, "x") {
			t.Errorf("%+v shows %q", c, got)
		}
	}
}

func TestCurveWithNaNIsRefused(t *testing.T) {
	if _, err := SVG(XY{Series: []Series{{Name: "speed", X: []float64{0}, Y: []float64{math.NaN()}}}}, lang.English); err == nil || !strings.Contains(err.Error(), "speed") {
		t.Errorf("error %v", err)
	}
}

func TestTicksAreRound(t *testing.T) {
	for want, c := range map[string]struct{ low, high, leastStep float64 }{
		"0.0 0.1 0.2 0.3 0.4 0.5 0.6": {0, 0.6, 0},
		"-200 0 200 400 600 800":      {-230, 950, 0},
		"0 1 2":                       {-0.4, 2.4, 1},
	} {
		var labels []string
		for _, tick := range (roundTicks{leastStep: c.leastStep}).Ticks(c.low, c.high) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("ticks %s, want %s", got, want)
		}
	}
}
