// Package metamodels embeds the Ecore metamodels of the planner's input, of its plans and of UML, and the UTP profile.
package metamodels

import "embed"

// FS holds this folder.
//
//go:embed *
var FS embed.FS
