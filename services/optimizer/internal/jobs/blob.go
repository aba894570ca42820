package jobs

import (
	"context"
	"errors"
	"fmt"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/wrapperspb"

	"github.com/hirka-rail/hirka/internal/bus"
	"github.com/hirka-rail/hirka/internal/live"
	optimizerv1 "github.com/hirka-rail/hirka/proto/hirka/optimizer/v1"
)

// errBlobGone says that a blob has outlived its stream's retention.
var errBlobGone = errors.New("it is no longer stored")

// pieceBytes keeps a piece of a blob well under the payload limit of a server with default settings.
const pieceBytes = 512 << 10

// blob is a message of any size, named by its content, so that storing it twice is harmless.
type blob struct {
	digest string
	data   []byte
}

// newBlob returns m as a blob.
func newBlob(m proto.Message) (blob, error) {
	data, err := proto.MarshalOptions{Deterministic: true}.Marshal(m)
	return blob{digest: bus.Token(data), data: data}, err
}

// putBlob stores a blob in pieces. The last is short, and so may be empty.
func (j *jobs) putBlob(ctx context.Context, b blob) error {
	for i := 0; i*pieceBytes <= len(b.data); i++ {
		piece := b.data[i*pieceBytes : min((i+1)*pieceBytes, len(b.data))]
		if err := j.bus.Put(ctx, live.Blobs, pieceKey(b.digest, i), wrapperspb.Bytes(piece)); err != nil {
			return err
		}
	}
	return nil
}

// getBlob reads the blob with a digest into m.
func (j *jobs) getBlob(ctx context.Context, digest string, m proto.Message) error {
	var data []byte
	for i := 0; len(data) == i*pieceBytes; i++ {
		var piece wrapperspb.BytesValue
		if _, err := j.bus.Last(ctx, live.Blobs, pieceKey(digest, i), &piece); err != nil {
			return err
		}
		data = append(data, piece.GetValue()...)
	}
	if bus.Token(data) != digest {
		return errBlobGone
	}
	return proto.Unmarshal(data, m)
}

// purgeBlobs removes a job's request and result, unless another job has the same.
func (j *jobs) purgeBlobs(ctx context.Context, job *optimizerv1.Job) error {
	all, err := j.all(ctx, studies, calls)
	if err != nil {
		return err
	}
	kept := map[string]bool{"": true}
	for _, other := range all {
		if other.GetId() != job.GetId() {
			kept[other.GetRequestDigest()] = true
			kept[other.GetResultDigest()] = true
		}
	}
	for _, digest := range []string{job.GetRequestDigest(), job.GetResultDigest()} {
		if kept[digest] {
			continue
		}
		if err := j.bus.Purge(ctx, live.Blobs, digest+".*"); err != nil {
			return err
		}
	}
	return nil
}

func pieceKey(digest string, i int) string { return fmt.Sprintf("%s.%d", digest, i) }
