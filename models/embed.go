// Package models embeds the examples that "utplan init" hands out.
package models

import "embed"

// FS holds this folder.
//
//go:embed *
var FS embed.FS
