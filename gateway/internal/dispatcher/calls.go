package dispatcher

import (
	"io"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/input/tms"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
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

// consist returns the consist in the file that is the request's body, read by the yard's conventions. It stores nothing.
func (p pages) consist(w http.ResponseWriter, r *http.Request) error {
	data, err := io.ReadAll(r.Body)
	if err != nil {
		return err
	}
	if tms.Recognize(data) {
		return p.consistInMessage(w, r, data)
	}
	train := &typev1.Train{}
	if _, err := (request.Reader{Limits: p.limits}).ReadTable(parameter(r, "name"), data, train, ""); err != nil {
		return err
	}
	return web.JSON(w, &pb.Consist{Train: train})
}

func (p pages) consistInMessage(w http.ResponseWriter, r *http.Request, data []byte) error {
	yard, err := p.yards.GetYard(r.Context(), &pb.GetYardRequest{Yard: r.PathValue("yard")})
	if err != nil {
		return err
	}
	text, err := tms.DecodeMedia(data, "")
	if err != nil {
		return err
	}
	messages, err := tms.Reader{Yard: yard, Now: time.Now(), Limits: p.limits}.Read(r.Context(), text)
	if err != nil {
		return err
	}
	messages = slices.DeleteFunc(messages, func(m *tms.Message) bool { return m.Event.GetConsist() == nil })
	if len(messages) != 1 {
		return fault.Invalid("", "the file has %d consists for this yard, and must have one", len(messages))
	}
	return web.JSON(w, messages[0].Event.GetConsist())
}

func parameter(r *http.Request, name string) string {
	return strings.ToValidUTF8(r.URL.Query().Get(name), "?")
}
