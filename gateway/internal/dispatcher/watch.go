package dispatcher

import (
	"context"
	"net/http"

	"google.golang.org/protobuf/proto"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/rpc"
	typev1 "github.com/hirka-rail/hirka/proto/hirka/type/v1"
	pb "github.com/hirka-rail/hirka/proto/hirka/yardqueue/v1"
)

// heartbeatS is how often the page hears from the server at least. api.js gives up after two are missed.
const heartbeatS = 3

// watch is WatchYardState, with the warnings and the advice's reason in the page's language.
func (p pages) watch(w http.ResponseWriter, r *http.Request) error {
	printer := web.Language(w, r)
	return web.Stream(w, r, func(ctx context.Context, send func(proto.Message) error) error {
		stream, err := p.yards.WatchYardState(ctx, &pb.WatchYardStateRequest{Yard: r.PathValue("yard"), HeartbeatS: heartbeatS})
		if err != nil {
			return err
		}
		for {
			update, err := stream.Recv()
			if err != nil {
				return err
			}
			reword(printer, update.GetState().GetWarnings())
			rewordAdvice(printer, update.GetState().GetAdvice())
			if err := send(update); err != nil {
				return err
			}
		}
	})
}

func reword(p lang.Printer, warnings []*typev1.Warning) {
	for _, w := range warnings {
		w.Message = p.Notice(rpc.Notice(w))
	}
}

func rewordAdvice(p lang.Printer, advice *pb.Advice) {
	reword(p, advice.GetWarnings())
	if explanation := advice.GetExplanation(); explanation != nil {
		advice.Reason = p.Notice(rpc.Notice(explanation))
	}
}
