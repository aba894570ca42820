package dwell

// batch is a cut with its history.
type batch struct {
	cut
	// train is the order of arrival of its train, and began the start of each stage that it has reached.
	train int
	began [Accumulation + 1]float64
	// serial counts in the order of reaching the bowl's tracks.
	serial int
}

// bowl is the state of the classification tracks.
type bowl struct {
	blocks []gathering
	tracks []track
	// whenFull lists the services that have no timetable.
	whenFull []int
	cutOffs  cutOffs
	sorted   int // the batches so far
	passes   int // the humpings so far, and their resumptions
	refusing []int

	// onHump has the cars that were pulled back, or that a full track has stopped.
	onHump      []batch
	overflow    []batch
	overflowDue float64
}

// gathering is the cars of one block that are on its track, and that no train has closed with.
type gathering struct {
	batches        line[batch]
	cars, lengthCm int
	// track is nil if no service takes the block.
	track *track
	// whenFull is the first service without a timetable that takes the block, or −1.
	whenFull int
	// lastCutOff is the latest so far of a service that takes the block, and cutOffBefore the latest before that moment.
	lastCutOff, cutOffBefore float64
	// lastTrain is the order of the last outbound train that took any of its cars.
	lastTrain int
}

type track struct {
	roomCm int
	// closedCars wait on it to be pulled.
	closedCars int
	// fullIn is the last pass that found it full.
	fullIn int
	blocks []int
	index  int
}

func (s *Station) newBowl(from float64) bowl {
	b := bowl{
		blocks:      make([]gathering, len(s.Blocks)),
		tracks:      make([]track, len(s.Bowl.Tracks)),
		cutOffs:     s.newCutOffs(from),
		overflowDue: never,
	}
	trackOf := make([]*track, len(s.Blocks))
	for i, given := range s.Bowl.Tracks {
		b.tracks[i] = track{roomCm: orUnlimited(given.LengthCm), blocks: given.Blocks, index: i}
		for _, block := range given.Blocks {
			trackOf[block] = &b.tracks[i]
		}
	}
	for i := range b.blocks {
		b.blocks[i] = gathering{whenFull: -1, lastCutOff: -never, cutOffBefore: -never}
	}
	for i := range s.Services {
		service := &s.Services[i]
		if !service.Timetabled() {
			b.whenFull = append(b.whenFull, i)
		}
		for _, block := range service.Blocks {
			g := &b.blocks[block]
			g.track = trackOf[block]
			if !service.Timetabled() && g.whenFull < 0 {
				g.whenFull = i
			}
		}
	}
	return b
}

// pullBack moves the overflow track's cars to the hump, and returns their number.
func (e *engine) pullBack() (cars int) {
	e.onHump, e.overflow = e.overflow, e.onHump
	e.overflowDue = never
	for i := range e.onHump {
		b := &e.onHump[i]
		cars += b.cars()
		if e.counts(e.now) {
			e.tally.blocks[b.block].rehumped += b.cars()
		}
	}
	return cars
}

// sort makes one pass of the cars that are on the hump. It then closes the trains that are full, and those whose track is.
func (e *engine) sort() {
	e.passes++
	e.refusing = e.refusing[:0]
	if again := e.onHump; len(again) > 0 {
		e.onHump = e.onHump[:0]
		for _, b := range again {
			e.roll(&b)
		}
	} else {
		e.rollTrain(&e.humped)
	}
	if !e.Bowl.StopsHump && len(e.onHump) > 0 {
		e.overflow = append(e.overflow, e.onHump...)
		e.overflowDue = min(e.overflowDue, e.now+e.Bowl.RehumpAfterMin)
		e.onHump = e.onHump[:0]
	}

	for _, i := range e.whenFull {
		for service := &e.Services[i]; service.full(e.gathered(service)); {
			e.closeTrain(i, e.now)
		}
	}
	for _, i := range e.refusing {
		e.relieve(&e.tracks[i])
	}
}

func (e *engine) rollTrain(t *inbound) {
	b := batch{train: t.Order}
	copy(b.began[:], t.began[:])
	e.tally.parks[ReceivingPark] -= t.consist.cars
	e.tally.parks[BowlPark] += t.consist.cars
	for _, b.cut = range t.consist.cuts {
		if e.blocks[b.block].track == nil {
			e.setAside(&b)
		} else {
			e.roll(&b)
		}
	}
}

// setAside takes cars that have no train out of the station.
func (e *engine) setAside(b *batch) {
	e.inside -= b.cars()
	e.tally.parks[BowlPark] -= b.cars()
	if e.counts(b.began[Approach]) {
		e.owed -= b.cars()
		e.tally.blocks[b.block].noTrain += b.cars()
	}
}

// roll puts the cars of a batch that fit on their track, and the rest back on the hump.
// A track that has refused a car takes no more in the same pass.
func (e *engine) roll(b *batch) {
	g := &e.blocks[b.block]
	t := g.track
	fitting := 0
	if t.fullIn != e.passes {
		fitting = b.fitting(t.roomCm)
	}
	if fitting > 0 {
		e.sorted++
		in := g.batches.grow()
		*in = *b
		in.edges = b.edges[:fitting+1]
		in.began[Accumulation] = e.now
		in.serial = e.sorted
		lengthCm := in.lengthCm()
		g.cars += fitting
		g.lengthCm += lengthCm
		t.roomCm -= lengthCm
		e.tally.tracks[t.index].add(e.clock, lengthCm)
	}
	if fitting == b.cars() {
		return
	}
	b.edges = b.edges[fitting:]
	e.onHump = append(e.onHump, *b)
	if t.fullIn != e.passes {
		t.fullIn = e.passes
		e.refusing = append(e.refusing, t.index)
		if e.counts(e.now) {
			e.tally.tracks[t.index].refusals++
		}
	}
}

// relieve closes a short train on a full track that no pull is about to clear, since it could never fill there.
func (e *engine) relieve(t *track) {
	for _, block := range t.blocks {
		if g := &e.blocks[block]; t.closedCars == 0 && g.cars > 0 && g.whenFull >= 0 {
			e.closeTrain(g.whenFull, e.now)
		}
	}
}

// gathered returns the cars that wait for a service, and their length.
func (e *engine) gathered(s *Service) (cars, lengthCm int) {
	for _, block := range s.Blocks {
		cars += e.blocks[block].cars
		lengthCm += e.blocks[block].lengthCm
	}
	return cars, lengthCm
}

// full reports whether some cars reach one of the service's limits.
func (s *Service) full(cars, lengthCm int) bool {
	return cars >= orUnlimited(s.MaxCars) || lengthCm >= orUnlimited(s.MaxLengthCm)
}
