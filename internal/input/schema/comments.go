package schema

import (
	_ "embed"
	"strings"
	"sync"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"
	"google.golang.org/protobuf/types/descriptorpb"
)

// image has Hirka's protos with their comments, which generated descriptors lack. make generate writes it.
//
//go:embed api.binpb
var image []byte

// commented returns the files of the image. It panics only if the build embedded something else.
var commented = sync.OnceValue(func() *protoregistry.Files {
	set := &descriptorpb.FileDescriptorSet{}
	if err := proto.Unmarshal(image, set); err != nil {
		panic(err)
	}
	files, err := protodesc.FileOptions{AllowUnresolvable: true}.NewFiles(set)
	if err != nil {
		panic(err)
	}
	return files
})

// Comment returns the comment above a declaration in Hirka's protos, on one
// line. It is empty for anything else.
func Comment(d protoreflect.Descriptor) string {
	found, err := commented().FindDescriptorByName(d.FullName())
	if err != nil {
		return ""
	}
	comment := found.ParentFile().SourceLocations().ByDescriptor(found).LeadingComments
	return strings.Join(strings.Fields(comment), " ")
}
