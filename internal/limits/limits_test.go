package limits

import (
	"reflect"
	"strings"
	"testing"
)

func TestEveryLimitCanBeSetAndBitesJustPastItsEdge(t *testing.T) {
	s := Default()
	if got, want := len(s.all()), reflect.TypeFor[Set]().NumField(); got != want {
		t.Fatalf("%d limits can be set, of %d", got, want)
	}
	for _, l := range s.all() {
		if err := s.Set(l.Name + "=7"); err != nil {
			t.Fatal(err)
		}
		if err := l.Check("field", 8); l.Check("field", 7) != nil || err == nil || !strings.Contains(err.Error(), l.Name) {
			t.Errorf("%s at 8: %v", l.Name, err)
		}
	}
}

func TestBadAssignmentsSayWhy(t *testing.T) {
	for assignment, want := range map[string]string{"train_car=5": `"train_cars"`, "train_cars=0": "above 0", "train_cars": "whole number"} {
		s := Default()
		if err := s.Set(assignment); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v, want %s", assignment, err, want)
		}
	}
}
