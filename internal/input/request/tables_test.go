package request

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/table"
	quarryv1 "github.com/hirka-rail/hirka/proto/hirka/quarry/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	yardqueuev1 "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// spell returns a log as "number@time×cars ...", in UTC.
func spell(log []*yardqueuev1.Arrival) string {
	var all []string
	for _, a := range log {
		all = append(all, fmt.Sprintf("%s@%s×%d", a.GetTrainNumber(), a.GetTime().AsTime().Format("01-02T15:04"), a.GetCars()))
	}
	return strings.Join(all, " ")
}

func TestLogsReadAlike(t *testing.T) {
	for _, text := range []string{
		"train_number,time,cars\n07,2026-03-14T10:05:00Z,2\n44951,2026-03-14T11:00:00Z,1",
		"№ з/п;№ поїзда;Дата;Час прибуття;Час відправлення;Кількість вагонів\n1;07;14.03.2026;10:05;12:00;2\n2;44951;;11:00;13:00;1\nРазом;;;;;3",
		"НОМЕР ПОЕЗДА\tВАГОНОВ\tДАТА И ВРЕМЯ ПРИБЫТИЯ\n07\t2\t14.03.26 10:05\n44951\t1\t14.03.26 11:00",
		"n°TRAIN,HDEP,JDEP,HARR,JARR,Wagons\n07,12:00,15/03/2026,10:05,14/03/2026,2\n44951,13:00,15/03/2026,11:00,14/03/2026,1",
		"Поїзд;Відправлення;;Прибуття;;Вагонів\n;дата;час;дата;час;\n07;15.03.2026;1:00;14.03.2026;10:05;2\n44951;15.03.2026;2:00;14.03.2026;11:00;1",
		"Station: East\ntrainNumber,arrivalTime,carCount\n07,2026-03-14 10:05,2\n44951,2026-03-14 11:00,1",
		// A row for each car: in any order, with the train named once, and timed car by car.
		"train,time,wagon\n07,2026-03-14 10:05,a\n44951,2026-03-14 11:00,b\n07,2026-03-14 10:05,c",
		"train,time,x\n07,2026-03-14 10:05,52345678\n,,62345678\n44951,2026-03-14 11:00,72345678",
		"train,time,car\n07,2026-03-14 10:05:00,a\n07,2026-03-14 10:05:09,b\n44951,2026-03-14 11:00,c",
		// A row for each group of cars, and a row entered twice.
		"train,time,cars,to\n07,2026-03-14 10:05,1,A\n07,2026-03-14 10:05,1,B\n44951,2026-03-14 11:00,1,A\n44951,2026-03-14 11:00,1,A",
	} {
		var got yardqueuev1.FitArrivalsRequest
		_, err := reader().Read(Files{Request: file("standard input", text), TableField: "log"}, &got)
		if want := "07@03-14T10:05×2 44951@03-14T11:00×1"; spell(got.GetLog()) != want {
			t.Errorf("%q: got %q, %v", text, spell(got.GetLog()), err)
		}
	}
}

func TestTrainsThatTieStayApart(t *testing.T) {
	for _, text := range []string{
		"time\n2026-03-14 10:05\n2026-03-14 10:05",
		"2026-03-14 10:05\n2026-03-14 10:05",
		"train,time\n1,2026-03-14 10:05\n2,2026-03-14 10:05",
		"train,time\n1,2026-03-14 10:05\n1,2026-03-15 10:05",
	} {
		var got yardqueuev1.FitArrivalsRequest
		if _, err := reader().ReadTable("log", []byte(text), &got, "log"); len(got.GetLog()) != 2 {
			t.Errorf("%q: got %q, %v", text, spell(got.GetLog()), err)
		}
	}
}

func TestTimesAreReadInTheZoneBesideTheLog(t *testing.T) {
	for _, c := range []struct{ request, flag, zone, want string }{
		{"log: log.csv", "", "", "10:05"},
		{"log: log.csv\ntime_zone: Europe/Kyiv", "", "Europe/Kyiv", "08:05"},
		{"log: log.csv\ntime_zone: Europe/Kyiv", "Europe/Paris", "Europe/Paris", "09:05"},
		{"log: [{time: 2026-03-14 10:05}]\ntime_zone: Europe/Kyiv", "", "Europe/Kyiv", "08:05"},
		{"log: [{time: 2026-03-14 10:05}]\ntime_zone: Europe/Kyiv", "Europe/Paris", "Europe/Paris", "09:05"},
		{"log: [{time: 2026-03-14T10:05:00Z}]", "Europe/Paris", "Europe/Paris", "10:05"},
	} {
		r := reader("log.csv", "time\n2026-03-14 10:05")
		r.TimeZone = c.flag
		var got yardqueuev1.Arrivals
		_, err := r.Read(Files{Request: file("r.yaml", c.request)}, &got)
		if !strings.Contains(spell(got.GetLog()), c.want) || got.GetTimeZone() != c.zone {
			t.Errorf("%+v: got %q in %q, %v", c, spell(got.GetLog()), got.GetTimeZone(), err)
		}
	}
	_, err := reader().Read(Files{Request: file("r.yaml", "\ntime_zone: Kiyv")}, &yardqueuev1.Arrivals{})
	refused(t, "a bad zone", err, `r.yaml line 2: time_zone: "Kiyv" is not a time zone`)
}

func TestALogBesideTheRequestReplacesItsIntervals(t *testing.T) {
	const request = `arrivals: {mean_interval_min: 40, erlang_k: 2, variation: 1, hourly_profile: [1], weekday_profile: [1],
  log: gone.csv, log_use: replay, traffic_factor: 2, time_zone: Europe/Kyiv}`
	var got yardqueuev1.Yard
	log := Table{file("log.csv", "time\n2026-03-14 10:05"), "arrivals.log"}
	_, err := reader().Read(Files{Request: file("r.yaml", request), Tables: []Table{log}}, &got)
	expect(t, request, &got, err, fmt.Sprintf(`arrivals: {log: {time: {seconds: %d}} log_use: LOG_USE_REPLAY traffic_factor: 2 time_zone: "Europe/Kyiv"}`,
		time.Date(2026, 3, 14, 8, 5, 0, 0, time.UTC).Unix()))
}

func TestFlowsInThreeLanguages(t *testing.T) {
	for _, text := range []string{
		"Destination,Cars per month,Fault probability,Cargo\n045,1250,0.011,grain",
		"Станція призначення;Вагонів за місяць;Ймовірність несправності, %;Вантаж\n045;1 250;1,1;Зерно",
		"Назначение;Вагонопоток, ваг/мес;Вероятность неисправности;Род груза\n045;1.250;0,011;зерно",
	} {
		var got generate
		_, err := reader().ReadTable("f.csv", []byte(text), &got, "flows")
		expect(t, text, &got, err, `flows: {destination: "045" cars_per_month: 1250 fault_probability: 0.011 cargo: CARGO_GRAIN}`)
	}
}

func TestRequiredCells(t *testing.T) {
	var got generate
	_, err := reader().ReadTable("f.csv", []byte("destination,cars per day,x\nA,5,9"), &got, "flows")
	expect(t, "a day's cars", &got, err, `flows: {destination: "A" cars_per_day: 5}`)
	_, err = reader().ReadTable("f.csv", []byte("destination;cars per day\nA\u00a01;1.200"), &got, "flows")
	expect(t, "a whole number", &got, err, `flows: {destination: "A 1" cars_per_day: 1200}`)
	_, err = reader().ReadTable("f.csv", []byte("destination,cars\nA,-\nB,5"), &got, "flows")
	expect(t, "a dash", &got, err, `flows: {destination: "A"} flows: {destination: "B" cars_per_month: 5}`)
	_, err = reader().ReadTable("f.csv", []byte("destination,cars\nA,\nB,5"), &got, "flows")
	refused(t, "a blank", err, `f.csv row 2, "cars": the cell is empty`)
}

func TestConsistsInThreeLanguages(t *testing.T) {
	for _, text := range []string{
		"train,Wagon No.,Destination,Gross weight (kg),Length (m),Axles,Type,Dangerous\n2204,05234567,A,84500,13.92,4,gondola,yes\n2204,2,B,,,,,",
		"№;Поїзд;№ вагона;Призначення;Маса брутто, т;Довжина, м;Осей;Рід вагона;Небезпечний вантаж\n1;2204;05234567;A;84,5;13,92;4;ПВ;так\n2;;2;B;-;;;;ні",
		"Номер поезда;Номер;Станция назначения;Вес, т;Длина, мм;Кол-во осей;Род;Опасный груз\n2204;05234567;A;84,5;13920;4;полувагон;да\n2204;2;B;;;;;нет",
	} {
		var got typev1.Train
		_, err := reader().ReadTable("c.csv", []byte(text), &got, "")
		expect(t, text, &got, err, `train_number: "2204" cars: [
			{number: "05234567" destination: "A" gross_mass_t: 84.5 length_m: 13.92 axles: 4 type: CAR_TYPE_GONDOLA dangerous: true},
			{number: "2" destination: "B"}]`)
	}
	_, err := reader().ReadTable("c.csv", []byte("train,destination\n1,A\n2,B"), &typev1.Train{}, "")
	refused(t, "two trains", err, `c.csv row 3, "train": train "2" follows train "1"`)
}

func TestTrainsFromSeveralFiles(t *testing.T) {
	var got generate
	source, err := reader("a.csv", "destination\nA\nB").Read(Files{Request: file("r.yaml", "consists: [a.csv, {train_number: 2, cars: a.csv}]")}, &got)
	const cars = `cars: [{destination: "A"}, {destination: "B"}]`
	expect(t, "two files", &got, err, `consists: [{`+cars+`}, {train_number: "2" `+cars+`}]`)
	for _, field := range []string{"consists[0].cars[1].destination", "consists[1].cars[1].destination"} {
		refused(t, field, source.Locate(fault.Invalid(field, "bad")), `a.csv row 3, "destination": bad`)
	}
}

func TestOptionsOfTheReaderComeBeforeThoseOfTheRequest(t *testing.T) {
	const request = "flows: {file: f.csv, decimal: comma, columns: {destination: to, cars_per_month: May}}"
	r := reader("f.csv", "from;to;May;June\nA;B;1.250;7")
	var got generate
	_, err := r.Read(Files{Request: file("r.yaml", request)}, &got)
	expect(t, request, &got, err, `flows: {destination: "B" cars_per_month: 1250}`)

	got.Reset()
	r.Options = table.Options{Decimal: table.Point, Columns: map[string]string{"destination": "from"}}
	_, err = r.Read(Files{Request: file("r.yaml", request)}, &got)
	expect(t, request, &got, err, `flows: {destination: "A" cars_per_month: 1.25}`)

	r.Options.Columns = map[string]string{"destinatio": "from"}
	_, err = r.Read(Files{Request: file("r.yaml", request)}, &generate{})
	refused(t, "a slip", err, `no table here has the field "destinatio"; did you mean "destination"?`)
}

func TestQuarryTablesInThreeLanguages(t *testing.T) {
	const request = "loading: loading.csv\nunloading: unloading.csv\nroutes: routes.csv"
	for _, c := range [][3]string{
		{"Front,Trips per day\n01,20", "Dump,Trips\nB,30", "From,To,Cycle time (min)\n01,B,90"},
		{"Фронт навантаження;Рейсів на добу\n01;20", "Назва;Кількість рейсів\nB;30", "Пункт розвантаження;Пункт навантаження;Тривалість циклу, год\nB;01;1,5"},
		{"Забой;Рейсов в сутки\n01;20", "Отвал;Число рейсов\nB;30", "Погрузка;Выгрузка;Время цикла, мин\n01;B;90"},
	} {
		var got quarryv1.AssignTripsRequest
		_, err := reader("loading.csv", c[0], "unloading.csv", c[1], "routes.csv", c[2]).Read(Files{Request: file("r.yaml", request)}, &got)
		expect(t, c[2], &got, err, `loading: {name: "01" trips_per_day: 20} unloading: {name: "B" trips_per_day: 30}
			routes: {loading: "01" unloading: "B" cycle_min: 90}`)
	}
}
