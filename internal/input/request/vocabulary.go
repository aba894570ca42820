package request

import (
	"regexp"
	"sync"

	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/hirka-rail/hirka/internal/input/table"
)

// Headings are listed with the most specific first. Case, accents, the order of words, small words,
// the spelling of "number" and a unit at the end do not matter: see [table.Key].
const (
	carNumberHeadings = `car number, wagon number, running number, номер вагона, номер вагону, numéro de wagon, Wagennummer`
	carsHeadings      = `number of cars, number of wagons, car count, wagon count, кількість вагонів, количество вагонов, число вагонов,
		nombre de wagons, Wagenzahl, Anzahl Wagen, cars, wagons, вагонів, вагони, вагонов, вагоны`
	destinationHeadings = `destination station, станція призначення, станция назначения, ст призначення, ст назначения, призначення, назначение,
		destination code, код станції призначення, код станции назначения, dest, напрямок, направление, Zielbahnhof, Ziel, station, станція, станция`
	distanceHeadings = `довжина, длина, distance, відстань, расстояние`
	tracksHeadings   = `number of tracks, кількість колій, колії, колій, число путей, количество путей, пути, путей`
	carTypeHeadings  = `car type, wagon type, рід вагона, рід вагонів, тип вагона, тип вагонів, род вагона, род вагонов, тип вагонов, type, body, рід, род, тип`
)

var (
	arrivalHints   = phrases("arriv, arr., приб, ankunft, eingang")
	departureHints = phrases("depart, dep., відпр, отправ, abfahrt, abgang")
	// Eight digits on the 1520 mm railways, twelve in the UIC's scheme.
	carNumber = regexp.MustCompile(`^(\d{8}|\d{2} ?\d{2} ?\d{4} ?\d{3}-?\d)$`)
)

var trainNumberField = table.Field{
	Name: "train_number",
	Headings: phrases(`номер поїзда, номер потяга, номер поїзду, номер поезда, Zugnummer, Zug Nr, train, поїзд, потяг, поезд, Zug,
		індекс поїзда, индекс поезда, номер состава, состав`),
	Hints: phrases("train, поїзд, потяг, поезд, zug"),
	Avoid: append(phrases("length, mass, weight, type, cars, довжин, длин, маса, масса, вага, вес, тип, категор, рід, род"), departureHints...),
}

var logFields = []table.Field{
	logTime: {
		Name: "time", Kind: table.Time, Required: true, Hints: arrivalHints, Avoid: departureHints,
		Headings: phrases(`actual arrival, actual arrival time, фактичне прибуття, фактичний час прибуття, фактическое прибытие, фактическое время прибытия,
			arrival time, arrival date and time, arrival date time, arrived, arrival, час прибуття, дата і час прибуття, дата та час прибуття, прибуття, прибув,
			время прибытия, дата и время прибытия, прибытие, прибыл, heure d'arrivée, heure arrivée, arrivée, Ankunftszeit, Ankunft,
			arrival date, дата прибуття, дата прибытия, date and time, date time, datetime, timestamp, дата і час, дата та час, дата час,
			дата и время, дата время, час, время, heure, Uhrzeit, Zeit, date, дата, Datum`),
	},
	logDate: {
		Name: "date", Kind: table.Date, Hints: arrivalHints, Avoid: departureHints,
		Headings: phrases(`arrival date, arrival day, дата прибуття, дата прибытия, date d'arrivée, jour d'arrivée, jour arrivée, Ankunftsdatum,
			дата, day, день, доба, сутки, jour, Datum, Tag`),
	},
	logTrain: trainNumberField,
	logCars:  {Name: "cars", Kind: table.Number, Headings: phrases(carsHeadings + ", вагонів у поїзді, вагонів у складі, вагонов в поезде, вагонов в составе, cars in train, ваг")},
	logCar:   {Name: "car_number", Headings: phrases(carNumberHeadings + ", car, wagon, вагон"), Looks: carNumber.MatchString},
}

// vocabulary has what is known of a field beyond its own name and rules, by "Message.field" or by "field".
var vocabulary = map[string]table.Field{
	"destination": {Headings: phrases(destinationHeadings)},
	"cars_per_month": {
		Required: true, Unless: []string{"cars_per_day"}, Hints: phrases("month, міс, мес, mois, monat"),
		Headings: phrases(`wagons per month, cars monthly, monthly flow, вагонів на місяць, вагони за місяць, кількість вагонів за місяць, ваг/міс, вагонів/міс,
			місячний вагонопотік, вагонопотік ваг/міс, вагонов в месяц, вагоны за месяц, количество вагонов в месяц, ваг/мес, вагонов/мес,
			месячный вагонопоток, вагонопоток ваг/мес, wagons par mois, Wagen pro Monat, car flow, вагонопотік, вагонопоток, ` + carsHeadings),
	},
	"cars_per_day": {Headings: phrases(`wagons per day, cars daily, вагонів на добу, кількість вагонів за добу, ваг/добу, добовий вагонопотік,
		вагонов в сутки, количество вагонов в сутки, ваг/сут, суточный вагонопоток, wagons par jour, Wagen pro Tag`)},
	"fault_probability": {Headings: phrases(`probability of a fault, chance of a fault, fault rate, faulty share, ймовірність несправності, імовірність несправності,
		ймовірність браку, частка несправних, вероятность неисправности, вероятность брака, доля неисправных, faulty, faults, несправні, неисправные,
		probability, ймовірність, імовірність, вероятность`)},
	"cargo":         {Headings: phrases("goods, commodity, вантаж, рід вантажу, груз, род груза")},
	"car_type":      {Headings: phrases(carTypeHeadings)},
	"loaded_mass_t": {Headings: phrases("loaded weight, маса завантаженого вагона, масса гружёного вагона, маса брутто, масса брутто")},
	"empty_share":   {Headings: phrases("share of empties, empty, empties, частка порожніх, порожні, доля порожних, порожние")},
	"share":         {Headings: phrases("частка, доля")},

	"Car.number":       {Headings: phrases(carNumberHeadings + ", car, wagon, вагон, номер"), Looks: carNumber.MatchString},
	"car_number":       {Headings: phrases(carNumberHeadings + ", car, wagon, вагон, number, номер"), Looks: carNumber.MatchString},
	"Car.type":         {Headings: phrases(carTypeHeadings)},
	"length_m":         {Headings: phrases("довжина вагона, длина вагона, car length, wagon length, довжина, длина, longueur, Länge")},
	"axles":            {Headings: phrases("number of axles, axle count, кількість осей, количество осей, число осей, осей, осі, оси, осність, осность, essieux, Achsen")},
	"faulty":           {Headings: phrases("defective, bad order, несправний, несправність, неисправный, неисправность")},
	"dangerous":        {Headings: phrases("dangerous goods, hazardous, hazmat, небезпечний вантаж, небезпечний, опасный груз, опасный, Gefahrgut")},
	"no_hump":          {Headings: phrases("do not hump, no humping, не спускати з гірки, заборона розпуску, не спускать с горки, запрет роспуска")},
	"handle_with_care": {Headings: phrases("with care, спускати обережно, обережно, спускать осторожно, осторожно")},
	"gross_mass_t": {Headings: phrases(`gross weight, gross mass, маса брутто, вага брутто, масса брутто, вес брутто, gross, брутто, masse brute, Bruttogewicht,
		маса вагона, вага вагона, масса вагона, вес вагона, mass, weight, маса, вага, масса, вес, masse, Gewicht`)},

	"name": {Headings: phrases(`front name, назва фронту, название фронта, назва, найменування, название, наименование, front, фронт, пункт, nom,
		loading front, loading point, unloading front, unloading point, фронт навантаження, пункт навантаження, фронт розвантаження, пункт розвантаження,
		фронт погрузки, пункт погрузки, фронт выгрузки, пункт выгрузки, фронт разгрузки, пункт разгрузки,
		face, excavator, dump, вибій, екскаватор, відвал, забой, экскаватор, отвал, regime, режим`)},
	"trips_per_day": {Hints: phrases("trips, рейс"), Avoid: phrases("time, час, время, трива, продолж"), Headings: phrases(`trains per day, daily trips, рейсів на добу, кількість рейсів за добу, рейси за добу, поїздів на добу, рейсов в сутки,
		количество рейсов в сутки, число рейсов в сутки, рейсы в сутки, рейсов/сут, поездов в сутки, number of trips, кількість рейсів, количество рейсов, число рейсов,
		trips, рейсів, рейси, рейсов, рейсы`)},
	"loading": {Headings: phrases(`loading front, loading point, фронт навантаження, пункт навантаження, фронт погрузки, пункт погрузки,
		навантаження, завантаження, погрузка, from, звідки, откуда, face, excavator, вибій, екскаватор, забой, экскаватор`)},
	"unloading": {Headings: phrases(`unloading front, unloading point, фронт розвантаження, пункт розвантаження, фронт вивантаження, пункт вивантаження,
		фронт выгрузки, пункт выгрузки, фронт разгрузки, пункт разгрузки, розвантаження, вивантаження, выгрузка, разгрузка, to, куди, куда, dump, відвал, отвал`)},
	"cycle_min": {Hints: phrases("cycle, цикл, zyklus"), Headings: phrases(`cycle time, round trip, round trip time, trip time, час циклу, тривалість циклу, час рейсу, тривалість рейсу, час обороту, оборот,
		время цикла, продолжительность цикла, время рейса, продолжительность рейса, время оборота, цикл`)},
	"distance_km": {Headings: phrases("відстань, расстояние")},

	"tonnes_per_year": {Headings: phrases(`annual tonnes, tons per year, t/year, annual volume, annual output, тонн на рік, т/рік, річний обсяг, річний обсяг т,
		обсяг т/рік, річний обсяг т/рік, тонн в год, т/год, годовой объём, годовой объём т, объём т/год, годовой объём т/год, annual volume t, tonnes, volume, обсяг, объём`)},
	"handling_min": {Headings: phrases(`handling time, loading time, unloading time, тривалість вантажної операції, час навантаження, тривалість навантаження,
		час розвантаження, тривалість розвантаження, час вивантаження, продолжительность грузовой операции, время погрузки, время выгрузки, время разгрузки,
		вантажна операція, грузовая операция, loading, unloading, навантаження, розвантаження, вивантаження, погрузка, выгрузка, разгрузка`)},
	"exchange_min":      {Headings: phrases("exchange time, час обміну, обмін, подача та забирання, время обмена, обмен, подача и уборка")},
	"extra_min":         {Headings: phrases("extra time, extra operations, додаткові операції, додатковий час, дополнительные операции, дополнительное время")},
	"crew_exchange_min": {Headings: phrases("exchange from the crew point, обмін від пункту зміни бригад, обмен от пункта смены бригад")},
	"cleared":           {Headings: phrases("must be cleared, cleared for the crew change, звільняється, звільняти на перезміну, освобождается, освобождать на пересмену")},
	"channels":          {Headings: phrases("number of channels, канали, кількість каналів, кількість фронтів, каналы, число каналов, число фронтов")},
	"service_min":       {Headings: phrases("service time, час обслуговування, тривалість обслуговування, время обслуживания, продолжительность обслуживания")},
	"unevenness":        {Headings: phrases("unevenness factor, коефіцієнт нерівномірності, нерівномірність, коэффициент неравномерности, неравномерность")},
	"reliability":       {Headings: phrases("reliability factor, коефіцієнт надійності, надійність, коэффициент надёжности, надёжность")},
	"idle_days":         {Headings: phrases("days idle, дні простою, неробочі дні, дни простоя, нерабочие дни")},
	"worked_m":          {Headings: phrases("worked distance, переміщення під час вантажної операції, перемещение при грузовой операции")},
	"leaving_m":         {Headings: phrases("leaving distance, відстань прибирання, расстояние уборки")},
	"placing_m":         {Headings: phrases("placing distance, відстань постановки, расстояние постановки")},
	"movable":           {Headings: phrases("movable track, temporary track, пересувна колія, пересувна, передвижной путь, передвижной")},
	"reversal":          {Headings: phrases("reverse, switchback, зміна напрямку, тупиковий заїзд, смена направления, тупиковый заезд")},
	"reversals":         {Headings: phrases("number of reversals, зміни напрямку, кількість змін напрямку, смены направления, число смен направления")},
	"Section.from":      {Headings: phrases("start, від, звідки, початок, от, откуда, начало")},
	"Section.to":        {Headings: phrases("end, до, куди, кінець, куда, конец")},
	"Section.length_m":  {Headings: phrases("section length, довжина ділянки, довжина перегону, длина участка, длина перегона, " + distanceHeadings)},
	"Section.tracks":    {Headings: phrases(tracksHeadings)},
	"Section.speed_km_h": {Headings: phrases(`speed limit km/h, limit km/h, speed limit, speed, швидкість км/год, обмеження швидкості км/год, швидкість,
		скорость км/ч, ограничение скорости км/ч, скорость`)},
	"Place.name":          {Headings: phrases("passing place, place, station, роздільний пункт, роз'їзд, станція, назва, раздельный пункт, разъезд, станция, название, пункт")},
	"Place.tracks":        {Headings: phrases(tracksHeadings)},
	"Route.length_m":      {Headings: phrases("route length, довжина маршруту, длина маршрута, " + distanceHeadings)},
	"empty_length_m":      {Headings: phrases("empty distance, довжина порожнього рейсу, длина порожнего рейса")},
	"loading_movable_m":   {Headings: phrases("movable at the face, пересувна колія у вибої, передвижной путь в забое, movable, movable track, пересувна колія, передвижной путь")},
	"unloading_movable_m": {Headings: phrases("movable at the dump, пересувна колія на відвалі, передвижной путь на отвале")},
}

// sheetNames has the names that a list's sheet may have, besides the list's own.
var sheetNames = map[string]string{
	"log":       "arrivals, прибуття, прибытие",
	"flows":     "вагонопотоки",
	"cars":      "cars, wagons, вагони, вагоны",
	"loading":   "loading fronts, навантаження, фронти навантаження, погрузка, фронты погрузки",
	"unloading": "unloading fronts, розвантаження, вивантаження, фронти розвантаження, выгрузка, разгрузка, фронты выгрузки",
	"routes":    "маршрути, маршруты",
	"sections":  "ділянки, перегони, участки, перегоны",
	"places":    "passing places, роздільні пункти, роз'їзди, раздельные пункты, разъезды",
}

// valueKeys has the keys of the other names of enum values.
var valueKeys = sync.OnceValue(func() map[protoreflect.Name][]string {
	keys := map[protoreflect.Name][]string{}
	for value, names := range map[protoreflect.Name]string{
		"CAR_TYPE_GONDOLA": "open, піввагон, напіввагон, полувагон, пв",
		"CAR_TYPE_COVERED": "box, boxcar, критий, крытый, кр, рефрижератор",
		"CAR_TYPE_FLAT":    "flatcar, платформа, пл",
		"CAR_TYPE_TANK":    "цистерна, цс",
		"CAR_TYPE_HOPPER":  "хопер, хоппер, зерновоз, цементовоз",
		"CARGO_GRAIN":      "зерно",
		"CARGO_BULK":       "coal, ore, насипний, навалочний, вугілля, руда, насыпной, навалочный, уголь",
		"CARGO_LIQUID":     "наливний, наливной",
		"CARGO_EQUIPMENT":  "обладнання, устаткування, оборудование",
		"CARGO_CONTAINERS": "контейнери, контейнеры",
		"CARGO_OTHER":      "інший, інші, інше, прочий, прочие",
		"CARGO_EMPTY":      "порожній, порожні, порожний, порожние, порожняк",
	} {
		for _, name := range phrases(names) {
			keys[value] = append(keys[value], table.Key(name))
		}
	}
	return keys
})
