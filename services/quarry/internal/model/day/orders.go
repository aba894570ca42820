package day

import (
	"math"
	"slices"
)

// orders is what a dispatcher knows of a railway. Every run shares it.
type orders struct {
	*Railway
	// options has the flows that a consist can take up, by its stock and then by its unloading front.
	options [][][]option
	// pools has the groups of flows between which no empty consist can pass.
	pools []pool
	// blasts is by resource, in working time.
	blasts [][]*Blast
	// troubled says that the railway has breakdowns or blasts.
	troubled bool
}

type option struct {
	flow     int
	empty    Path
	emptyMin float64
	// strayMin is how much the empty trip differs from the flow's own, if the plan does not have it.
	strayMin float64
}

type pool struct {
	stock   int
	flows   []int
	trips   int
	workMin float64
}

func newOrders(r *Railway) *orders {
	o := &orders{
		Railway:  r,
		blasts:   r.workingBlasts(),
		troubled: r.Excavators.BetweenMin > 0 || r.Consists.BetweenMin > 0 || len(r.Blasts) > 0,
	}
	for stock := range r.Stocks {
		o.options = append(o.options, r.optionsOf(stock))
		o.keepReturnable(stock)
	}
	return o
}

// optionsOf returns the flows that a stock's consists can take up from each unloading front.
func (r *Railway) optionsOf(stock int) [][]option {
	planned := map[Ends]bool{}
	unloads := make([]bool, len(r.Resources))
	ownMin := make([]float64, len(r.Flows))
	for i, f := range r.Flows {
		if f.Stock == stock {
			planned[Ends{f.Unloading, f.Loading}] = true
			unloads[f.Unloading] = true
			ownMin[i] = r.wayBack(f).Min()
		}
	}
	options := make([][]option, len(r.Resources))
	for from := range unloads {
		if !unloads[from] {
			continue
		}
		for i, f := range r.Flows {
			ends := Ends{from, f.Loading}
			if empty, ok := r.Empty[ends]; ok && f.Stock == stock {
				next := option{flow: i, empty: empty, emptyMin: empty.Min()}
				if !planned[ends] {
					next.strayMin = math.Abs(next.emptyMin - ownMin[i])
				}
				options[from] = append(options[from], next)
			}
		}
	}
	return options
}

// keepReturnable groups a stock's flows into pools, and drops each option that leads out of its pool:
// a consist that took it could never come back.
func (o *orders) keepReturnable(stock int) {
	options := o.options[stock]
	ahead := make([][]int, len(o.Resources))
	behind := make([][]int, len(o.Resources))
	for from := range options {
		for _, next := range options[from] {
			to := o.Flows[next.flow].Unloading
			ahead[from] = append(ahead[from], to)
			behind[to] = append(behind[to], from)
		}
	}
	poolOf := slices.Repeat([]int{-1}, len(o.Resources)) // by unloading front
	for i, f := range o.Flows {
		if f.Stock != stock {
			continue
		}
		if poolOf[f.Unloading] < 0 {
			there := reachable(ahead, f.Unloading)
			back := reachable(behind, f.Unloading)
			for front := range poolOf {
				if there[front] && back[front] {
					poolOf[front] = len(o.pools)
				}
			}
			o.pools = append(o.pools, pool{stock: stock})
		}
		p := &o.pools[poolOf[f.Unloading]]
		p.flows = append(p.flows, i)
		p.trips += f.Trips
		p.workMin += float64(f.Trips) * o.freeCycleMin(f)
	}
	for from := range options {
		options[from] = slices.DeleteFunc(options[from], func(next option) bool {
			return poolOf[o.Flows[next.flow].Unloading] != poolOf[from]
		})
	}
}

func reachable(links [][]int, origin int) []bool {
	seen := make([]bool, len(links))
	seen[origin] = true
	for queue := []int{origin}; len(queue) > 0; queue = queue[1:] {
		for _, to := range links[queue[0]] {
			if !seen[to] {
				seen[to], queue = true, append(queue, to)
			}
		}
	}
	return seen
}

// shareOut divides a fleet between the pools. Each consist in turn goes where the others have most to do.
func (o *orders) shareOut(consists int) []int {
	needs := make([]float64, len(o.pools))
	for i, p := range o.pools {
		needs[i] = p.workMin * (o.availableMin(0) / o.availableMin(p.stock))
	}
	shares := make([]int, len(o.pools))
	for range consists {
		neediest := 0
		for i, need := range needs {
			if need*float64(shares[neediest]) > needs[neediest]*float64(shares[i]) {
				neediest = i
			}
		}
		shares[neediest]++
	}
	return shares
}
