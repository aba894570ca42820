package consist_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/testkit/clitest"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

func example(name string) string { return clitest.Example("consist/" + name) }

func content(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func read(t *testing.T, stdin string, args ...string) *pb.ReadConsistResponse {
	t.Helper()
	res := &pb.ReadConsistResponse{}
	clitest.JSON(t, res, stdin, append([]string{"consist", "read"}, args...)...)
	return res
}

func TestEveryKindOfFileIsRead(t *testing.T) {
	for name, want := range map[string]struct {
		train string
		cars  int
		mass  float64
	}{"composition.xml": {"47210", 8, 477.5}, "asoup-904.txt": {"2417", 10, 727}, "asoup-02.txt": {"2417", 10, 728}, "table.csv": {"3104", 5, 399}} {
		res := read(t, content(t, example(name)), "-") // so that only the content says what it is
		if res.GetTrainNumber() != want.train || len(res.GetCars()) != want.cars || res.GetTotals().GetGrossMassT() != want.mass || res.GetTotals().GetNoHumpCars() != 1 {
			t.Errorf("%s: train %s, %v", name, res.GetTrainNumber(), res.GetTotals())
		}
	}
}

func TestDestinationsComeFromATable(t *testing.T) {
	if res := read(t, "", example("composition.xml")); len(res.GetWarnings()) != 1 || res.GetWarnings()[0].GetReason() != "DESTINATIONS_UNKNOWN" {
		t.Errorf("with no table: %v", res.GetWarnings())
	}
	table := strings.NewReplacer("car_number,destination", "Номер вагона,Призначення", "315153751013", "31 51 5375 101-3").Replace(content(t, example("destinations.csv")))
	if res := read(t, table, example("composition.xml"), "--destinations", "-"); res.GetCars()[0].GetDestination() != "Steelworks" || len(res.GetWarnings()) > 0 {
		t.Errorf("with a table: %v, %v", res.GetCars()[0], res.GetWarnings())
	}
	clitest.Run(t, table+"315153751013,Port\n", "consist", "read", example("composition.xml"), "--destinations", "-").Refused(t, "row 10", `also sent to "Steelworks"`)
}

func TestARequestSetsConventionsAndChoosesATrain(t *testing.T) {
	plain := read(t, "", example("asoup-904.txt"))
	if got := read(t, "", example("conventions.yaml"), "--message", example("asoup-904.txt")); !proto.Equal(got, plain) {
		t.Errorf("the example's conventions are not the defaults: %v", got.GetConventions())
	}
	two := filepath.Join(t.TempDir(), "two.txt")
	sheet := content(t, example("asoup-904.txt"))
	if err := os.WriteFile(two, []byte(sheet+strings.Replace(sheet, " 2417 ", " 2419 ", 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	clitest.Run(t, "", "consist", "read", two).Refused(t, "two.txt: holds 2 consists, of trains 2417, 2419")
	res := read(t, "train_number: '2419'\nconventions: {humped_from_tail: true}", "-", "--message", two)
	if res.GetTrainNumber() != "2419" || !proto.Equal(res.GetCars()[0], plain.GetCars()[9]) {
		t.Errorf("train %s starts with %v", res.GetTrainNumber(), res.GetCars()[0])
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	dir := t.TempDir()
	csv, xlsx, html := filepath.Join(dir, "cars.csv"), filepath.Join(dir, "cars.xlsx"), filepath.Join(dir, "cars.html")
	summary := clitest.Succeed(t, "", "consist", "read", example("asoup-904.txt"), "--csv", csv, "--xlsx", xlsx, "--report", html)
	for _, text := range []string{summary, content(t, html)} {
		if !strings.Contains(text, "Not to be humped: 1. With dangerous goods: 2.") || !strings.Contains(text, "cover code 4") {
			t.Errorf("the restrictions are not in %.2000s", text)
		}
	}
	want := read(t, "", example("asoup-904.txt")).GetCars()
	for _, path := range []string{csv, xlsx} {
		if got := read(t, "", path).GetCars(); !slices.EqualFunc(got, want, func(a, b *typev1.Car) bool { return proto.Equal(a, b) }) {
			t.Errorf("%s gives %v", path, got)
		}
	}
}

func TestRefusalsNameTheFileAndTheLine(t *testing.T) {
	broken := strings.Replace(content(t, example("asoup-904.txt")), "0221 069", "0221 6,9", 1)
	clitest.Run(t, broken, "consist", "read", "-").Refused(t, `standard input line 3: field 4, the load, is "6,9"`)
	clitest.Run(t, "", "consist", "read", example("arrival.xml")).Refused(t, "TAF TSI 4005, gives no consist")
	clitest.Run(t, "", "consist", "read", example("conventions.yaml")).Refused(t, "give either a message")
}

func TestTwoSpellingsOfADestinationWarn(t *testing.T) {
	res := read(t, strings.Replace(content(t, example("table.csv")), "Steelworks", "STEELWORKS.", 1), "-")
	if len(res.GetWarnings()) != 1 || res.GetWarnings()[0].GetReason() != "DESTINATIONS_ALIKE" {
		t.Errorf("got %v", res.GetWarnings())
	}
}
