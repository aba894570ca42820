package wire

import (
	"testing"

	"google.golang.org/protobuf/types/known/wrapperspb"
)

func TestOnlyARequestThatFitsIsSentBack(t *testing.T) {
	const framing = 4 // a tag, and a length of three bytes
	fits := wrapperspb.Bytes(make([]byte, maxResolvedBytes-framing))
	if Resolved(fits) != fits {
		t.Error("a request at the bound was left out")
	}
	if Resolved(wrapperspb.Bytes(append(fits.GetValue(), 0))) != nil {
		t.Error("a request over the bound was sent back")
	}
}
