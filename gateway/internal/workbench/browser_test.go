package workbench_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"

	"github.com/hirka-rail/hirka/internal/access"
	"github.com/hirka-rail/hirka/internal/limits"
	"github.com/hirka-rail/hirka/internal/testkit/browsertest"
)

const (
	editor = `document.querySelector("#text")`
	report = `document.querySelector("#report").contentDocument.body`
	// cursorLine is the text from the cursor to the end of its line, if the keyboard is in the editor.
	cursorLine = `((e) => e === document.activeElement ? e.value.slice(e.selectionStart).split("\n")[0] : "")(` + editor + `)`
)

func open(t *testing.T, path string) (*site, *browsertest.Tab) {
	t.Helper()
	s, tab := newSite(t, limits.Default(), access.Config{}), browsertest.Start(t)
	tab.Open(s.URL + path)
	return s, tab
}

func choose(t *testing.T, tab *browsertest.Tab, role, name, content string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(0, os.WriteFile(path, []byte(content), 0o600))
	tab.Wait(editor + ".value")
	tab.Upload(fmt.Sprintf("[data-role=%q] input", role), path)
	tab.WaitText("#file-name", name)
}

func runByKeys(tab *browsertest.Tab) {
	tab.Do(chromedp.KeyEvent("\r", chromedp.KeyModifiers(kb.ModifierCtrl)))
}

// ukrainianLog is a log as Ukrainian Excel saves it, with a title and a total.
func ukrainianLog(trains int) string {
	log := "Журнал прибуття поїздів\r\n№ поїзда;Дата;Час прибуття\r\n"
	at := time.Date(2026, time.February, 2, 0, 0, 0, 0, time.UTC)
	for i := range trains {
		at = at.Add(time.Duration(10+i*i%71) * time.Minute)
		log += fmt.Sprintf("%d;%s\r\n", 2001+i, at.Format("02.01.2006;15:04"))
	}
	return must(charmap.Windows1251.NewEncoder().String(log + fmt.Sprintf("Разом;;%d\r\n", trains)))
}

func TestAnEngineerUploadsAWindows1251LogRunsAStudyAndDownloadsTheWorkbook(t *testing.T) {
	if testing.Short() {
		t.Skip("this runs a whole study")
	}
	_, tab := open(t, "/workbench?lang=uk")
	tab.Screenshot("workbench-models-uk")
	tab.Focus(".models a")
	tab.Submit()
	choose(t, tab, "arrivals", "прибуття (лютий).csv", ukrainianLog(317))
	if text := browsertest.Eval[string](tab, editor+".value"); !strings.HasPrefix(text, "Журнал прибуття поїздів\n") {
		t.Errorf("the editor shows %.40q", text)
	}
	tab.Press("#run")
	tab.WaitText("#notes", "windows-1251")
	tab.Screenshot("workbench-running-uk")
	tab.Wait(report + `?.innerText.includes("317")`)
	tab.WaitText("#status", "Звіт готовий")
	tab.Wait(report + `.innerText.includes("Рекомендована стратегія")`)
	tab.Screenshot("workbench-study-uk")

	book := must(excelize.OpenFile(tab.Download(`[download="study.xlsx"]`)))
	defer book.Close()
	summary := fmt.Sprint(must(book.GetRows("Підсумок")))
	const meanIntervalMin = "38.11" // of 10 + i² mod 71, for i from 1 to 316
	for _, want := range []string{"прибуття (лютий).csv", "windows-1251", "рядок 320", meanIntervalMin} {
		if !strings.Contains(summary, want) {
			t.Errorf("the workbook's summary lacks %q:\n%s", want, summary)
		}
	}
}

func TestErrorsLeadToTheirLineOrOption(t *testing.T) {
	s, tab := open(t, "/workbench")
	tab.Screenshot("workbench-models-en")
	tab.Open(s.URL + "/workbench/yard-fit")
	var log strings.Builder
	for i := range 40 {
		fmt.Fprintf(&log, "01/02/2026 %02d:%02d\n", i/2, i%2*30+i*i%23)
	}
	const name = "<b>log+[1].csv"
	choose(t, tab, "request", name, "time\n"+log.String()+"x01/02/2026 21:00\n")
	tab.Focus(`summary`)
	tab.Type("\r")
	tab.Focus(`[name="date-order"]`)
	tab.Type("d")
	runByKeys(tab)
	tab.WaitText("#problems", name+" row 42")
	tab.Wait(cursorLine + ` === "x01/02/2026 21:00"`)
	tab.Screenshot("workbench-error-en")

	tab.Type(kb.Delete)
	tab.WaitText(".file", "edited")
	tab.Focus(`[name="date-order"]`)
	tab.Type(kb.Home)
	runByKeys(tab)
	tab.WaitText("#problems", "Order of dates")
	tab.Press("#problems button:last-of-type")
	tab.Type("m")
	runByKeys(tab)
	tab.Wait(report + `?.innerText.includes("41")`)
	tab.Wait(`document.activeElement.id === "result"`)
	tab.Screenshot("workbench-fit-en")
	if data := must(os.ReadFile(tab.Download(`[download="yard-fit.json"]`))); !strings.Contains(string(data), "2026-01-02T") {
		t.Errorf("the dates were not read with the month first: %.300s", data)
	}
	tab.Focus("#text")
	tab.Type("1")
	tab.WaitText("#status", "The input has changed")
}

func TestEscapeStopsTheWorkOnTheServer(t *testing.T) {
	s, tab := open(t, "/workbench/yard-simulate")
	choose(t, tab, "request", "long.yaml", `yard:
  arrivals: {mean_interval_min: 30}
  cars_per_train: 50
  regimes: [{name: only, hump_time_min: -1}]
days: 3650
replications: 10000
`)
	tab.Press("#run")
	tab.Wait(cursorLine + `.includes("hump_time_min: -1")`) // a service's refusal finds its line too
	<-s.ran
	tab.Type(kb.End + kb.ArrowLeft + kb.ArrowLeft + kb.Backspace + kb.Backspace + "15")
	runByKeys(tab)
	tab.WaitText("#status", "Simulating the yard")
	tab.Type(kb.Escape)
	tab.WaitText("#status", "cancelled")
	select {
	case <-s.ran:
	case <-time.After(20 * time.Second): // the whole run is over a billion trains
		t.Error("the server works on")
	}
	if shown := browsertest.Eval[bool](tab, `!document.querySelector("#result").hidden || !document.querySelector("#problems").hidden`); shown {
		t.Error("a cancelled run shows a result or an error")
	}
}
