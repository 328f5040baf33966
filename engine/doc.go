// Package engine transforms EMF models by rules.
//
// A job has four steps: [Compile] a rule file or pipeline, [Load] models, [Program.Run] the one on the other, and
// [Models.Save] what changed. Models are XMI, YAML or CSV files, and their metamodels are .ecore files.
//
// [Metamodels] and a [Program] never change, and any number of goroutines may share them. [Models] and their
// objects are for one goroutine at a time.
//
// A mistake in a model or a rule file comes back as an [*Error], which lists all that were found, with their places.
package engine
