package dwell

import "math"

// never is the time of what is not due.
var never = math.Inf(1)

// line is a queue that reuses its memory.
type line[T any] struct {
	items []T
	head  int
}

func (l *line[T]) len() int { return len(l.items) - l.head }

// all returns the items from the front. They last until the line changes.
func (l *line[T]) all() []T { return l.items[l.head:] }

func (l *line[T]) front() *T { return &l.items[l.head] }

// grow adds a place at the back, for the caller to fill.
func (l *line[T]) grow() *T {
	if len(l.items) == cap(l.items) && 2*l.head >= len(l.items) {
		l.items = l.items[:copy(l.items, l.all())]
		l.head = 0
	}
	if len(l.items) == cap(l.items) {
		l.items = append(l.items, *new(T))
	} else {
		l.items = l.items[:len(l.items)+1]
	}
	return &l.items[len(l.items)-1]
}

func (l *line[T]) push(item T) { *l.grow() = item }

// drop removes the front item.
func (l *line[T]) drop() { l.head++ }

// remove takes out the item at a place from the front.
func (l *line[T]) remove(place int) T {
	items := l.all()
	item := items[place]
	copy(items[1:], items[:place])
	l.drop()
	return item
}

// agenda is a line of trains by the time at which each is due, and then by their order.
type agenda[T any] struct{ line[entry[T]] }

type entry[T any] struct {
	at    float64
	order int
	train T
}

func (a *agenda[T]) add(at float64, order int, train T) {
	a.grow()
	entries := a.all()
	i := len(entries) - 1
	for ; i > 0 && (entries[i-1].at > at || entries[i-1].at == at && entries[i-1].order > order); i-- {
		entries[i] = entries[i-1]
	}
	entries[i] = entry[T]{at, order, train}
}

// due returns the time of the first train.
func (a *agenda[T]) due() float64 {
	if a.len() == 0 {
		return never
	}
	return a.front().at
}

func (a *agenda[T]) pop() T {
	train := a.front().train
	a.drop()
	return train
}
