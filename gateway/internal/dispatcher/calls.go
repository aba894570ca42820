package dispatcher

import (
	"net/http"
	"strings"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// check is the advice of CheckTrain, in the page's language.
func (p pages) check(w http.ResponseWriter, r *http.Request) error {
	req := &optimizerv1.CheckTrainRequest{Yard: r.PathValue("yard"), TrainId: parameter(r, "train_id")}
	res, err := p.advisor.CheckTrain(r.Context(), req)
	if err != nil {
		return err
	}
	rewordAdvice(web.Language(w, r), res.GetAdvice())
	return web.JSON(w, res.GetAdvice())
}

// shift is GetShiftReport, in the page's language.
func (p pages) shift(w http.ResponseWriter, r *http.Request) error {
	report, err := p.yards.GetShiftReport(r.Context(), &pb.GetShiftReportRequest{Yard: r.PathValue("yard")})
	if err != nil {
		return err
	}
	reword(web.Language(w, r), report.GetWarnings())
	return web.JSON(w, report)
}

func parameter(r *http.Request, name string) string {
	return strings.ToValidUTF8(r.URL.Query().Get(name), "?")
}
