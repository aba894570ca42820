package compose_test

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	// trainEvery is the interval of arrivals, so a day has 32 trains, of three events each.
	trainEvery = 45 * time.Minute
	dayEvents  = 96
	// maxEvents bounds a source: ten minutes at its pace.
	maxEvents = 3000
	pace      = 200 * time.Millisecond
)

func trainID(n int) string { return fmt.Sprintf("t%04d", n) }

// event returns a yard's nth event. After the first two arrivals, a train is humped as each new one comes.
func event(n int) object {
	kind, train, after := "arrived", n, time.Duration(0)
	if n >= 2 {
		step := (n - 2) % 3
		kind = []string{"humping_started", "humping_finished", "arrived"}[step]
		train = (n-2)/3 + []int{0, 0, 2}[step]
		after = []time.Duration{50, 80, 0}[step] * time.Minute
	}
	at := time.Date(2026, 3, 2, 0, 0, 0, 0, time.UTC).Add(time.Duration(train)*trainEvery + after)
	return object{"event_id": trainID(train) + "/" + kind, "train_id": trainID(train), "time": at, kind: object{}}
}

// source reports one yard's events in order, as a traffic-management system does: it repeats an event
// until it is acknowledged, and never after that.
type source struct {
	stack        *stack
	yard         string
	acknowledged atomic.Int64
	// finish stops the source after an arrival, and returns why it gave up, if it did.
	finish func() error
}

func (s *stack) startSource(yard string, send func(object) error) *source {
	src := &source{stack: s, yard: yard}
	var stopping atomic.Bool
	done := make(chan error, 1)
	go func() {
		var err error
		for n, ticks := 0, time.Tick(pace); err == nil && n < maxEvents && (!stopping.Load() || n%3 != 2); n++ {
			<-ticks
			if err = retry(s.Context(), func() error { return send(event(n)) }); err == nil {
				src.acknowledged.Add(1)
			}
		}
		done <- err
	}()
	src.finish = sync.OnceValue(func() error {
		stopping.Store(true)
		return <-done
	})
	s.Cleanup(func() { _ = src.finish() }) // the test has reported any error
	return src
}

func (s *stack) byREST(yard string) *source {
	return s.startSource(yard, func(e object) error { return s.call("POST", "/v1/yards/"+yard+"/events", e, nil) })
}

func (s *stack) byNATS(yard string) *source {
	conn := s.connect()
	js, err := jetstream.New(conn)
	s.check(err)
	return s.startSource(yard, func(e object) error {
		payload, err := json.Marshal(e)
		if err != nil {
			return err
		}
		ctx, cancel := context.WithTimeout(s.Context(), 5*time.Second)
		defer cancel()
		if _, err = js.Publish(ctx, "hirka.v1.events."+yard, payload); err != nil {
			_ = conn.ForceReconnect() // this node may be the one that is cut off
		}
		return err
	})
}

type yardState struct {
	Trains []struct {
		ID string `json:"train_id"`
	}
	Advice struct {
		Train string `json:"train_id"`
	}
}

// awaitAdvice waits for advice on a train that had not yet arrived when it was called, which shows that
// events are being taken, stored and advised on now.
func (src *source) awaitAdvice() {
	src.stack.Helper()
	want := trainID(int(src.acknowledged.Load())/3 + 2)
	src.stack.await("new advice in "+src.yard, func() error {
		var state yardState
		err := src.stack.call("GET", "/v1/yards/"+src.yard+"/state", nil, &state)
		if err == nil && state.Advice.Train < want {
			err = fmt.Errorf("it is for %q and not yet %s, with %d events acknowledged", state.Advice.Train, want, src.acknowledged.Load())
		}
		return err
	})
}

// settle stops the source, and waits for the yard to hold just the last two trains, with advice on the first.
func (src *source) settle() {
	s := src.stack
	s.Helper()
	s.check(src.finish())
	next := int(src.acknowledged.Load()) / 3
	s.await("the last event in "+src.yard, func() error {
		var state yardState
		err := s.call("GET", "/v1/yards/"+src.yard+"/state", nil, &state)
		var got []string
		for _, train := range state.Trains {
			got = append(got, train.ID)
		}
		if want := []string{trainID(next), trainID(next + 1)}; err == nil && (!slices.Equal(got, want) || state.Advice.Train != want[0]) {
			err = fmt.Errorf("it holds %q with advice on %q, want %q", got, state.Advice.Train, want)
		}
		return err
	})
}

// has reports whether the yard knows its nth event, by sending it again.
func (src *source) has(n int) bool {
	src.stack.Helper()
	var answer struct{ Repeated bool }
	src.stack.insist("POST", "/v1/yards/"+src.yard+"/events", event(n), &answer)
	return answer.Repeated
}

// requireNoneLost checks that the yard knows every acknowledged event.
func (src *source) requireNoneLost() {
	src.stack.Helper()
	for n := range int(src.acknowledged.Load()) {
		if !src.has(n) {
			src.stack.Errorf("%s lost the event %v", src.yard, event(n))
		}
	}
	src.stack.Logf("%s has all of its %d acknowledged events", src.yard, src.acknowledged.Load())
}
