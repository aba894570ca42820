package assign

import (
	"slices"
	"strings"
)

// Cargo is the kinds of cargo that a front gives or takes. With none, it agrees with any.
type Cargo []string

// ParseCargo reads kinds joined by commas or semicolons, in any case.
func ParseCargo(text string) Cargo {
	var kinds Cargo
	for kind := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return r == ',' || r == ';' }) {
		kind = strings.TrimSpace(kind)
		if kind != "" {
			kinds = append(kinds, kind)
		}
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

// Takes reports whether an unloading front with this cargo takes every kind of a loading front's.
func (c Cargo) Takes(loaded Cargo) bool {
	if len(c) == 0 {
		return true
	}
	for _, kind := range loaded {
		if _, found := slices.BinarySearch(c, kind); !found {
			return false
		}
	}
	return true
}

func (c Cargo) String() string { return strings.Join(c, ", ") }

// Mixed returns the names of the unloading fronts that name no cargo and get different ones.
func (p Problem) Mixed(a Assignment) []string {
	got := make([]Cargo, len(p.Unloading))
	mixed := make([]bool, len(p.Unloading))
	for _, f := range a.Flows {
		if cargo, j := p.Loading[f.Loading].Cargo, f.Unloading; len(cargo) > 0 {
			mixed[j] = mixed[j] || got[j] != nil && !slices.Equal(got[j], cargo)
			got[j] = cargo
		}
	}
	var names []string
	for j, f := range p.Unloading {
		if mixed[j] && len(f.Cargo) == 0 {
			names = append(names, f.Name)
		}
	}
	return names
}
