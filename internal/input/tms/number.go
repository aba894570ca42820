package tms

import (
	"strings"

	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// The lengths of a car's number on the 1520 mm railways, and by the UIC.
const (
	broadGaugeDigits = 8
	uicDigits        = 12
)

var separators = strings.NewReplacer(" ", "", "\u00a0", "", "-", "")

// PlainNumber returns a car's number without the spaces and the hyphen with which it is painted.
func PlainNumber(number string) string { return separators.Replace(number) }

// CheckNumbers warns of numbers whose check digit is wrong, and of those that come twice.
func CheckNumbers(cars []*typev1.Car) (warnings []*typev1.Warning) {
	var wrong, twice []string
	seen := map[string]int{}
	for _, c := range cars {
		number := PlainNumber(c.GetNumber())
		if seen[number]++; seen[number] == 2 && number != "" {
			twice = append(twice, c.GetNumber())
		}
		if isDigits(number) && (len(number) == broadGaugeDigits || len(number) == uicDigits) && !passesLuhn(number) {
			wrong = append(wrong, c.GetNumber())
		}
	}
	if len(wrong) > 0 {
		warnings = append(warnings, rpc.Warning(reason.CheckDigit.With(wrong)))
	}
	if len(twice) > 0 {
		warnings = append(warnings, rpc.Warning(reason.CarRepeated.With(twice)))
	}
	return warnings
}

// passesLuhn doubles every second digit from the right. The digits of the result must add up to a multiple of ten.
func passesLuhn(digits string) bool {
	sum := 0
	for i := range len(digits) {
		d := int(digits[len(digits)-1-i]-'0') << (i % 2)
		sum += d/10 + d%10
	}
	return sum%10 == 0
}

// The body of a car, by the first of 8 digits and by the fifth of 12.
var (
	broadGaugeTypes = map[byte]typev1.CarType{
		'2': typev1.CarType_CAR_TYPE_COVERED, '4': typev1.CarType_CAR_TYPE_FLAT, '6': typev1.CarType_CAR_TYPE_GONDOLA,
		'7': typev1.CarType_CAR_TYPE_TANK, '8': typev1.CarType_CAR_TYPE_COVERED,
	}
	uicTypes = map[byte]typev1.CarType{
		'1': typev1.CarType_CAR_TYPE_COVERED, '2': typev1.CarType_CAR_TYPE_COVERED, '3': typev1.CarType_CAR_TYPE_FLAT,
		'4': typev1.CarType_CAR_TYPE_FLAT, '5': typev1.CarType_CAR_TYPE_GONDOLA, '6': typev1.CarType_CAR_TYPE_HOPPER,
		'7': typev1.CarType_CAR_TYPE_TANK, '8': typev1.CarType_CAR_TYPE_COVERED,
	}
)

func typeOf(number string) typev1.CarType {
	switch number = PlainNumber(number); {
	case isDigits(number) && len(number) == broadGaugeDigits:
		return broadGaugeTypes[number[0]]
	case isDigits(number) && len(number) == uicDigits:
		return uicTypes[number[4]]
	}
	return typev1.CarType_CAR_TYPE_UNSPECIFIED
}
