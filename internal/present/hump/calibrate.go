package hump

import (
	"context"
	"io"

	"go.yaml.in/yaml/v4"
	"google.golang.org/grpc"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/report"
	"github.com/hirka-rail/hirka/internal/rpc"
	humpsimv1 "github.com/hirka-rail/hirka/proto/hirka/humpsim/v1"
)

func calibrate(
	ctx context.Context, conn grpc.ClientConnInterface, req *humpsimv1.CalibrateHumpRequest, progress rpc.Reporter,
) (*humpsimv1.CalibrateHumpResult, error) {
	return rpc.Await(ctx, humpsimv1.NewHumpServiceClient(conn).CalibrateHump, req, progress)
}

func presentCalibration(p lang.Printer, _ *humpsimv1.CalibrateHumpRequest, r *humpsimv1.CalibrateHumpResult) report.Document {
	fitted, adopted := 0, 0
	verdict := func(t *humpsimv1.FitTest) []report.Cell {
		if t.GetHeldOutGain() == nil {
			return []report.Cell{{}, report.String(p.T("too few records"))}
		}
		fitted++
		use := report.String(p.T("no better"))
		if t.GetAdopted() {
			adopted++
			use = report.String(p.T("adopted")).Strong()
		}
		return []report.Cell{report.Estimate(t.GetHeldOutGain(), 2), use}
	}
	cars := report.Table{Title: p.T("Basic resistance, N/kN"), Columns: p.List(
		"Up to, t", "Records", "Former mean", "Former deviation", "Fitted mean", "Fitted deviation", "Gain on other records", "Use",
	)}
	for _, f := range r.GetResistances() {
		row := []report.Cell{
			report.Number(f.GetMaxMassT(), 0), report.Int(f.GetTest().GetRecords()),
			report.Number(f.GetFormerResistanceNKn(), 2), report.Number(f.GetFormerResistanceSdNKn(), 2), {}, {},
		}
		if f.GetResistanceNKn() != nil {
			row[4] = report.Estimate(f.GetResistanceNKn(), 2)
			row[5] = report.Number(f.GetResistanceSdNKn(), 2)
		}
		cars.Add(append(row, verdict(f.GetTest())...)...)
	}
	retarders := report.Table{Title: p.T("Error of the exit speed, m/s"), Columns: p.List(
		"Retarder", "Records", "Former error", "Fitted error", "Bias", "Gain on other records", "Use",
	)}
	for _, f := range r.GetExits() {
		row := []report.Cell{
			report.String(f.GetRetarder()), report.Int(f.GetTest().GetRecords()), report.Number(f.GetFormerExitSpeedErrorMS(), 2), {}, {},
		}
		if f.GetBiasMS() != nil {
			row[3] = report.Number(f.GetExitSpeedErrorMS(), 2)
			row[4] = report.Estimate(f.GetBiasMS(), 2)
		}
		retarders.Add(append(row, verdict(f.GetTest())...)...)
	}
	blocks := []report.Block{cars}
	if len(retarders.Rows) > 0 {
		blocks = append(blocks, retarders)
	}
	const method = "The gain is the mean logarithm of how much likelier the fit makes a record that it has not seen. " +
		"The traps' own error, %g m/s, is taken out."
	return report.Document{
		Title: p.T("Calibration of the hump"),
		Answer: []string{p.F("Fits made: %d. Adopted, since they predict other records better than the former figures: %d.",
			fitted, adopted)},
		Warnings: report.Warnings(p, r.GetWarnings()),
		Sections: []report.Section{{Title: p.T("Fits"), Blocks: append(blocks, report.Text(p.F(method, r.GetTrapErrorMS())))}},
	}
}

// writeCalibration writes the figures under the key hump, as a request has them.
func writeCalibration(w io.Writer, r *humpsimv1.CalibrateHumpResult) error {
	text, err := protojson.MarshalOptions{UseProtoNames: true}.Marshal(&humpsimv1.Assumptions{Hump: &humpsimv1.Hump{
		RollingStock: &humpsimv1.RollingStock{Classes: r.GetClasses()}, RetarderTypes: r.GetRetarderTypes(),
	}})
	if err != nil {
		return err
	}
	var tree map[string]any
	if err := yaml.Unmarshal(text, &tree); err != nil {
		return err
	}
	encoder := yaml.NewEncoder(w)
	encoder.SetIndent(2)
	if err := encoder.Encode(tree); err != nil {
		return err
	}
	return encoder.Close()
}
