// Package examples embeds the commented requests that `hirka example` writes out.
package examples

import "embed"

// Files holds one folder for each example.
//
//go:embed */*
var Files embed.FS
