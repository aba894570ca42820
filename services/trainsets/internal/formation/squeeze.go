package formation

import "github.com/hirka-rail/hirka/services/trainsets/internal/shunt"

// squeeze looks for a sharing that fits the yard. It puts a toll on each fill that overflows its
// track or the lead, and shares the cars again, a few times over.
func (s *search) squeeze(u *lineup) {
	const rounds = 16
	clear(s.tolls)
	untilM := make([]float64, len(u.cars)+1)
	for i, car := range u.cars {
		untilM[i+1] = untilM[i] + s.train.CarM[car]
	}
	for round := range rounds {
		if bound := s.relax(u); round == 0 && s.beaten(bound) {
			return
		}
		loadM := make([]float64, len(s.fills))
		s.eachStop(func(fill, from, to int) { loadM[fill] += untilM[to] - untilM[from] })
		over, shortM := s.overflow(loadM)
		minutes, _ := s.minutes()
		if s.offer(u, minutes, shortM); shortM == 0 || s.spent() {
			return
		}
		raised := false
		for i, overflows := range over {
			if overflows {
				s.tolls[i] += max(s.floors.rehump, 0.01) * float64(1+round) / 8
				raised = true
			}
		}
		if !raised { // only the formed train overflows, and no toll mends that
			return
		}
	}
}

// overflow says which fills are too long for their track or the lead, and how much length the yard lacks.
func (s *search) overflow(loadM []float64) (over []bool, shortM float64) {
	n := needs{yard: s.yard, peakM: make([]float64, len(s.free))}
	s.work += 4 * (len(s.free) + len(s.fills))
	over = make([]bool, len(s.fills))
	for i, f := range s.fills {
		n.peakM[f.track] = max(n.peakM[f.track], loadM[i])
	}
	for _, stage := range s.stages[1:] {
		if stage.step == shunt.Close && (s.join == 1 || !s.yard.JoinOnLead) {
			n.peakM[s.fills[stage.first].track] = s.trainM
			stage.first++
		}
		pulledM := 0.0
		for i := stage.first; i < stage.end && s.yard.Device == shunt.OneSided; i++ {
			pulledM += loadM[i]
		}
		n.leadM = max(n.leadM, pulledM)
		for i := stage.first; i < stage.end; i++ {
			over[i] = lack(s.yard.LeadM, pulledM) > 0
		}
	}
	n.tracks = matchTracks(s.yard, n.peakM)
	for i, f := range s.fills {
		over[i] = over[i] || lack(n.trackM(f.track), loadM[i]) > 0
	}
	return over, n.shortM()
}
