package optimizer_test

import (
	"testing"

	"github.com/hirka-rail/hirka/internal/testkit/bustest"
)

func TestMain(m *testing.M) { bustest.Main(m) }
