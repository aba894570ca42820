package trainsets

import (
	"io"
	"strings"

	"github.com/hirka-rail/hirka/internal/report"
	trainsetsv1 "github.com/hirka-rail/hirka/proto/hirka/trainsets/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
)

// carsTable has a row for each car. Its headings are field names, so that it can be read back as trains.
func carsTable(trains []*typev1.Train) report.Table {
	table := report.Table{Title: "Cars", WorkbookOnly: true, Columns: []string{
		"train_number", "number", "destination", "gross_mass_t", "length_m", "axles", "type",
		"faulty", "dangerous", "no_hump", "handle_with_care",
	}}
	for _, train := range trains {
		for _, car := range train.GetCars() {
			body := ""
			if car.GetType() != typev1.CarType_CAR_TYPE_UNSPECIFIED {
				body = strings.ToLower(strings.TrimPrefix(car.GetType().String(), "CAR_TYPE_"))
			}
			table.Add(report.String(train.GetTrainNumber()), report.String(car.GetNumber()), report.String(car.GetDestination()),
				report.Number(car.GetGrossMassT(), 1), report.Number(car.GetLengthM(), 2), report.Int(car.GetAxles()), report.String(body),
				yesNo(car.GetFaulty()), yesNo(car.GetDangerous()), yesNo(car.GetNoHump()), yesNo(car.GetHandleWithCare()))
		}
	}
	return table
}

// transitionsTable can be read back as the transitions of a request.
func transitionsTable(transitions []*trainsetsv1.Transition) report.Table {
	table := report.Table{Title: "Transitions", WorkbookOnly: true, Columns: []string{"previous", "destination", "probability", "observations"}}
	for _, t := range transitions {
		table.Add(report.String(t.GetPrevious()), report.String(t.GetDestination()), report.Number(t.GetProbability(), 4), report.Int(t.GetObservations()))
	}
	return table
}

func writeCars(w io.Writer, res *trainsetsv1.GenerateTrainSetResponse) error {
	return carsTable(res.GetTrains()).WriteCSV(w)
}

func writeTransitions(w io.Writer, res *trainsetsv1.FitChainResponse) error {
	return transitionsTable(res.GetTransitions()).WriteCSV(w)
}

func yesNo(b bool) report.Cell {
	if b {
		return report.String("yes")
	}
	return report.String("no")
}
