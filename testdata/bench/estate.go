package main

import (
	"fmt"
	"os"
	"slices"

	"go.yaml.in/yaml/v3"
)

// nameKeys are the features of a planning input whose values are names.
var nameKeys = []string{
	"name", "nodes", "dependsOn", "realizes", "from", "to", "instance", "paths", "services", "framework", "after", "verifies",
}

// writeCopies writes one planning input that holds renamed copies of the one in source. Single values, such as the
// number of spare nodes, stay as they are, so that each copy has the original's choices.
func writeCopies(source, target string, copies int) error {
	data, err := os.ReadFile(source)
	if err != nil {
		return err
	}
	var roots map[string]map[string]any
	if err := yaml.Unmarshal(data, &roots); err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	for _, root := range roots {
		for key, value := range root {
			list, ok := value.([]any)
			if !ok {
				continue
			}
			var all []any
			for n := range copies {
				for _, element := range list {
					all = append(all, renamed(key, element, fmt.Sprintf("_%d", n)))
				}
			}
			root[key] = all
		}
	}
	if data, err = yaml.Marshal(roots); err != nil {
		return err
	}
	return os.WriteFile(target, data, 0o644)
}

func renamed(key string, value any, suffix string) any {
	switch v := value.(type) {
	case string:
		if slices.Contains(nameKeys, key) {
			return v + suffix
		}
	case []any:
		list := make([]any, len(v))
		for i, element := range v {
			list[i] = renamed(key, element, suffix)
		}
		return list
	case map[string]any:
		object := make(map[string]any, len(v))
		for k, element := range v {
			object[k] = renamed(k, element, suffix)
		}
		return object
	}
	return value
}
