package enum_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hirka-rail/hirka/internal/rpc/enum"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

const (
	unspecified = typev1.Effort_EFFORT_UNSPECIFIED
	heavy       = typev1.Effort_EFFORT_HEAVY
	watch       = typev1.Effort_EFFORT_WATCH
)

func TestADefaultIsReadAsItsValueAndWrittenByName(t *testing.T) {
	table := enum.NewTable(map[typev1.Effort]string{unspecified: "heavy", heavy: "heavy", watch: "watch"})
	if table.Model(unspecified) != "heavy" || table.Proto("heavy") != heavy || table.Proto("other") != unspecified {
		t.Errorf("the table is %v", table)
	}
	if !table.Knows(watch) || table.Knows(99) {
		t.Error("the table does not know the proto's values from others")
	}
}

func TestATableThatWouldMisreadIsRefused(t *testing.T) {
	for want, table := range map[string]map[typev1.Effort]int{
		"lacks EFFORT_WATCH": {heavy: 1},
		"has 1 twice":        {heavy: 1, watch: 1},
	} {
		func() {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("got %q, want %q", got, want)
				}
			}()
			enum.NewTable(table)
		}()
	}
}
