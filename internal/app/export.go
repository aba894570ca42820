package app

import (
	"bytes"
	"fmt"
	"io/fs"

	"github.com/jhump/protoreflect/v2/protoprint"
	"google.golang.org/protobuf/reflect/protoreflect"
	"google.golang.org/protobuf/reflect/protoregistry"

	"github.com/hirka-rail/hirka/gateway"
	"github.com/hirka-rail/hirka/internal/live"
	"github.com/hirka-rail/hirka/proto"
)

// ExportAPI returns all that a client is generated from, by path: the protos under their import paths, every file
// that they import, and the OpenAPI and AsyncAPI documents.
func ExportAPI(version string) (map[string][]byte, error) {
	files, err := gateway.Documents(version)
	if err != nil {
		return nil, err
	}
	paths, err := fs.Glob(proto.Sources, "hirka/*/*/*.proto")
	if err != nil {
		return nil, err
	}
	for _, path := range paths {
		file, err := protoregistry.GlobalFiles.FindFileByPath(path)
		if err == nil {
			err = addProto(files, file)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	for _, subject := range live.Subjects() { // a payload may be of a type that no proto of Hirka's names
		for _, payload := range subject.Payloads {
			if err := addProto(files, payload.ProtoReflect().Descriptor().ParentFile()); err != nil {
				return nil, err
			}
		}
	}
	return files, nil
}

// addProto adds a file and its imports.
func addProto(files map[string][]byte, file protoreflect.FileDescriptor) error {
	if files[file.Path()] != nil {
		return nil
	}
	source, err := protoSource(file)
	if err != nil {
		return err
	}
	files[file.Path()] = source
	for i := range file.Imports().Len() {
		if err := addProto(files, file.Imports().Get(i).FileDescriptor); err != nil {
			return err
		}
	}
	return nil
}

const printedNotice = "// Not part of Hirka, whose API uses it. It is printed from the descriptor that Hirka is built with.\n" +
	"// Its comments and its licence are with its authors' source, to which go_package leads.\n\n"

// protoSource returns one of Hirka's protos as it was written. Go modules ship the others only as descriptors.
func protoSource(file protoreflect.FileDescriptor) ([]byte, error) {
	if source, err := proto.Sources.ReadFile(file.Path()); err == nil {
		return source, nil
	}
	printed := bytes.NewBufferString(printedNotice)
	err := (&protoprint.Printer{Compact: true}).PrintProtoFile(file, printed)
	return printed.Bytes(), err
}
