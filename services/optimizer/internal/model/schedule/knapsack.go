package schedule

import "slices"

// knapsack finds the most that one person can earn from jobs that have deadlines and are all ready at once, by the
// dynamic programme of Lawler and Moore (1969). Its zero value is ready, and it keeps its memory between calls.
type knapsack struct {
	// earned is the most that can be earned by each time.
	earned []int64
	// taken says, for each job and time, that the job is the last of the best choice.
	taken []bool
}

// lesser returns the lesser of what two offers can earn, and that offer. It stops at one that earns at most enough.
func (k *knapsack) lesser(offers [2]offer, prices []int64, enough int64) (int64, offer) {
	first := k.solve(offers[0], prices)
	if first > enough {
		if second := k.solve(offers[1], prices); second < first {
			return second, offers[1]
		}
	}
	return first, offers[0]
}

func (k *knapsack) solve(jobs offer, prices []int64) int64 {
	width := jobs[len(jobs)-1].deadline + 1
	k.earned = slices.Grow(k.earned[:0], width)[:width]
	k.taken = slices.Grow(k.taken[:0], width*len(jobs))[:width*len(jobs)]
	clear(k.earned)
	clear(k.taken)
	for i, j := range jobs {
		price, taken := prices[j.task], k.taken[i*width:]
		for end := j.deadline; end >= j.duration; end-- {
			if with := k.earned[end-j.duration] + price; with > k.earned[end] {
				k.earned[end], taken[end] = with, true
			}
		}
	}
	return slices.Max(k.earned)
}

// take visits the tasks of the best choice.
func (k *knapsack) take(jobs offer, prices []int64, visit func(task int)) {
	most := k.solve(jobs, prices)
	end := slices.Index(k.earned, most)
	for i, j := range slices.Backward(jobs) {
		if k.taken[i*len(k.earned)+end] {
			visit(j.task)
			end -= j.duration
		}
	}
}
