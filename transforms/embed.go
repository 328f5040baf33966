// Package transforms embeds the planner: one rule file for each stage and one pipeline file for each strategy.
package transforms

import "embed"

// FS holds this folder.
//
//go:embed *
var FS embed.FS
