package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
)

// contains returns an error unless the document got has every value of want. Its objects may have more
// fields, as a later release's will. Its lists must be as long.
func contains(got, want []byte) error {
	var gotValue, wantValue any
	if err := json.Unmarshal(got, &gotValue); err != nil {
		return err
	}
	if err := json.Unmarshal(want, &wantValue); err != nil {
		return err
	}
	return containsAt("", gotValue, wantValue)
}

func containsAt(path string, got, want any) error {
	switch want := want.(type) {
	case map[string]any:
		object, ok := got.(map[string]any)
		if !ok {
			return fmt.Errorf("%s is %v, want an object", path, got)
		}
		for _, name := range slices.Sorted(maps.Keys(want)) {
			if err := containsAt(path+"."+name, object[name], want[name]); err != nil {
				return err
			}
		}
	case []any:
		list, ok := got.([]any)
		if !ok || len(list) != len(want) {
			return fmt.Errorf("%s is %.400s, want a list of %d", path, fmt.Sprint(got), len(want))
		}
		for i := range want {
			if err := containsAt(fmt.Sprintf("%s[%d]", path, i), list[i], want[i]); err != nil {
				return err
			}
		}
	default:
		if got != want {
			return fmt.Errorf("%s is %v, want %v", path, got, want)
		}
	}
	return nil
}

// fieldsOf returns the path and type of every value in a document, such as ".regimes[].name string".
func fieldsOf(document []byte) ([]string, error) {
	var root any
	if err := json.Unmarshal(document, &root); err != nil {
		return nil, err
	}
	fields := map[string]bool{}
	addFields(fields, "", root)
	return slices.Sorted(maps.Keys(fields)), nil
}

func addFields(fields map[string]bool, path string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for name, member := range value {
			addFields(fields, path+"."+name, member)
		}
	case []any:
		fields[path+" list"] = true
		for _, item := range value {
			addFields(fields, path+"[]", item)
		}
	case float64:
		fields[path+" number"] = true
	default:
		fields[fmt.Sprintf("%s %T", path, value)] = true
	}
}
