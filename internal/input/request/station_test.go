package request

import (
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// The figures in these tables are illustrative.

func TestTheTablesOfAStation(t *testing.T) {
	for _, c := range []struct{ list, text, want string }{
		{
			"parks", "Chantier;Nombre de voies;Indisponibilités\nNord;4;0\nSud;9;\"(6,22:00-02:30);(7,9:00-10:00)\"",
			`parks {name: "Nord" tracks: 4} parks {name: "Sud" tracks: 9
				closures {weekday: WEEKDAY_SATURDAY start: "22:00" duration_min: 270}
				closures {weekday: WEEKDAY_SUNDAY start: "9:00" duration_min: 60}}`,
		},
		{
			"machines", "name,count,slot,closed\nHump,1,10,Sun-Mon 00:00-24:00; 12.00–12.20",
			`machines {name: "Hump" count: 1 slot_min: 10
				closures {weekday: WEEKDAY_SUNDAY start: "00:00" duration_min: 1440}
				closures {weekday: WEEKDAY_MONDAY start: "00:00" duration_min: 1440}
				closures {start: "12:00" duration_min: 20}}`,
		},
		{
			"inbound_tasks", "Порядок,Операція,Тривалість,Парк,Машина\n2,розпуск,15,П,гірка\n1,огляд,1:05,П,",
			`inbound_tasks {name: "огляд" duration_min: 65 park: "П"}
			inbound_tasks {name: "розпуск" duration_min: 15 park: "П" machine: "гірка"}`,
		},
		{
			"rosters", "Бригада;Дні тижня;Працівників;Зміни;Парки\nА;пн-вт, п’ятниця, 7;3;08:00-20:00, 20:00-08:00;П, С",
			`rosters {name: "А" weekdays: [WEEKDAY_MONDAY, WEEKDAY_TUESDAY, WEEKDAY_FRIDAY, WEEKDAY_SUNDAY] people_per_day: 3
				shifts {start: "08:00" duration_min: 720} shifts {start: "20:00" duration_min: 720} parks: ["П", "С"]}`,
		},
		{
			"departures", "Train,Arrival,Departure,Day\n007,00:10,01:00,13/01/1970",
			`departures {train_id: "007" time {seconds: 1040400}}`,
		},
		{
			"arrivals", "Train,Arrival,Departure,Day\n007,00:10,01:00,13/01/1970",
			`arrivals {train_id: "007" time {seconds: 1037400}}`,
		},
		{
			"connections", "Wagon,Jour départ,N° train départ,Jour arrivée,N° train arrivée\n81,14/03/2026,B,02/03/2026,A\n82,14/03/2026,B,13/03/2026,A",
			`connections {arrival: "A" departure: "B" arrival_date: "2026-03-02" departure_date: "2026-03-14"}
			connections {arrival: "A" departure: "B" arrival_date: "2026-03-13" departure_date: "2026-03-14"}`,
		},
		{
			"connections", "arrival,arrival date,departure,departure date\nA,02/03/2026,B,14/03/2026",
			`connections {arrival: "A" departure: "B" arrival_date: "2026-03-02" departure_date: "2026-03-14"}`,
		},
		{"connections", "inbound,outbound,cars\nA,B,12", `connections {arrival: "A" departure: "B" cars: 12}`},
	} {
		var got, want optimizerv1.PlanStationRequest
		if err := prototext.Unmarshal([]byte(c.want), &want); err != nil {
			t.Fatal(err)
		}
		if _, err := reader().ReadTable("t.csv", []byte(c.text), &got, c.list); err != nil || !proto.Equal(&got, &want) {
			t.Errorf("%s: got %v, %v", c.list, &got, err)
		}
	}
}

func TestACellThatIsNoListIsRefused(t *testing.T) {
	const rosters = "name,people,weekdays,shifts\n"
	for _, c := range []struct{ list, text, want string }{
		{"parks", "name,tracks,closures\nA,4,05:00-06:00 or so", `row 2, "closures": "05:00-06:00 or so" is not a list of periods`},
		{"parks", "name,tracks,closures\nA,4,8 05:00-06:00", "is not a list of periods"},
		{"rosters", rosters + "A,1,1-5,Mon 05:00-06:00", "is not a list of periods"},
		{"rosters", rosters + "A,1,0-6,05:00-06:00", `"0-6" is not a list of weekdays`},
		{"connections", "arrival,arrival date,departure\nA,02/03/2026,B", "--date-order"},
	} {
		_, err := reader().ReadTable("t.csv", []byte(c.text), &optimizerv1.PlanStationRequest{}, c.list)
		refused(t, c.text, err, c.want)
	}
}

func TestAnEditedPlanMayHaveItsTimesAsASpreadsheetSavesThem(t *testing.T) {
	read := func(times ...string) (got []string, err error) {
		var req optimizerv1.CheckStationPlanRequest
		text := "train_id,task,start_time\nA,hump," + strings.Join(times, "\nB,hump,")
		_, err = reader().ReadTable("t.csv", []byte(text), &req, "tasks")
		for _, task := range req.GetTasks() {
			got = append(got, task.GetStartTime().AsTime().Format("Jan 2 15:04"))
		}
		return got, err
	}
	for _, times := range [][]string{
		{"02.03.2026 06:00", "14.03.26 18:30"},
		{"3/2/2026 6:00 AM", "3/14/2026 6:30 PM"},
		{"2026-03-02 08:00+02:00", "2026-03-14T18:30:00Z"},
	} {
		if got, err := read(times...); err != nil || !slices.Equal(got, []string{"Mar 2 06:00", "Mar 14 18:30"}) {
			t.Errorf("%q: got %q, %v", times, got, err)
		}
	}
	_, err := read("02/03/2026 06:00")
	refused(t, "an open order", err, "--date-order")
}
