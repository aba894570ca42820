package names

import "testing"

func TestAMakeIsFoundInEitherAlphabet(t *testing.T) {
	known := []string{"ChME3", "TEM2", "KZ-5", "RNZ-2M", "КЗ-3", "KZ-3"}
	for name, want := range map[string]int{
		"ЧМЕ3": 0, "ЧМЭ-3": 0, "chme3": 0, "ТЭМ2": 1, "КЗ-5": 2, "РНЗ-2М": 3, "КЗ-3": 4, "KZ-3": 5, "ТЕМ7": -1, "": -1,
	} {
		if got := Index(known, name); got != want {
			t.Errorf("%q: got %d, want %d", name, got, want)
		}
	}
}
