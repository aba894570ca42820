package bus

import (
	"context"
	"errors"
	"fmt"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/known/wrapperspb"
)

// ErrBlobGone says that a blob has outlived its stream's retention.
var ErrBlobGone = errors.New("it is no longer stored")

// pieceBytes keeps a piece of a blob well under the payload limit of a server with default settings.
const pieceBytes = 512 << 10

// Blob is a message of any size, named by its content, so that storing it twice is harmless.
type Blob struct {
	Digest string
	data   []byte
}

// NewBlob returns m as a blob.
func NewBlob(m proto.Message) (Blob, error) {
	data, err := proto.MarshalOptions{Deterministic: true}.Marshal(m)
	return Blob{Digest: Token(data), data: data}, err
}

// Put stores a blob in pieces. The last is short, and so may be empty.
func (b *Bus) Put(ctx context.Context, blob Blob) error {
	if err := b.Check(); err != nil {
		return err
	}
	for i := 0; i*pieceBytes <= len(blob.data); i++ {
		piece := blob.data[i*pieceBytes : min((i+1)*pieceBytes, len(blob.data))]
		if err := Send(ctx, b.js, Blobs, pieceKey(blob.Digest, i), wrapperspb.Bytes(piece)); err != nil {
			return err
		}
	}
	return nil
}

// Get reads the blob with a digest into m.
func (b *Bus) Get(ctx context.Context, digest string, m proto.Message) error {
	var data []byte
	for i := 0; len(data) == i*pieceBytes; i++ {
		var piece wrapperspb.BytesValue
		if _, err := b.Last(ctx, Blobs, pieceKey(digest, i), &piece); err != nil {
			return err
		}
		data = append(data, piece.GetValue()...)
	}
	if Token(data) != digest {
		return ErrBlobGone
	}
	return proto.Unmarshal(data, m)
}

func pieceKey(digest string, i int) string { return fmt.Sprintf("%s.%d", digest, i) }
