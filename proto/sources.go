// Package proto holds the source of Hirka's API. The Go code generated from it is in the packages below.
package proto

import "embed"

// Sources has the .proto files, by their import paths, such as "hirka/type/v1/train.proto".
// Their comments document the API, and generated descriptors lack them.
//
//go:embed hirka/*/*/*.proto
var Sources embed.FS
