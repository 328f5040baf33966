package library

import "github.com/utplan/utplan/engine/internal/algo/layout"

var layoutFunctions = []Native{{
	Name:   "layeredLayout",
	Params: "nodes, edges, gap",
	Doc: "Draws a directed graph from top to bottom: a box for each node, at least gap from the others, and a route for each edge. " +
		"Edges name nodes by position. A node that may stretch and is alone in its layer is widened over its branches.",
	Func: layout.Layered,
}}
