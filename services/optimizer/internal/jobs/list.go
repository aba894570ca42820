package jobs

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/internal/rpc"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// order gives each job a place in a list, as a text that sorts. A page's cursor is the place of its first job, so
// jobs that come or go between pages make none repeat or drop out.
type order func(*optimizerv1.Job) string

// byID has the order and the cursors of the first release.
func byID(job *optimizerv1.Job) string { return job.GetId() }

func latestFirst(job *optimizerv1.Job) string {
	return fmt.Sprintf("%016x.%s", math.MaxInt64-job.GetCreateTime().AsTime().UnixNano(), job.GetId())
}

// list returns a page of the wanted jobs that the caller may see, and the cursor of the next.
func (j *jobs) list(
	ctx context.Context, page rpc.Page, place order, wanted func(*optimizerv1.Job) bool,
) (listed []*optimizerv1.Job, next string, err error) {
	listed, err = j.all(ctx, j.shown...)
	if err != nil {
		return nil, "", err
	}
	listed = slices.DeleteFunc(listed, func(job *optimizerv1.Job) bool {
		return !isVisible(ctx, job) || !wanted(job) || place(job) < page.GetPageToken()
	})
	slices.SortFunc(listed, func(a, b *optimizerv1.Job) int { return strings.Compare(place(a), place(b)) })
	if size := rpc.PageSize(page); len(listed) > size {
		return listed[:size], place(listed[size]), nil
	}
	return listed, "", nil
}
