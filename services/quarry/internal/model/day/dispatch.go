package day

import "math"

// strayWeight is how many minutes behind its plan a flow may fall to save a minute of empty running
// that the plan does not have. Much less wastes consists on such runs; much more leaves flows short.
const strayWeight = 8

// Rule is how a dispatcher gives an unloaded consist its next trip.
type Rule int

// The rules.
const (
	ByShare Rule = iota
	LookAhead
)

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

// next gives a trip to a consist that has been unloaded.
func (e *engine) next(c *consist) (flow int, empty Path) {
	if e.rule == LookAhead {
		flow, empty = e.nextByLookAhead(c)
	} else {
		flow, empty = e.nextByShare(c)
	}
	e.send(flow)
	return flow, empty
}

// nextByShare chooses the trip of the flow that is furthest behind its plan, allowing for a queue at
// the loading front and for an empty trip that the plan does not have. Flows that have had all their
// trips come after those that have not.
func (d *dispatcher) nextByShare(c *consist) (flow int, empty Path) {
	const afterAll = 1e9
	dayMin := d.orders.Shifts.DayWorkMin()
	best := math.Inf(1)
	for _, o := range d.orders.options[c.stock][c.at] {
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
	shares := d.orders.shareOut(consists)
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
