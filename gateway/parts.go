package gateway

import (
	"github.com/hirka-rail/hirka/gateway/internal/dispatcher"
	"github.com/hirka-rail/hirka/gateway/internal/messages"
	"github.com/hirka-rail/hirka/gateway/internal/rest"
	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/gateway/internal/workbench"
)

// parts are what the gateway serves. To add pages or an adapter, write a package under gateway/internal
// with package web, and list it here. The address "/" leads to the first route that has a Link.
var parts = []web.Part{
	rest.Routes,
	messages.Routes,
	workbench.Routes,
	dispatcher.Routes,
}
