package request

import (
	"testing"

	"github.com/hirka-rail/hirka/internal/input/table"
)

// The figures in these tables are illustrative.

type names = map[string]string

func TestTheRowsOfALogThatAreNotArrivalsAreLeftOut(t *testing.T) {
	const two = "31@05-20T07:10×0 35@05-20T15:30×0"
	logKind.check(t, map[string]sample{
		"cancelled in a status": {
			text: "train,arrival,state|31,2027-05-20 07:10,late|33,2027-05-20 09:00,Cancelled|35,2027-05-20 15:30,",
			want: two, warning: "cancelled trains in row 3",
		},
		"cancelled in the cell, with the day's date": {
			text: "Дата;Поїзд;Час|20.05.2027;29;скасовано|;31;07:10|;35;15:30", want: two, warning: "cancelled trains in row 2",
		},
		"cancelled as a flag": {
			text: "Zug;Ankunft;Ausfall|31;20.05.2027 07:10;nein|33;20.05.2027 09:00;ja|35;20.05.2027 15:30;",
			want: two, warning: "row 3",
		},
		"most trains cancelled": {
			text: "train,plan,actual|31,2027-05-20 07:00,2027-05-20 07:10|32,2027-05-20 08:00,cancelled|33,2027-05-20 09:00,cancelled",
			want: "31@05-20T07:10×0", warning: "rows 3, 4",
		},
		"something else cancelled": {
			text: "train,arrival,note|31,2027-05-20 07:10,speed limit cancelled|35,2027-05-20 15:30,",
			want: two, warning: "speaks of a cancellation",
		},
		"a row for each event": {
			text: "Поезд;Операция;Время|31;прибытие;20.05.2027 07:10|32;отправление;20.05.2027 08:00|35;прибытие;20.05.2027 15:30",
			want: two, warning: "other than arrivals in row 3",
		},
		"the state of each train now": {
			text: "train,arrival,status|31,2027-05-20 07:10,departed|35,2027-05-20 15:30,arrived", want: two,
		},
		"a train that starts here": {
			text: "train,arr,dep|31,2027-05-20 07:10,|32,,2027-05-20 08:00|35,2027-05-20 15:30,",
			want: two, warning: "no time of arrival in row 3",
		},
		"in and out": {
			text: "train,way,time|31,in,2027-05-20 07:10|32,out,2027-05-20 08:00|35,in,2027-05-20 15:30",
			want: two, warning: "row 3",
		},
		"not run": {
			text: "train,time,x|31,2027-05-20 07:10,|33,2027-05-20 09:00,не прибув|35,2027-05-20 15:30,",
			want: two, warning: "row 3",
		},
		"events in an unknown code": {
			text: "train,k,time|31,A,2027-05-20 07:10|31,D,2027-05-20 08:00",
			want: "31@05-20T07:10×0 31@05-20T08:00×0", warning: "comes again",
		},
		"several stations": {
			text: "train,yard,time|31,Up,2027-05-20 06:00|31,Hump,2027-05-20 07:10", refusal: `--where "yard=VALUE"`,
		},
		"one of them chosen": {
			text: "train,yard,time|31,Up,2027-05-20 06:00|31,Hump,2027-05-20 07:10|35,hump,2027-05-20 15:30",
			want: two, options: table.Options{Where: map[string][]string{"yard": {"Hump"}}},
		},
		"a slip in the choice": {
			text:    "train,yard,time|31,Hump,2027-05-20 07:10",
			options: table.Options{Where: map[string][]string{"yard": {"Hamp"}}},
			refusal: `did you mean "Hump"?`,
		},
		"departures below": {
			text: "train,time|31,2027-05-20 07:10|Departures|train,time|32,2027-05-20 08:00", refusal: "--row 3-=left_out",
		},
		"and left out": {
			text: "train,time|31,2027-05-20 07:10|35,2027-05-20 15:30|Departures|train,time|32,2027-05-20 08:00",
			want: two, options: table.Options{Rows: names{"4-": "left_out"}},
		},
		"a car with no time": {
			text: "wagon,arrival|a,2027-05-20 07:10|b,|c,2027-05-20 15:30",
			want: "@05-20T07:10×2 @05-20T15:30×1", warning: "row 3",
		},
	})
}

func TestTheTimesOfALog(t *testing.T) {
	const night = "31@05-20T21:15×0 33@05-21T00:35×0 35@05-21T04:00×0"
	logKind.check(t, map[string]sample{
		"a date written once":  {text: "date,train,time|20.05.2027,31,21:15|,33,00:35|,35,04:00", want: night},
		"a date in the title":  {text: "Журнал за 20 травня 2027 р.|Поїзд;Час|31;21:15|33;00:35|35;04:00", want: night},
		"a date above a block": {text: "train,time|20.05.2027|31,21:15|Friday 21.05.2027|33,00:35|35,04:00", want: night},
		"days of the month":    {text: "Травень 2027|Число;Поїзд;Час|20;31;21:15|21;33;00:35|21;35;04:00", want: night},
		"past 24:00": {
			text: "date,train,time|2027-05-20,31,21:15|2027-05-20,33,24:35|2027-05-20,35,28:00", want: night,
		},
		"zeros dropped": {text: "date;train;time|20.05.2027;31;21,15|21.05.2027;33;0,35|21.05.2027;35;4", want: night},
		"packed digits": {text: "date,train,time|2027-05-20,31,2115|2027-05-21,33,35|2027-05-21,35,400", want: night},
		"hours and minutes": {
			text: "Дата;Поїзд;Прибуття;|;;год;хв|20.05.2027;31;21;15|21.05.2027;33;0;35|21.05.2027;35;4;0", want: night,
		},
		"a zone in the heading": {
			text: "train,time (UTC-5)|31,2027-05-20 16:15|33,2027-05-20 19:35|35,2027-05-20 23:00", want: night,
		},
		"zones in the cells": {
			text: "train,time|31,2027-05-21 00:15 EEST|33,2027-05-21 02:35 EET|35,20270521T0400Z", want: night,
		},
		"actual beside planned": {
			text: "Train,Arrival,Actual,Departure,Actual|31,2027-05-20 21:00,2027-05-20 21:15,2027-05-20 23:00,2027-05-20 23:10|" +
				"33,2027-05-20 23:55,2027-05-21 00:35,,|35,2027-05-21 04:00,2027-05-21 04:00,,",
			want: night,
		},
		"late across midnight": {
			text: "Datum;Zug;Soll;Ist|20.05.2027;31;21:00;21:15|20.05.2027;33;23:55;00:35|21.05.2027;35;04:00;04:00",
			want: night, warning: "row 3",
		},
		"the date of the actual time": {
			text: "Дата;Поїзд;Прибуття;|;;план;факт|20.05.2027;31;21:00;21:15|21.05.2027;33;23:55;00:35|21.05.2027;35;04:00;04:00",
			want: night,
		},
		"two lists of one day": {
			text: "date,time|2027-05-20,01:00|,22:00|,02:00|,23:00|2027-05-21,01:00",
			want: "@05-20T01:00×0 @05-20T22:00×0 @05-20T02:00×0 @05-20T23:00×0 @05-21T01:00×0", warning: "the date is kept",
		},
		"the autumn hour, newest first": {
			text: "time|2027-10-31 02:05|2027-10-31 02:45|2027-10-31 01:20|2027-10-31 00:10", zone: "Europe/Warsaw",
			want: "@10-31T01:05×0 @10-31T00:45×0 @10-30T23:20×0 @10-30T22:10×0",
		},
		"a timetable": {
			text: "train,arrival|31,05:10|33,17:45", want: "31@01-01T05:10×0 33@01-01T17:45×0", warning: "timetable",
		},
		"days with no dates":     {text: "time|03:00|09:00|15:00|21:00|02:00|08:00|14:00", refusal: "no column has the dates"},
		"decimal hours, perhaps": {text: "date,time|2027-05-20,8.5|2027-05-20,9.75", refusal: `"8.5" is not a date or time`},
		"a short year first":     {text: "date,time|27-05-20,08:00|27-05-21,09:00", refusal: "--date-order ymd"},
		"a short year last":      {text: "date,time|20-05-27,08:00|21-05-27,09:00", want: "@05-20T08:00×0 @05-21T09:00×0"},
		"every fault at once": {
			text: "time,cars|2027-02-30 08:00,5|2027-05-20 09:00,many", refusal: "with its year\nt row 3, \"cars\"",
		},
	})
}

func TestTheColumnsOfALog(t *testing.T) {
	const want = "31@05-20T07:10×44 32@05-20T15:30×51"
	logKind.check(t, map[string]sample{
		"the whole under a group": {
			text: "Train,Arrival,Cars,,|,,loaded,empty,total|31,2027-05-20 07:10,40,4,44|32,2027-05-20 15:30,1,50,51", want: want,
		},
		"only the parts": {
			text: "Поїзд;Прибуття;Вагонів;|;;навант.;порожн.|31;20.05.2027 07:10;40;4|32;20.05.2027 15:30;-;51", want: want,
		},
		"blocks side by side": {
			text: "date,train,time,cars,,train,time,cars|2027-05-20,31,07:10,44,,32,15:30,51", want: want,
		},
		"beside the departures": {
			text: "Arrivals,,,Departures,,|train,time,cars,train,time,cars|31,2027-05-20 07:10,44,2,2027-05-20 09:00,9|32,2027-05-20 15:30,51,,,",
			want: want,
		},
		"in Polish": {
			text: "Nr pociągu;Data;Godzina przyjazdu;Liczba wagonów|31;20.05.2027;07:10;44|32;20.05.2027;15:30;51", want: want,
		},
		"a web page": {text: "<!DOCTYPE html><table><tr><td>time</td></tr></table>", refusal: "save it as .xlsx"},
	})
}

func TestThePeriodsOfFlows(t *testing.T) {
	flowsKind.check(t, map[string]sample{
		"a day in one word": {text: "Назначение;Среднесуточный вагонопоток|Юг;41|Север;17", want: "Юг=41/day Север=17/day"},
		"a day in the title": {
			text: "Mean daily flows, 2027|destination,cars|Ash,41.3|Elm,16.6", want: "Ash=41/day Elm=17/day",
		},
		"a day beside a month": {text: "Назначение;Вагонов в месяц;В сутки|Юг;600;20", want: "Юг=600"},
		"a column of units": {
			text: "destination,cars,unit|Ash,20,cars per day|Elm,600,cars per month", refusal: "--unit cars_per_month=UNIT",
		},
		"a year in the heading": {text: "destination,cars 2027|Ash,7200", want: "Ash=7200", warning: "another period"},
		"a year in a footnote": {
			text: "destination,cars|Ash,7200|Note: figures are per year,", want: "Ash=7200", warning: "another period",
		},
		"a week":    {text: "destination,wagons/week|Ash,70|Elm,140", want: "Ash=300 Elm=600"},
		"thousands": {text: "Призначення;тис. вагонів за місяць|Схід;1,2|Захід;0,45", want: "Схід=1200 Захід=450"},
		"a year": {
			text: "Вагонопотоки за 2027 рік|Призначення;Вагонів|Схід;7200", refusal: `--unit "cars_per_month=per year"`,
		},
		"a month of a year": {text: "Вагонопотоки за травень 2027 року|Призначення;Вагонів|Схід;720", want: "Схід=720"},
		"a named column": {
			text:    "destination,per quarter|Ash,900",
			options: table.Options{Columns: names{"cars_per_month": "B"}}, refusal: "per quarter",
		},
		"said to be even": {
			text:    "destination,cars a year|Ash,7200",
			options: table.Options{Units: names{"cars_per_month": "per year"}}, want: "Ash=600",
		},
		"tonnes for cars": {text: "destination,tonnage|Ash,52000", refusal: `among "destination", "tonnage"`},
		"trains for cars": {text: "destination,trains per month|Ash,52", refusal: "no column has cars_per_month"},
		"a column a month": {
			text: "destination,April,May,June,Total|Ash,300,330,360,990|Elm,90,,30,120", want: "Ash=330 Elm=40",
		},
		"months in figures": {text: "destination,2027-04-01,2027-05-01|Ash,300,340|Elm,90,30", want: "Ash=320 Elm=60"},
		"a row a month":     {text: "month,destination,cars|April,Ash,300|April,Elm,80|May,Ash,340", want: "Ash=320 Elm=40"},
		"a row a year":      {text: "year,destination,cars per month|2026,Ash,300|2027,Ash,340", refusal: `--where "year=VALUE"`},
		"by origin":         {text: "from,to,cars|East,Ash,300|,Elm,80|West,Ash,45", want: "Ash=345 Elm=80"},
		"a matrix": {
			text: `origin \ destination,Ash,Elm,Total|East,300,80,380|West,45,-,45|Total,345,80,425`, want: "Ash=345 Elm=80",
		},
		"unknown columns": {text: "destination,coal,ore|Ash,300,80", refusal: "cars_per_month=LETTER+LETTER"},
		"added on request": {
			text:    "destination,coal,ore|Ash,300,80",
			options: table.Options{Columns: names{"cars_per_month": "B+C"}}, want: "Ash=380",
		},
	})
}

func TestTotalsAndPartsAreNotCountedAgain(t *testing.T) {
	const head, want = "destination,cars per month|", "Ash=410 Elm=230 Oak=170 Yew=50"
	flowsKind.check(t, map[string]sample{
		"a spreadsheet's subtotals": {
			text: head + "Ash,410|Elm,230|Up Total,640|Oak,170|Yew,50|Down Итог,220|Grand Total,860", want: want,
		},
		"subtotals with no such word": {
			text: head + "Ash,410|Elm,230|Up line,640|Oak,170|Yew,50|Down line,220|Total,860", want: want, warning: "rows 4, 7",
		},
		"groups above their rows": {
			text: head + "Up,640|Ash,410|Elm,230|Down,220|Oak,170|Yew,50", want: want, warning: "rows 2, 5",
		},
		"a hinted label": {text: head + "Ash,410|Elm,230|Oak,170|Yew,50|По станції,860", want: want},
		"any label": {
			text: head + "Ash,410|Elm,230|Oak,170|Yew,50|Yard,860", want: want, warning: "--row NUMBER=data",
		},
		"said to be data": {
			text:    head + "Ash,1|Elm,2|Oak,3|Yew,6",
			options: table.Options{Rows: names{"5": "data"}}, want: "Ash=1 Elm=2 Oak=3 Yew=6",
		},
		"perhaps by chance": {
			text: head + "Ash,100|Elm,200|Oak,300", want: "Ash=100 Elm=200 Oak=300", warning: "--row 4=total",
		},
		"of which": {text: head + "Ash,410|у т.ч. зерно,90|  вугілля,20|Elm,230|Oak,170|Yew,50", want: want},
		"parts with no indent": {
			text: head + "Ash,410|incl. grain,90|coal,200|Elm,230|Oak,170|Yew,50|Total,860", want: want, warning: "row 4",
		},
		"a total on top":     {text: head + "Усього,860|у тому числі:,|Ash,410|Elm,230|Oak,170|Yew,50", want: want},
		"parts of the total": {text: head + "Ash,410|Elm,230|Oak,170|Yew,50|Total,860|of which empty,300", want: want},
		"a row is missing":   {text: head + "Ash,410|Elm,230|Oak,170|Yew,50|Total,990", want: want, warning: "add up to 860"},
		"a signature":        {text: head + "Ash,410|Elm,230|Oak,170|Yew,50|Prepared by the planner,", want: want},
	})
}

func TestConsistsAsTheyAreKept(t *testing.T) {
	const head = "car number,destination,remarks|"
	consistKind.check(t, map[string]sample{
		"American units": {
			text: "Car,To,Length,Tons,No hump|,,ft,,|QRSX 70415,Reno,50,100,", want: "QRSX 70415>Reno,90.72t,15.24m",
		},
		"in German": {
			text: "Wagen-Nr.;Empfangsbahnhof;Länge über Puffer (dm);Bruttogewicht [kg];Bemerkung|7;Süd;155;61000;",
			want: "7>Süd,61t,15.5m",
		},
		"conventional cars": {text: "Вагон;Призначення;Довжина, ум. ваг.;Примітка|7;Схід;1,05;", want: "7>Схід,14.7m"},
		"an unknown unit":   {text: "car,destination,weight|,,stone|7,Ash,9000", refusal: `"stone", which is not a unit`},
		"no unit": {
			text: "car,destination,mass|7,Ash,61000", refusal: "(kg, lb), give --unit gross_mass_t=UNIT",
		},
		"tare and load":             {text: "Вагон;Тара;Маса вантажу;Примітка|7;22,5;60;|8;23;;", want: "7>,82.5t 8>,23t"},
		"a weight that is the load": {text: "car,tare,weight,note|7,22.5,60,|8,23,0,", want: "7>,82.5t 8>,23t"},
		"or may be":                 {text: "car,tare,weight|7,22.5,60", refusal: "could be the load or the gross mass"},
		"subheadings of names":      {text: "Вагон;Станція;;Примітка|;відправлення;призначення;|7;Схід;Захід;", want: "7>Захід"},
		"an abbreviation":           {text: "Вагон;Станція;Ст. призн.;Примітка|7;Вузол;Захід;", want: "7>Захід"},
		"ditto marks":               {text: head + "7,Ash,|8,-〃-,|9,ditto,", want: "7>Ash 8>Ash 9>Ash"},
		"positions":                 {text: "№ з/п;Вагон;Примітка|2;7;|1;8;", want: "8> 7>"},
		"a footer": {
			text: head + "50000017,Ash,|50000025,Elm,|Yardmaster on duty,N. N.,|20.05.2027,,", want: "50000017>Ash 50000025>Elm",
		},
		"a count below": {
			text: "car,mass,note|50000017,80,|50000025,70,|2 cars,150,", want: "50000017>,80t 50000025>,70t",
		},
		"cuts with their masses": {
			text: "destination,wagons,mass,note|Ash,3,240,|Elm,1,24,", want: ">Ash,80t >Ash,80t >Ash,80t >Elm,24t",
		},
		"an unknown body": {text: "car,type,note|7,Schnabel,", want: "7>", warning: "Schnabel"},
		"digits lost":     {text: "wagon,note|3.38E+11,", want: "3.38E+11>", warning: "3.38E+11"},
	})
	trainsKind.check(t, map[string]sample{
		"a number on two days": {
			text: "date,train,destination|2027-05-20,31,Ash|,31,Elm|2027-05-21,31,Oak", want: "31: >Ash >Elm | 31: >Oak",
		},
		"captions": {
			text: "Поїзд № 31|Вагон;Призначення|7;Схід|8;Схід|Поїзд № 33|9;Захід", want: "31: 7>Схід 8>Схід | 33: 9>Захід",
		},
	})
}

func TestMarksFailSafe(t *testing.T) {
	const head = "car number,destination,remarks|"
	consistKind.check(t, map[string]sample{
		"bans": {
			text: head + "1,A,DO NOT HUMP|2,A,С горки не спускать|3,A,розпуск заборонено|4,A,Ablaufverbot|5,A,zakaz rozrządu z górki",
			want: "1>A! 2>A! 3>A! 4>A! 5>A!", warning: "DO NOT HUMP",
		},
		"goods and care": {
			text: head + "1,A,UN 1005|2,A,клас 3|3,A,обережно|4,A,ВМ", want: "1>A* 2>A* 3>A~ 4>A!*", warning: "rows 2, 3, 4, 5",
		},
		"in any column": {
			text: "car,load,humping|1,petrol UN1203,|2,sand,forbidden|3,sand,yes", want: "1>* 2>! 3>", warning: "rows 2, 3",
		},
		"codes": {text: "car,UN number,hazard class|1,1203,|2,,8|3,-,no", want: "1>* 2>* 3>", warning: "1203"},
		"below the table": {
			text: head + "50000017,A,|50000025,A,||Do not hump car 50000025", want: "50000017>A 50000025>A!", warning: "row 5",
		},
		"beside the destination": {text: head + "1,A (do not hump),", want: "1>A (do not hump)!", warning: "row 2"},
		"not understood": {
			text: head + "1,A,see telegram 44|2,A,non-hazardous", want: "1>A 2>A", warning: `"see telegram 44"`,
		},
		"danger after a ban": {
			text: head + "1,A,humping forbidden hazmat|2,A,Hump: no. Dangerous goods", want: "1>A!* 2>A!*", warning: "rows 2, 3",
		},
		"nowhere to be read": {text: "car,destination|1,A", want: "1>A", warning: "does not show which cars may be humped"},
	})
}

func TestQuarryTablesAsTheyAreKept(t *testing.T) {
	const want = "E1>North=75 E2>North=90 E1>South=105"
	routesKind.check(t, map[string]sample{
		"hours":             {text: "face,dump,round trip (hrs)|E1,North,1.25|E2,North,1.5|E1,South,1.75", want: want},
		"hours and minutes": {text: "face,dump,cycle|E1,North,1:15|E2,North,1 h 30 min|E2,South,-|E1,South,01:45:00", want: want},
		"or less":           {text: "face,dump,cycle|E1,North,75:30", refusal: "--unit cycle_min=min"},
		"a matrix":          {text: "Час циклу, год|Вибій;North;South|E1;1,25;1,75|E2;1,5;-", want: want},
		"transposed":        {text: "dump,E1,E2|North,75,90|South,105,", want: "E1>North=75 E1>South=105 E2>North=90"},
		"of distances":      {text: "Distances, km|face,North,South|E1,4,5", refusal: "which is not cycle_min"},
		"a face once": {
			text: "face,dump,cycle_min|E1,North,75|,South,105|E2,North,90", want: "E1>North=75 E1>South=105 E2>North=90",
		},
		"another quantity": {text: "Забой;Отвал;Расстояние|E1;North;4,5", refusal: "Расстояние"},
	})
	tripsKind.check(t, map[string]sample{
		"a shift": {text: "Вибій;Рейсів за зміну|E1;6", refusal: "by the shift"},
		"a month": {text: "face,trips a month|E1,300", refusal: "only if the traffic is even"},
	})
	frontsKind.check(t, map[string]sample{
		"millions":     {text: "face,\"annual output, million t\",loading time|E1,2.4,35", want: "E1=2400000,35"},
		"a month's":    {text: "Вибій;Обсяг, тис. т/міс;Час навантаження, хв|E1;200;35", want: "E1=2400000,35"},
		"by the hour":  {text: "Вибій;Продуктивність, т/год;Час навантаження|E1;900;35", refusal: "the hour"},
		"cubic metres": {text: "Забой;Объём, тыс. м³;Время погрузки|E1;900;35", refusal: "m3"},
	})
}
