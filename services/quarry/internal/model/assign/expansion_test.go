package assign

import (
	"math"
	"slices"
)

// forbidden is the cost of a pair with no route. It is far above any total in these tests.
const forbidden = 1e9

// byExpansion solves a problem as the paper does: a row for each trip, a column for each place at an
// unloading front, and the Hungarian method. Spare places get rows that cost nothing.
func byExpansion(p Problem) (totalMin float64, feasible bool) {
	cycles := make([][]float64, len(p.Loading))
	for i := range cycles {
		cycles[i] = slices.Repeat([]float64{forbidden}, len(p.Unloading))
	}
	for _, r := range p.Routes {
		if p.Unloading[r.Unloading].Cargo.Takes(p.Loading[r.Loading].Cargo) {
			cycles[r.Loading][r.Unloading] = r.CycleMin
		}
	}
	var columns []int
	for j, f := range p.Unloading {
		columns = append(columns, slices.Repeat([]int{j}, f.Trips)...)
	}
	var cost [][]float64
	for i, f := range p.Loading {
		for range f.Trips {
			row := make([]float64, len(columns))
			for c, j := range columns {
				row[c] = cycles[i][j]
			}
			cost = append(cost, row)
		}
	}
	if len(cost) > len(columns) {
		return 0, false
	}
	for len(cost) < len(columns) {
		cost = append(cost, make([]float64, len(columns)))
	}
	for column, row := range hungarian(cost) {
		totalMin += cost[row][column]
	}
	return totalMin, totalMin < forbidden
}

// hungarian returns the row of each column in the cheapest assignment of a square matrix. It adds one
// row at a time along a shortest augmenting path, in O(N³), and ends a search at a free column as
// soon as one ties for nearest.
func hungarian(cost [][]float64) []int {
	n := len(cost)
	rowOf := slices.Repeat([]int{-1}, n+1) // column n holds the row being added
	u, v := make([]float64, n), make([]float64, n+1)
	slack, before, seen := make([]float64, n), make([]int, n), make([]bool, n+1)
	for row := range n {
		clear(seen)
		for j := range slack {
			slack[j] = math.Inf(1)
		}
		column := n
		for rowOf[n] = row; rowOf[column] >= 0; {
			seen[column] = true
			i, least, next := rowOf[column], math.Inf(1), 0
			for j, c := range cost[i] {
				if seen[j] {
					continue
				}
				if reduced := c - u[i] - v[j]; reduced < slack[j] {
					slack[j], before[j] = reduced, column
				}
				if slack[j] < least || slack[j] == least && rowOf[j] < 0 {
					least, next = slack[j], j
				}
			}
			shift(least, rowOf, seen, u, v, slack)
			column = next
		}
		for ; column != n; column = before[column] {
			rowOf[column] = rowOf[before[column]]
		}
	}
	return rowOf[:n]
}

func shift(by float64, rowOf []int, seen []bool, u, v, slack []float64) {
	if by == 0 {
		return
	}
	for j, inTree := range seen {
		if inTree {
			u[rowOf[j]] += by
			v[j] -= by
		} else {
			slack[j] -= by
		}
	}
}
