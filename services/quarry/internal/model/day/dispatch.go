package day

import (
	"math"
	"slices"
)

// strayWeight is how many minutes behind its plan a flow may fall to save a minute of empty running
// that the plan does not have. Much less wastes consists on such runs; much more leaves flows short.
const strayWeight = 8

// orders is what a dispatcher knows of a railway. Every run shares it.
type orders struct {
	*Railway
	// options has the flows that a consist can take up from each unloading front.
	options [][]option
	// pools has the groups of flows between which no empty consist can pass.
	pools []pool
}

type option struct {
	flow     int
	empty    Path
	emptyMin float64
	// strayMin is how much the empty trip differs from the flow's own, if the plan does not have it.
	strayMin float64
}

type pool struct {
	flows   []int
	trips   int
	workMin float64
}

func newOrders(r *Railway) *orders {
	o := &orders{Railway: r, options: make([][]option, len(r.Resources))}
	planned := map[Ends]bool{}
	unloads := make([]bool, len(r.Resources))
	ownMin := make([]float64, len(r.Flows))
	for i, f := range r.Flows {
		planned[Ends{f.Unloading, f.Loading}] = true
		unloads[f.Unloading] = true
		ownMin[i] = r.wayBack(f).Min()
	}
	for from := range unloads {
		if !unloads[from] {
			continue
		}
		for i, f := range r.Flows {
			ends := Ends{from, f.Loading}
			if empty, ok := r.Empty[ends]; ok {
				next := option{flow: i, empty: empty, emptyMin: empty.Min()}
				if !planned[ends] {
					next.strayMin = math.Abs(next.emptyMin - ownMin[i])
				}
				o.options[from] = append(o.options[from], next)
			}
		}
	}
	o.keepReturnable()
	return o
}

// keepReturnable groups the flows into pools, and drops each option that leads out of its pool:
// a consist that took it could never come back.
func (o *orders) keepReturnable() {
	ahead := make([][]int, len(o.Resources))
	behind := make([][]int, len(o.Resources))
	for from, options := range o.options {
		for _, next := range options {
			to := o.Flows[next.flow].Unloading
			ahead[from] = append(ahead[from], to)
			behind[to] = append(behind[to], from)
		}
	}
	poolOf := slices.Repeat([]int{-1}, len(o.Resources)) // by unloading front
	for i, f := range o.Flows {
		if poolOf[f.Unloading] < 0 {
			there := reachable(ahead, f.Unloading)
			back := reachable(behind, f.Unloading)
			for front := range poolOf {
				if there[front] && back[front] {
					poolOf[front] = len(o.pools)
				}
			}
			o.pools = append(o.pools, pool{})
		}
		p := &o.pools[poolOf[f.Unloading]]
		p.flows = append(p.flows, i)
		p.trips += f.Trips
		p.workMin += float64(f.Trips) * o.freeCycleMin(f)
	}
	for from := range o.options {
		o.options[from] = slices.DeleteFunc(
			o.options[from],
			func(next option) bool { return poolOf[o.Flows[next.flow].Unloading] != poolOf[from] },
		)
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

// dispatcher gives consists their trips in one run.
type dispatcher struct {
	orders *orders
	// sent counts each flow's trips that have been unloaded today or are under way.
	sent []int
	// bound counts the consists that each loading front has yet to load.
	bound []int
}

func newDispatcher(o *orders) dispatcher {
	return dispatcher{orders: o, sent: make([]int, len(o.Flows)), bound: make([]int, len(o.Resources))}
}

func (d *dispatcher) startDay(consists []consist) {
	clear(d.sent)
	for i := range consists {
		d.sent[consists[i].flow]++
	}
}

// doneShare returns how much of a flow's day has been sent.
func (d *dispatcher) doneShare(flow int) float64 {
	return float64(d.sent[flow]) / float64(d.orders.Flows[flow].Trips)
}

func (d *dispatcher) send(flow int) {
	d.sent[flow]++
	d.bound[d.orders.Flows[flow].Loading]++
}

// next gives a trip to a consist that has been unloaded at a front: that of the flow furthest behind
// its plan, allowing for a queue at the loading front and for an empty trip that the plan does not
// have. Flows that have had all their trips come after those that have not.
func (d *dispatcher) next(unloading int) (flow int, empty Path) {
	const afterAll = 1e9
	dayMin := d.orders.Shifts.DayWorkMin()
	best := math.Inf(1)
	for _, o := range d.orders.options[unloading] {
		loading := d.orders.Flows[o.flow].Loading
		front := &d.orders.Resources[loading].Front
		queueMin := max(0, float64(d.bound[loading]/front.Channels)*front.CycleMin()-o.emptyMin)
		done := d.doneShare(o.flow)
		score := done*dayMin + strayWeight*o.strayMin + queueMin
		if done >= 1 {
			score += afterAll
		}
		if score < best {
			best, flow, empty = score, o.flow, o.empty
		}
	}
	d.send(flow)
	return flow, empty
}

type start struct {
	flow  int
	atMin float64
}

// starts shares a fleet between the pools by their work, and sends each pool's consists off the
// sidings evenly over one cycle.
func (d *dispatcher) starts(consists int) []start {
	pools := d.orders.pools
	shares := make([]int, len(pools))
	for range consists {
		neediest := 0
		for i, p := range pools {
			if p.workMin*float64(shares[neediest]) > pools[neediest].workMin*float64(shares[i]) {
				neediest = i
			}
		}
		shares[neediest]++
	}
	var starts []start
	for i, p := range pools {
		for k := range shares[i] {
			flow := p.flows[0]
			for _, other := range p.flows {
				if d.doneShare(other) < d.doneShare(flow) {
					flow = other
				}
			}
			d.send(flow)
			starts = append(starts, start{flow, p.workMin / float64(p.trips) * float64(k) / float64(shares[i])})
		}
	}
	return starts
}
