package library

// natives are the general algorithms, by topic.
var natives = [][]Native{
	combinationFunctions,
	arrangementFunctions,
	digestFunctions,
	layoutFunctions,
}
