package report

import (
	"math"
	"slices"
)

// Sum returns a cell for each of some parts and then one for their total, rounded so that the parts add up to the
// total as they are shown. What rounding leaves over goes to the parts with the largest remainders.
func Sum(decimals int, parts ...float64) []Cell {
	scale := math.Pow10(decimals)
	units, remainders := make([]float64, len(parts)), make([]float64, len(parts))
	var total, shown float64
	for i, part := range parts {
		units[i] = math.Floor(part * scale)
		remainders[i] = part*scale - units[i]
		total += part * scale
		shown += units[i]
	}
	total = math.Round(total)
	for range min(int(total-shown), len(parts)) {
		largest := slices.Index(remainders, slices.Max(remainders))
		units[largest]++
		remainders[largest] = -1
	}
	var cells []Cell
	for _, n := range units {
		cells = append(cells, Number(n/scale, decimals))
	}
	return append(cells, Number(total/scale, decimals).Strong())
}
