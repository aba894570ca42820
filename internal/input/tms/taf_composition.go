package tms

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/hirka-rail/hirka/internal/model/reason"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// usualJourney is how long after a composition its train is looked for, if it gives no time of arrival.
const usualJourney = 8 * time.Hour

// outOfGauge has the elements that declare a load beyond the usual gauge.
var outOfGauge = []string{"ExceptionalGaugingInd", "ExceptionalGaugingIdent", "ExceptionalGaugingCode", "ExceptionalGaugingProfile"}

func (m *tafMessage) readComposition() error {
	section, err := m.sectionToYard()
	if err != nil {
		return err
	}
	ahead := expectedAfter(m.issued)
	booked, bookedErr := m.time(section.child("JourneySection", "JourneySectionDestination", "BookedLocationDateTime"), ahead)
	handover, handoverErr := m.time(m.root.child("OperationalTrainNumberIdentifier", "ScheduledTimeAtHandover"), ahead)
	transfer, transferErr := m.time(m.root.child("OperationalTrainNumberIdentifier", "ScheduledDateTimeAtTransfer"), ahead)
	if err := cmp.Or(bookedErr, handoverErr, transferErr); err != nil {
		return err
	}
	due := cmp.Or(handover, m.issued).Add(usualJourney)
	if transfer.After(due) {
		due = transfer
	}
	m.setDue(cmp.Or(booked, due))
	switch {
	case m.status == statusDeleted, m.status == statusModified && section == nil: // the train may have been sent elsewhere
		m.withdraw(pb.EventKind_EVENT_KIND_CONSIST)
	case m.root.find("TrainCompositionJourneySection") == nil:
		return errorAt(m.root.line, "%s has no TrainCompositionJourneySection", m.root.name)
	case section == nil:
		m.ignore("no journey section ends at the location code %d", m.Yard.GetTafLocationCode())
	default:
		return m.readSection(section)
	}
	return nil
}

// sectionToYard returns the journey section that ends at the yard or, if the yard has no code, the last.
func (m *tafMessage) sectionToYard() (last *element, err error) {
	sections := slices.Collect(m.root.all("TrainCompositionJourneySection"))
	if m.Yard.GetTafLocationCode() == 0 && len(sections) > 0 {
		if len(sections) > 1 {
			m.warn(reason.LastSection.With(len(sections)))
		}
		return sections[len(sections)-1], nil
	}
	for _, section := range sections {
		if here, err := m.isYard(section.child("JourneySection", "JourneySectionDestination")); here || err != nil {
			return section, err
		}
	}
	return nil, nil
}

func (m *tafMessage) readSection(section *element) error {
	var cars consist
	for data := range section.all("WagonData") {
		if err := m.Limits.TrainCars.Check("", float64(len(cars)+1)); err != nil {
			return errorAt(data.line, "car %v", err)
		}
		c, err := m.readCar(data)
		if err != nil {
			return err
		}
		cars = append(cars, c)
	}
	if len(cars) == 0 {
		m.ignore("the composition lists no cars")
		return nil
	}
	if err := cars.sort(m.Message); err != nil {
		return err
	}
	stated := section.child("TrainRunningData")
	var massErr, lengthErr error
	m.StatedMassT, massErr = stated.find("TrainWeight").number(99_999)
	m.StatedLengthM, lengthErr = stated.find("TrainLength").number(99_999)
	vehicles, err := stated.find("NumberOfVehicles").whole(9999)
	if err := cmp.Or(massErr, lengthErr, err); err != nil {
		return err
	}
	m.compareTotals(cars, vehicles, len(slices.Collect(section.all("LocoIdent"))))
	if stated.find("DangerousGoodsIndicator").says() && !slices.ContainsFunc(cars, func(c *car) bool { return c.GetDangerous() }) {
		m.warn(reason.DangerousCarUnknown.With())
		cars[0].mark("whole train: dangerous goods in an unknown car")
	}
	if m.root.find("LivestockOrPeopleIndicator").says() {
		cars[0].mark("whole train: livestock or people")
	}
	if stated.find(outOfGauge...).says() {
		cars[0].mark("whole train: out of gauge")
	}
	cars.report(m.Message, m.from.GetHumpedFromTail())
	return nil
}

// compareTotals allows for the locomotives, which a train's totals include.
func (m *tafMessage) compareTotals(cars consist, vehicles, locomotives int) {
	totals := Totals(cars.plain())
	if m.StatedMassT > 0 && totals.GetGrossMassT() > m.StatedMassT+1 {
		m.warn(reason.TotalsDifferTrainMass.With(totals.GetGrossMassT(), m.StatedMassT))
	}
	if m.StatedLengthM > 0 && totals.GetLengthM() > m.StatedLengthM+1 {
		m.warn(reason.TotalsDifferTrainLength.With(totals.GetLengthM(), m.StatedLengthM))
	}
	if vehicles > 0 && (vehicles < len(cars) || vehicles > len(cars)+max(locomotives, 1)) {
		m.warn(reason.TotalsDifferVehicles.With(vehicles, len(cars), locomotives))
	}
}

func (m *tafMessage) readCar(data *element) (*car, error) {
	const kgPerT, cmPerM = 1000, 100
	number, numberErr := name(data.find("WagonNumberFreight"))
	position, positionErr := data.find("WagonTrainPosition").whole(9999)
	load, loadErr := data.find("TotalLoadWeight").number(700 * kgPerT)
	tare, tareErr := data.find("WagonWeightEmpty").number(300 * kgPerT)
	length, lengthErr := cmp.Or(data.find("LengthOverBuffers"), data.find("WagonLength")).number(120 * cmPerM)
	axles, axlesErr := data.find("WagonNumberOfAxles").whole(40)
	if err := cmp.Or(numberErr, positionErr, loadErr, tareErr, lengthErr, axlesErr); err != nil {
		return nil, err
	}
	c := &car{Car: &typev1.Car{Number: number, LengthM: length / cmPerM, Axles: int32(axles)}, position: position, line: data.line}
	if tare > 0 { // the load alone would pass for a light car
		c.GrossMassT = (load + tare) / kgPerT
	}
	m.readDangers(c, data)
	if data.find(outOfGauge...).says() {
		c.mark("out of gauge")
	}
	return c, m.readRestrictions(c, data)
}

// readDangers looks at any depth, since each version of the schema keeps dangerous goods in another place.
func (m *tafMessage) readDangers(c *car, data *element) {
	for goods := range data.all("DangerousGoodsIndication") {
		if !goods.says() {
			continue
		}
		c.Dangerous = true
		var remark []string
		if un := goods.find("UN_Number").text(); un != "" {
			remark = append(remark, fmt.Sprintf("UN %.10s", un))
		}
		for labels := range goods.all("DangerLabel") {
			for label := range strings.FieldsFuncSeq(labels.text(), func(r rune) bool { return strings.ContainsRune(" +,;()", r) }) {
				c.NoHump = c.NoHump || listed(m.from.GetTafNoHumpLabels(), digitsValue(label))
				c.HandleWithCare = c.HandleWithCare || listed(m.from.GetTafCareLabels(), digitsValue(label))
				if len(remark) < maxMarks {
					remark = append(remark, fmt.Sprintf("label %.10s", label))
				}
			}
		}
		c.mark(strings.Join(remark, ", "))
	}
	c.Dangerous = c.Dangerous || data.find("DangerousGoodsDetails").says()
	for info := range data.all("InfoOnGoodsShapeTypeDanger") {
		const firstDanger, lastDanger = 10, 97 // the rest are shapes of load, livestock and perishables
		const livestock = 98
		switch code := digitsValue(info.text()); {
		case code >= firstDanger && code <= lastDanger:
			c.Dangerous = true
			c.mark(fmt.Sprintf("danger code %d", code))
		case code == livestock:
			c.HandleWithCare = true
			c.mark("livestock")
		}
	}
}

// restrictionNames has what the schema's code list says of the restrictions that bear on humping.
var restrictionNames = map[int]string{
	7: "only with the hand brake manned", 9: "carries people", 25: "gas tank", 94: "gas tank",
	15: "not over the hump", 16: "no gravity shunting", 18: "no retarders",
	62: "inseparable group", 68: "end of an inseparable group", 70: "shunt with care", 71: "shunt with special care",
}

// gasRestrictions declare a car that carries gas, which is dangerous goods whatever else the message says.
var gasRestrictions = []int32{25, 94}

func (m *tafMessage) readRestrictions(c *car, data *element) error {
	for restriction := range data.all("RestrictionsDueToLoadOrDamage", "TechnicalRestrictions") {
		code, err := restriction.whole(99)
		if err != nil {
			return err
		}
		c.NoHump = c.NoHump || listed(m.from.GetTafNoHumpRestrictions(), code)
		c.HandleWithCare = c.HandleWithCare || listed(m.from.GetTafCareRestrictions(), code)
		c.Dangerous = c.Dangerous || listed(gasRestrictions, code)
		if meaning, ok := restrictionNames[code]; ok {
			c.mark(fmt.Sprintf("restriction %02d: %s", code, meaning))
		} else if code != 0 {
			c.mark(fmt.Sprintf("restriction %02d", code))
		}
	}
	return nil
}
