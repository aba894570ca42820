package rpc

// Page is a request for part of a list.
type Page interface {
	GetPageSize() int32
	GetPageToken() string
}

// PageSize returns the size that a request asks for, or the default.
func PageSize(p Page) int {
	if p.GetPageSize() == 0 {
		return 50
	}
	return int(p.GetPageSize())
}
