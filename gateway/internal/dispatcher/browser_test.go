package dispatcher_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/testkit/browsertest"
)

func (s *site) open() *browsertest.Tab {
	s.Helper()
	tab := browsertest.Start(s.T)
	tab.Open(s.URL + "/dispatcher/north")
	waitLive(tab)
	return tab
}

func waitLive(tab *browsertest.Tab) { tab.Wait(`document.querySelector("#yard:not(.stale)")`) }

func labelled(label string) string { return fmt.Sprintf("button[aria-label=%q]", label) }

// choose presses a button in a train's menu.
func choose(tab *browsertest.Tab, menu, choice string) {
	tab.Press(labelled(menu))
	tab.Wait(`document.querySelector("#train-dialog[open]")`)
	tab.Press("#train-dialog " + labelled(choice))
	tab.Wait(`!document.querySelector("#train-dialog[open]")`)
}

func waitClosed(tab *browsertest.Tab) { tab.Wait(`!document.querySelector("dialog[open]")`) }

func TestADispatcherRunsAYardByKeyboard(t *testing.T) {
	s, _ := newSite(t)
	tab := s.open()
	tab.WaitText("#regime", "No train is waiting")
	for _, keys := range []string{"2001\t\t\t3\t57\r", "2003\r"} { // the number, and past the stage and the time to the track and the cars
		tab.Press(`[data-act="add"]`)
		tab.Type(keys)
		waitClosed(tab)
	}
	tab.WaitText("#trains-list", "2001\t3\t57")
	tab.WaitText("#queue", "Tracks taken: 2 of 6")

	tab.Press(labelled("Ready: 2001"))
	tab.WaitText("#regime", "Policy: low 1.3")
	if focused := browsertest.Eval[string](tab, "document.activeElement.ariaLabel"); focused != "Ready: 2001" {
		t.Errorf("after an update the keyboard is on %q", focused)
	}
	tab.Press(labelled("Ready: 2003"))
	tab.WaitText("#regime", "main 1.7")

	tab.Press(labelled("Set another regime: 2001"))
	tab.Type(kb.ArrowUp + "\tfog\r")
	tab.WaitText("#regime", "Dispatcher: low 1.3")
	tab.WaitText("#regime", "The dispatcher set low 1.3: fog")
	tab.Press(labelled("Back to the advice: 2001"))
	tab.WaitText("#regime", "Policy: main 1.7")

	tab.Press(labelled("Start humping: 2001"))
	tab.WaitText("#humping", "main 1.7")
	tab.WaitText("#history-list", "main 1.7 at the start")
	tab.Press(labelled("Humped: 2003")) // a slip
	tab.WaitText("#regime", "No train is waiting")
	tab.WaitText("#done", "Train 2003 was humped")
	tab.Open(s.URL + "/dispatcher/north") // which can be undone even after a reload
	tab.Press(labelled("Undo: Train 2003 was humped"))
	tab.WaitText("#regime", "Train 2003")
	tab.Press(labelled("Humped: 2001"))
	choose(tab, "More: 2003", "Remove")
	tab.WaitText("#trains-list", "The receiving yard is empty.")

	tab.Press(`[data-act="add"]`)
	tab.Type("2005\t" + kb.ArrowDown + "\r")
	tab.Press(labelled("Arrived: 2005"))
	tab.Type("5\r")
	tab.WaitText("#trains-list", "2005\t5")
	waitClosed(tab)
	tab.Press(`[data-act="weather"]`)
	tab.Type("-12\t6\r")
	tab.WaitText("#weather", "-12 °C, wind 6 m/s")
}

func TestALostConnectionShowsPlainlyAndMends(t *testing.T) {
	t.Parallel() // it mostly waits
	s, _ := newSite(t)
	s.event("2001", 40, `"arrived": {}`)
	tab := s.open()
	tab.WaitText("#regime", "Policy: low 1.3")
	stale := func() {
		t.Helper()
		tab.WaitText("#outage", "do not act on this advice")
		tab.Wait(`document.title.startsWith("Out of date") && document.querySelector("#advice-actions button").ariaDisabled === "true"`)
	}

	s.down.Store(true)
	s.CloseClientConnections()
	stale()
	tab.Screenshot("stale")
	s.down.Store(false)
	waitLive(tab)

	s.silent.Store(true) // the connection stays open, and only the missing heartbeats tell
	s.event("2003", 35, `"arrived": {}`)
	stale()
	s.silent.Store(false)
	tab.WaitText("#regime", "Policy: main 1.7")
	if outage := tab.Text("#outage"); outage != "" {
		t.Errorf("once mended, the page says %q", outage)
	}

	// An action that was stored but not confirmed does not count twice.
	s.deaf.Store(true)
	tab.Press(`[data-act="add"]`)
	tab.Type("2005\r")
	tab.WaitText("#add-dialog .problem", "did not confirm")
	s.deaf.Store(false)
	tab.Type("\r")
	waitClosed(tab)
	tab.WaitText("#queue", "3 of 6")
	tab.Press(labelled("Undo: Train 2005 arrived"))
	tab.WaitText("#queue", "2 of 6")
}

func TestNamesStayText(t *testing.T) {
	const name = `<script>document.title='run'</script><img src=x onerror=alert(1)>{train}$&`
	s, _ := newSite(t)
	s.ask(http.MethodPatch, "/v1/yards/north", fmt.Sprintf(`{"settings": {"display_name": %q}}`, name))
	s.event(name, 45, fmt.Sprintf(`"consist": {"train": {"cars": [{"number": %q, "no_hump": true}]}, "marks": [{"position": 1, "text": %[1]q}]}`, name))
	s.event(name, 40, `"arrived": {"track": "<b>"}`)
	s.event(name, 30, fmt.Sprintf(`"override": {"regime": "main 1.7", "reason": %q}`, name))
	s.event("<script>", 20, `"forecast": {}`)
	tab := s.open()
	for _, place := range []string{"h1", "#regime .train", "#regime .reason", "#trains-list", "#restricted-list", "#history-list"} {
		tab.WaitText(place, name)
	}
	choose(tab, "More: <script>", "Remove")
	tab.WaitText("#done", "Train <script> was removed")
	if browsertest.Eval[bool](tab, `document.title === "run" || document.querySelector("main :is(script, img, b)") !== null`) {
		t.Error("a name became markup")
	}
}

func TestAConsistsRestrictionsShowInBothLanguagesAndFitATablet(t *testing.T) {
	s, tokens := newSite(t, access.Entry{Name: "desk", Scopes: []access.Scope{access.Admin, access.Read, access.Events}, Yards: []string{"north"}})
	s.event("3102", 95, `"arrived": {"track": "1/2", "cars": 52}`)
	s.event("3102", 6, `"humping_started": {}`)
	s.post("/messages", s.asoup("asoup-904.txt", 300)+s.asoup("asoup-201.txt", 50))
	s.event("2205", 35, `"arrived": {"track": "1/1", "cars": 57}`)
	s.event("3411", 10, `"arrived": {"track": "1/5", "cars": 44}`)
	s.event("2207", 5, fmt.Sprintf(`"forecast": {"cars": 55, "arrival_time": %q}`, time.Now().Add(25*time.Minute).Format(time.RFC3339)))

	tab := browsertest.Start(t)
	tab.Open(s.URL + "/dispatcher/north")
	tab.Focus(`input[name="token"]`)
	tab.Type(tokens[0])
	tab.Submit()
	for language, want := range map[string][]string{
		"en": {"Cars not to hump: №\u00a05", "Cars with dangerous goods: №\u00a04–\u20605", "cover code 4", "Humping speed"},
		"uk": {"Не спускати з гірки, вагони: №\u00a05", "код прикриття 4", "Парк приймання", "Швидкість розпуску", "Горб"},
	} {
		tab.Open(s.URL + "/dispatcher/north?lang=" + language)
		for _, text := range want {
			tab.WaitText("main", text)
		}
		tab.WaitText("#history-list", "2417")
		for device, width := range map[string]int64{"desktop": 1440, "landscape": 1024, "tablet": 768} {
			tab.Resize(width, 768)
			tab.Screenshot(device + "-" + language)
			if browsertest.Eval[bool](tab, `[document.documentElement, ...document.querySelectorAll(".table")].some((e) => e.scrollWidth > e.clientWidth)`) {
				t.Errorf("%s, %s: the page scrolls sideways", language, device)
			}
		}
		tab.Press(`[data-act="add"]`)
		tab.Screenshot("add-" + language)
	}
	if text := tab.Text("main"); strings.Contains(text, "undefined") {
		t.Errorf("a blank is not filled in: %s", text)
	}
}

func TestDangerousGoodsWithNoCarStillReachTheAdvice(t *testing.T) {
	s, _ := newSite(t)
	s.post("/messages", s.example("composition.xml", "DangerousGoodsIndication", "Unknown"))
	s.post("/messages", s.example("arrival.xml"))
	tab := s.open()
	tab.WaitText("#regime", "Dangerous goods, in a car that is not known")
	tab.WaitText("#regime", "Cars not to hump: №\u00a04")
}
