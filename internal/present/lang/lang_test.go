package lang

import (
	"strings"
	"testing"

	"golang.org/x/text/feature/plural"
	"golang.org/x/text/language"
)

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
		if en, uk := English.Number(c.x, c.decimals), Ukrainian.Number(c.x, c.decimals); en != c.en || uk != c.uk {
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
		{"%d {a|b}, %d {a|b}", []any{1, 21}, "1 a, 21 b", "1 a, 21 b"},
		{"%v {a|b|c|d}", []any{2.5}, "2.5 b", "2,5 d"},
	} {
		if en, uk := English.F(c.format, c.args...), Ukrainian.F(c.format, c.args...); en != c.en || uk != c.uk {
			t.Errorf("%q prints as %q and %q", c.format, en, uk)
		}
	}
}

func TestUkrainianPluralsAreThoseOfCLDR(t *testing.T) {
	names := map[plural.Form]string{plural.One: "one", plural.Few: "few", plural.Many: "many"}
	for n := range 1200 {
		want := names[plural.Cardinal.MatchPlural(language.Ukrainian, n, 0, 0, 0, 0)]
		if got := Ukrainian.F("%s {one|few|many}", Ukrainian.Number(float64(n), 0)); !strings.HasSuffix(got, want) {
			t.Fatalf("got %q, want %s", got, want)
		}
	}
}

func TestAWarningKeepsItsEnglishDetail(t *testing.T) {
	const message = "Cars with dangerous goods: 2."
	if got := Ukrainian.Explain("DANGEROUS_GOODS", message); got != "У составі є вагони з небезпечним вантажем. ("+message+")" {
		t.Errorf("got %q", got)
	}
	if English.Explain("DANGEROUS_GOODS", message) != message || Ukrainian.Explain("FROM_A_LATER_SERVER", message) != message {
		t.Error("a message in English, or with an unknown reason, must stand alone")
	}
}

func TestAnUnknownLanguageIsRefused(t *testing.T) {
	var p Printer
	if err := p.Set("UK"); err != nil || p != Ukrainian {
		t.Errorf("UK gives %v, %v", p, err)
	}
	if err := p.Set("ua"); err == nil || !strings.Contains(err.Error(), "uk for Ukrainian") {
		t.Errorf("ua gives %v", err)
	}
}
