package workbench

import (
	_ "embed"
	"encoding/json"
	"html/template"
	"net/http"
	"slices"
	"strings"

	"github.com/hirka-rail/hirka/gateway/internal/web"
	"github.com/hirka-rail/hirka/internal/input/request"
	"github.com/hirka-rail/hirka/internal/present/catalog"
	"github.com/hirka-rail/hirka/internal/present/lang"
	"github.com/hirka-rail/hirka/internal/present/task"
)

var (
	//go:embed models.html
	modelsSource string
	//go:embed model.html
	modelSource string

	modelsPage = web.NewPage(modelsSource, template.FuncMap{"slug": slug})
	modelPage  = web.NewPage(modelSource, nil)
)

// group is the tasks of one noun. A task that is a command by itself has no title above it.
type group struct {
	Title lang.Phrase
	Tasks []task.Task
}

func (b bench) list(w http.ResponseWriter, r *http.Request) error {
	var groups []group
	for _, t := range b.tasks {
		noun, _, _ := strings.Cut(t.Name, " ")
		i := slices.IndexFunc(groups, func(g group) bool { return g.Title == catalog.Nouns[noun] })
		if i < 0 {
			i = len(groups)
			groups = append(groups, group{Title: catalog.Nouns[noun]})
		}
		groups[i].Tasks = append(groups[i].Tasks, t)
	}
	return modelsPage.Write(w, r, struct {
		Language lang.Printer
		Groups   []group
	}{web.Language(w, r), groups})
}

// setup is what the scripts start from: the type Setup in assets/dom.js.
type setup struct {
	Example       []file            `json:"example"`
	Words         map[string]string `json:"words"`
	EditableBytes int64             `json:"editableBytes"`
	MaxBytes      int64             `json:"maxBytes"`
}

func (b bench) page(w http.ResponseWriter, r *http.Request) error {
	t, err := b.taskOf(r)
	if err != nil {
		return err
	}
	example, err := exampleFiles(t)
	if err != nil {
		return err
	}
	p := web.Language(w, r)
	start, err := json.Marshal(setup{example, b.scriptWords(p), editableBytes.Max, b.Limits.MessageBytes.Max})
	if err != nil {
		return err
	}
	shape := t.NewRequest().ProtoReflect().Descriptor()
	return modelPage.Write(w, r, struct {
		task.Info
		Language            lang.Printer
		Slots               []slot
		HasTables, HasTimes bool
		Setup               string
	}{t.Info, p, slotsOf(t), request.HasTables(shape), request.HasTimes(shape), string(start)})
}

func (b bench) scriptWords(p lang.Printer) map[string]string {
	return map[string]string{
		"example":    p.T("example"),
		"edited":     p.T("edited"),
		"remove":     p.T("Remove"),
		"discard":    p.T("Discard your files and edits?"),
		"reading":    p.T("Reading the files"),
		"cancelled":  p.T("The run was cancelled."),
		"finished":   p.T("The report is ready."),
		"outdated":   p.T("The input has changed since this report was made."),
		"lost":       p.T("The connection to the server was lost. Your files are still here: run again."),
		"signIn":     p.T("You are no longer signed in. Sign in in another tab, and run again."),
		"unreadable": p.T("This file could not be opened. Close it in other programs, and choose it again."),
		"tooLarge": p.F(
			"Together the files are over this server's limit of %s MiB (message_bytes).",
			p.Number(float64(b.Limits.MessageBytes.Max)/(1<<20), 1),
		),
		"toLine": p.T("Go to line"),
		"toRow":  p.T("Go to row"),
		"toFile": p.T("Show the file"),
	}
}
