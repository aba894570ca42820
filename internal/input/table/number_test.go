package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/testkit/seeded"
)

// numbers reads the column x of a table, whose heading is heading, as the field with a name.
func numbers(name, text string, o Options) ([]float64, error) {
	layout := Layout{Fields: []Field{{Name: name, Kind: Number, Required: true}, {Name: "other", Kind: Number}}}
	t, err := Read("t.csv", []byte(text), layout, o, limits.Default())
	if err != nil {
		return nil, err
	}
	values := make([]float64, t.Len())
	for row := range values {
		if values[row], err = t.Number(row, 0); err != nil {
			return nil, err
		}
	}
	return values, nil
}

func TestNumbers(t *testing.T) {
	for _, c := range []struct {
		field, text string
		options     Options
		want        []float64
		refusal     string
	}{
		{field: "x", text: "x;n\n1,5;a\n1 234,5;a\n1.234,5;a\n1'234.5;a\n−2;a\n1,5E+03;a\n,5;a", want: []float64{1.5, 1234.5, 1234.5, 1234.5, -2, 1500, 0.5}},
		{field: "x", text: "x\tn\n1,250\ta\n1,234,567\ta", want: []float64{1250, 1234567}},
		{field: "x", text: "x\tn\n1,250\ta\n0,125\ta", want: []float64{1.25, 0.125}},
		{field: "x", text: "x;other\n1.250;0,5", want: []float64{1250}},
		{field: "x", text: "x;n\n1,250;a", want: []float64{1.25}},
		{field: "x", text: "x,n\n1.250,a\n\"1,250\",a", want: []float64{1.25, 1250}},
		{field: "x", text: "x;n\n1.250;a", options: Options{Decimal: Comma}, want: []float64{1250}},
		{field: "x", text: "x;n\n1.250;a", refusal: `t.csv row 2, "x": "1.250" could be 1.25 or 1250; give --decimal`},
		{field: "x", text: "x;n\n1,250;a\n1.5;a\n1,5;a", refusal: "--decimal"},
		{field: "x", text: "x;n\n12 0;a", refusal: `t.csv row 2, "x": "12 0" is not a number`},
		{field: "x", text: "x;n\n1;a\n1,23,4;a", refusal: "not a number"},
		{field: "x", text: "x;n\n1;a\nNaN;a", refusal: "not a number"},
		{field: "x", text: "x;n\n1;a\n1e999;a", refusal: "not a number"},
		{field: "x", text: "x;n\n5%;a", refusal: "cannot be converted"},
		{field: "x", text: "x;n\n#DIV/0!;a", refusal: "holds the error #DIV/0!"},
		{field: "x", text: "n,x\na,1\nb,1,5", refusal: "row 3: there are 3 values under 2 headings"},
		{field: "mass_t", text: "Mass (kg);n\n84500;a\n22 t;a", want: []float64{84.5, 22}},
		{field: "mass_t", text: "mass;n\nкг;\n84500;a", want: []float64{84.5}},
		{field: "mass_t", text: "mass;n\n5 km;a", refusal: "cannot be converted to mass_t"},
		{field: "cycle_min", text: "cycle, h;n\n1,5;a", want: []float64{90}},
		{field: "empty_share", text: "empty share, %;n\n1,1;a\n7%;a", want: []float64{0.011, 0.07}},
		{field: "cars_per_month", text: "cars per year;n\n120;a", want: []float64{10}},
		{field: "cars_per_month", text: "Вантаж, т;n\n120;a", refusal: "is in t, which cannot be converted"},
		{field: "cars_per_month", text: "тис. вагонів;n\n120;a", want: []float64{120_000}},
	} {
		got, err := numbers(c.field, c.text, c.options)
		if !slices.Equal(got, c.want) || c.refusal != "" && !strings.Contains(fmt.Sprint(err), c.refusal) {
			t.Errorf("%q: got %v, %v; want %v %s", c.text, got, err, c.want, c.refusal)
		}
	}
}

// With its decimal mark given, a number is read exactly however its thousands are grouped.
func TestAnySpellingOfANumberIsReadBack(t *testing.T) {
	seeded.Check(t, func(t *rapid.T) {
		whole := strconv.Itoa(rapid.IntRange(0, 1e9).Draw(t, "whole"))
		fraction := rapid.StringMatching(`[0-9]{0,5}`).Draw(t, "fraction")
		want, _ := strconv.ParseFloat(whole+"."+fraction, 64)
		mark := rapid.SampledFrom([]DecimalMark{Point, Comma}).Draw(t, "mark")
		group := rapid.SampledFrom([]string{"", " ", "\u00a0", "\u202f", "'", string(mark.other())}).Draw(t, "group")
		for i := len(whole) - 3; i > 0; i -= 3 {
			whole = whole[:i] + group + whole[i:]
		}
		text := strings.TrimSuffix(whole+string(mark)+fraction, string(mark))
		if got, err := numbers("x", "x;n\n"+text+";a", Options{Decimal: mark}); err != nil || got[0] != want {
			t.Fatalf("%q: got %v, %v; want %v", text, got, err, want)
		}
	})
}
