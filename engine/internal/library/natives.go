package library

// natives are the general algorithms, by topic.
var natives = [][]Native{
	digestFunctions,
	layoutFunctions,
}
