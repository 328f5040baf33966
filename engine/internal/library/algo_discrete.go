package library

import (
	"github.com/utplan/utplan/engine/internal/algo/combin"
	"github.com/utplan/utplan/engine/internal/algo/covering"
	"github.com/utplan/utplan/engine/internal/algo/pack"
	"github.com/utplan/utplan/engine/internal/algo/tour"
)

var combinationFunctions = []Native{{
	Name:   "multisets",
	Params: "limits, size",
	Doc:    "The sorted lists of size indexes that hold index i at most limits[i] times, in lexicographic order.",
	Func:   combin.Multisets,
}, {
	Name:   "countMultisets",
	Params: "limits, size",
	Doc:    "The length of multisets(limits, size), found without listing them.",
	Func:   combin.CountMultisets,
}, {
	Name:   "coveringArray",
	Params: "sizes, strength",
	Doc: "Few distinct rows, with row[c] < sizes[c], that hold every combination of values of any strength columns. " +
		"The strength is 1, 2, or at least the number of columns, which gives the whole product.",
	Func: covering.Array,
}, {
	Name:   "coveringRows",
	Params: "rows, strength",
	Doc:    "The ascending indexes of few rows that hold every combination of strength columns that all the rows hold.",
	Func:   covering.Rows,
}}

var arrangementFunctions = []Native{{
	Name:   "tour",
	Params: "rows, weights",
	Doc: "An order of the rows' indexes with a small sum of weights[c] over each change of a column c; for a whole product, a Gray code. " +
		"A negative cell keeps its column's previous value.",
	Func: tour.Order,
}, {
	Name:   "firstFit",
	Params: "demands, capacities",
	Doc: "Bins of indexes, each index in the first bin with room. demands[i] names a resource once for each unit that i takes, " +
		"and a bin has capacities[r] of resource r. What fits no empty bin gets one to itself.",
	Func: pack.FirstFit,
}}
