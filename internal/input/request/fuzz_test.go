package request

import (
	"bytes"
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/rpc"
	quarryv1 "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// FuzzRead gives the same bytes as a request or as each shape of table. They must be refused as
// bad input, or give a message that can be sent, and whose faults can be placed.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"Log\n\nПоїзд;Дата;Час;Вагонів\n;;гг:хх;шт\n1;2;3;4\n07;14.03.2026;10:05;1 250\n08;;2:05 PM;5\nРазом;;;7\nx",
		"sep=,\ntrain,time,wagon\n\"1\",2026-03-14T10:05:00+02:00,=\"52345678\"\n,,2\n2,46095.5,3\n3,14 Mar 26 14h05,4",
		"destination\tcars per month\tfault probability, %\tmass, kg\nA\t1.250,5\t1,1%\t2e3\n\xca\xe8\xbf\xe2\t-\t\t5 t\n\t1250,5",
		"Flows, thousand cars a month\nfrom \\ to;A;B;Total\nN;1,5;-;1,5\n  of which x;1;;1\nS;2;3;5\nAll;3,5;3;6,5",
		"destination,Jan,Feb\nA,1,2\nincl.:,,\n-b,1,1\nNorth Total,1,2\nA,3,4",
		"Травень 2027 (UTC+2)\nДата;Поїзд;Прибуття;;Вагонів;;Подія\n;;план;факт;гр.;пор.\n20;1;23.5;0.2;1;2;прибув\n;2;1:00;скасовано",
		"train,time,,train,time\n20.05.2027\n1,23:00,,2,25:30\n3,01:00",
		"Train 7\n№;car;tare;weight, lb;cars;note\n2;50000017;22;0;3;UN 1203\n1;-//-;23;6e4;1;no hump\nTrain 8\n1;5;;;;",
		"face;D1;D2\n;h:mm;\nF1;1:40;1 h 5 min\nF2;x;38:30",
		"x-a: &a {cargo: grain}\nflows: [{<<: *a, destination: A}]\n" +
			"consists: {file: t.csv, columns: {number: B+A}, rows: {1-: data}, where: {n: 1}}",
		"// c\n{\"log\": [{\"time\": \"2026-03-14 10:05\"},], \"time_zone\": \"Europe/Kyiv\"}",
	} {
		f.Add([]byte(seed))
	}
	r := reader("t.csv", "destination,n\nA,1")
	f.Fuzz(func(t *testing.T, data []byte) {
		for field, m := range map[string]proto.Message{
			"log": &yardqueuev1.FitArrivalsRequest{}, "flows": &generate{}, "consists": &generate{},
			"train": &yardqueuev1.ReadConsistRequest{}, "routes": &quarryv1.AssignTripsRequest{},
		} {
			source, err := r.Read(Files{Request: File{"f", bytes.NewReader(data)}, TableField: field}, m)
			if err == nil {
				if _, err := rpc.JSON(m); err != nil {
					t.Errorf("%s cannot be sent: %v", field, err)
				}
				err = source.Locate(fault.Invalid(field+"[1].cars[1].number", "bad"))
			}
			if !fault.IsInput(err) {
				t.Errorf("%s: the error is not the input's: %v", field, err)
			}
		}
		_, err := r.Inspect(File{"f", bytes.NewReader(data)}, []proto.Message{&yardqueuev1.FitArrivalsRequest{}, &generate{}}, "", 3)
		if err != nil && !fault.IsInput(err) {
			t.Errorf("inspecting: the error is not the input's: %v", err)
		}
	})
}

// BenchmarkLog reads logs of 100,000 and of 1,000,000 rows, and reports the larger's time and
// allocated memory over the smaller's. Both are 10 if the cost is proportional.
func BenchmarkLog(b *testing.B) {
	for _, format := range []struct {
		name  string
		write func(*testing.B, int) []byte
	}{{"csv", csvLog}, {"xlsx", workbookLog}} {
		b.Run(format.name, func(b *testing.B) {
			const small, large = 100_000, 1_000_000
			smallLog, largeLog := format.write(b, small), format.write(b, large)
			var smallCost, largeCost cost
			for b.Loop() {
				for range large / small { // as many rows of each, to meet as much noise
					smallCost.add(b, smallLog, small)
				}
				largeCost.add(b, largeLog, large)
			}
			b.ReportMetric(large/small*largeCost.seconds/smallCost.seconds, "time-ratio")
			b.ReportMetric(large/small*largeCost.bytes/smallCost.bytes, "memory-ratio")
			b.ReportMetric(largeCost.seconds/float64(b.N), "s/million")
			b.ReportMetric(largeCost.bytes/float64(b.N)/large, "B/row")
		})
	}
}

type cost struct{ seconds, bytes float64 }

func (c *cost) add(b *testing.B, log []byte, rows int) {
	b.Helper()
	var before, after runtime.MemStats
	var got yardqueuev1.FitArrivalsRequest
	debug.FreeOSMemory() // or only the smaller log would find its pages mapped already
	runtime.ReadMemStats(&before)
	start := time.Now()
	if _, err := reader().ReadTable("log", log, &got, "log"); err != nil || len(got.GetLog()) != rows {
		b.Fatalf("read %d of %d rows: %v", len(got.GetLog()), rows, err)
	}
	c.seconds += time.Since(start).Seconds()
	runtime.ReadMemStats(&after)
	c.bytes += float64(after.TotalAlloc - before.TotalAlloc)
}

func arrivalTime(row int) time.Time { return time.Unix(1e9+int64(row)*600, 0).UTC() }

func csvLog(_ *testing.B, rows int) []byte {
	log := []byte("Поїзд;Дата;Час;Вагонів\n")
	for row := range rows {
		log = fmt.Appendf(log, "%d;%s;%d\n", 2000+row%900, arrivalTime(row).Format("02.01.2006;15:04"), 40+row%20)
	}
	return log
}

func workbookLog(b *testing.B, rows int) []byte {
	b.Helper()
	f := excelize.NewFile()
	defer f.Close()
	sheet, err := f.NewStreamWriter("Sheet1")
	if err == nil {
		err = sheet.SetRow("A1", []any{"train", "time", "cars"})
	}
	for row := 0; row < rows && err == nil; row++ {
		err = sheet.SetRow(fmt.Sprintf("A%d", row+2), []any{2000 + row%900, arrivalTime(row), 40 + row%20})
	}
	var data bytes.Buffer
	if err := errors.Join(err, sheet.Flush(), f.Write(&data)); err != nil {
		b.Fatal(err)
	}
	return data.Bytes()
}
