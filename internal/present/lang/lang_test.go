package lang

import (
	"math"
	"strings"
	"testing"

	"testing/fstest"

	"github.com/hirka-rail/hirka/internal/fault"
	"github.com/hirka-rail/hirka/internal/model/reason"
	"github.com/hirka-rail/hirka/internal/rpc"
)

var ukrainian = func() (p Printer) {
	if err := p.Set("uk"); err != nil {
		panic(err)
	}
	return p
}()

func TestNumbersFollowTheLanguage(t *testing.T) {
	for _, c := range []struct {
		x        float64
		decimals int
		en, uk   string
	}{
		{1234567.891, 2, "1,234,567.89", "1\u00a0234\u00a0567,89"},
		{-1000, 0, "-1,000", "-1\u00a0000"},
		{999.4, 0, "999", "999"},
		{-0.004, 2, "0.00", "0,00"},
	} {
		if en, uk := English.Number(c.x, c.decimals), ukrainian.Number(c.x, c.decimals); en != c.en || uk != c.uk {
			t.Errorf("%v prints as %q and %q", c.x, en, uk)
		}
	}
}

func TestFormatsFillInAndLeaveUsersTextAlone(t *testing.T) {
	type minutes float64
	for _, c := range []struct {
		format Phrase
		args   []any
		en, uk string
	}{
		{"%.1f%% of %v", []any{2.26, minutes(1.5)}, "2.3% of 1.5", "2,3% of 1,5"},
		{"%q", []any{"low 1.3"}, `"low 1.3"`, "«low 1.3»"},
		{"%s, %s", []any{"Run", Phrase("Run")}, "Run, Run", "Run, Розрахувати"},
		{"%s", []any{"%d {a|b} // c"}, "%d {a|b} // c", "%d {a|b} // c"},
		{"%[2].1f %[1]d // a remark", []any{1, 2.0}, "2.0 1", "2,0 1"},
		{"%d {a|b}, %d {a|b}", []any{1, 21}, "1 a, 21 b", "1 a, 21 a"},
		{"%v {a|b|c|d}", []any{2.5}, "2.5 b", "2,5 d"},
	} {
		if en, uk := English.F(c.format, c.args...), ukrainian.F(c.format, c.args...); en != c.en || uk != c.uk {
			t.Errorf("%q prints as %q and %q", c.format, en, uk)
		}
	}
}

func TestAWordAgreesWithTheNumberAsPrinted(t *testing.T) {
	for n, want := range map[float64]string{0: "many", 1: "one", 2: "few", 5: "many", 11: "many", 14: "many", 21: "one", 1024: "few", 1111: "many"} {
		if got := ukrainian.F("%s {one|few|many}", ukrainian.Number(n, 0)); !strings.HasSuffix(got, want) {
			t.Errorf("got %q, want %s", got, want)
		}
	}
	if got := English.F("%s {car|cars}, %.1f {car|cars}", English.Number(1001, 0), 1.0); got != "1,001 cars, 1.0 cars" {
		t.Errorf("got %q", got)
	}
}

func TestALanguageIsOnlyItsFiles(t *testing.T) {
	polish := Printer{must(load(fstest.MapFS{
		"pl/language.json": {Data: []byte(`{"name": "Polski", "quotes": ["„", "”"]}`)},
		"pl/yard.json":     {Data: []byte(`{"%d {car|cars}": "%d {wagon|wagony|wagonów}"}`)},
		"pl/reasons.json":  {Data: []byte(`{"CREST_SPEED_LIMIT": "Górka %q: najwyżej %g m/s."}`)},
	}, "pl"))}
	for got, want := range map[string]string{
		polish.F("%d {car|cars}", 21):                            "21 wagonów", // where Ukrainian has the singular
		polish.F("%d {car|cars}", 22):                            "22 wagony",
		polish.Number(12345.67, 1):                               "12\u00a0345,7",
		polish.Notice(reason.CrestSpeedLimit.With("niska", 1.5)): "Górka „niska”: najwyżej 1,5 m/s.",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestANoticeIsWordedFromItsValuesAfterCrossingTheWire(t *testing.T) {
	limits := []fault.Notice{reason.CrestSpeedLimit.With("%d {a|b}", 1.5), reason.SeparationRisk.With(math.Inf(1), 0.5)}
	fronts := strings.Split("a b c d e f g h i j", " ")
	for _, c := range []struct {
		notice fault.Notice
		want   string
	}{
		{reason.DangerousGoods.With(2), "Вагонів із небезпечним вантажем: 2."},
		{
			reason.ContextRegime.With("low 1.7", limits),
			"low 1.7: Горб «%d {a|b}» допускає щонайбільше 1,5 м/с. Не розділяється +Inf% відчепів; допустимо 0,5%.",
		},
		{reason.TrackLooseEnd.With(fronts), "Колія нікуди не веде біля «a», «b», «c», «d», «e», «f», «g», «h» та ще 2."},
	} {
		received := rpc.Notice(rpc.Warning(c.notice))
		if got := ukrainian.Notice(received); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
		if got := English.Notice(received); got != c.notice.Message {
			t.Errorf("got %q, want the English message %q", got, c.notice.Message)
		}
	}
}

func TestANoticeOfAnotherReleaseKeepsItsEnglish(t *testing.T) {
	for _, n := range []fault.Notice{
		{Reason: "DANGEROUS_GOODS", Message: "from an earlier release"},
		{MessageID: "FROM_A_LATER_RELEASE", Message: "unknown"},
		{MessageID: "DANGEROUS_GOODS", Message: "with a value of an unknown type", Values: []fault.Value{{Name: "cars"}}},
	} {
		if got := ukrainian.Notice(n); got != n.Message {
			t.Errorf("got %q, want %q", got, n.Message)
		}
	}
}

func TestAnUnknownLanguageIsRefused(t *testing.T) {
	var p Printer
	if err := p.Set("UK"); err != nil || p != ukrainian {
		t.Errorf("UK gives %v, %v", p, err)
	}
	if err := p.Set("ua"); err == nil || !strings.Contains(err.Error(), "uk for Ukrainian") {
		t.Errorf("ua gives %v", err)
	}
}
