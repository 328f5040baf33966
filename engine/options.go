package engine

import (
	"io/fs"

	"github.com/utplan/utplan/engine/internal/files"
)

// Option changes how [LoadMetamodels], [Load] or [Compile] read. Each ignores the options that don't concern it.
type Option func(*options)

type options struct {
	fsys      fs.FS
	uriMap    []files.Mapping
	functions []namedFunc
}

type namedFunc struct {
	name string
	fn   any
}

func collect(opts []Option) options {
	var o options
	for _, apply := range opts {
		apply(&o)
	}
	return o
}

// FromFS reads from fsys, an [embed.FS] for instance, and not from the disk.
func FromFS(fsys fs.FS) Option {
	return func(o *options) { o.fsys = fsys }
}

// MapURI tells [LoadMetamodels] that the URI from, or any that starts with it, stands for the file, folder or URI to.
// It holds for all models loaded with those metamodels. This is how pathmap: and platform: links are followed.
func MapURI(from, to string) Option {
	return func(o *options) { o.uriMap = append(o.uriMap, files.Mapping{From: from, To: to}) }
}

// Function tells [Compile] of a Go function that rules may call by name, type-checked like any other.
//
// Its parameters and its result are made of int, float64, string, bool, slices and structs; a struct is a record
// whose fields start in lower case. It may take a [context.Context] first and return an error last. Its result
// must depend on its arguments alone, and it must be safe to call from as many goroutines as run the program.
func Function(name string, fn any) Option {
	return func(o *options) { o.functions = append(o.functions, namedFunc{name, fn}) }
}
