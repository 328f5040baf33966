package files

import (
	"path"
	"path/filepath"
	"runtime"
	"strings"

	"github.com/utplan/utplan/engine/internal/xmi"
)

// A file has one URI here, whatever led to it: file:/folder/name, file:/C:/folder/name, file://server/share/name,
// or fs://N/folder/name in the Nth fs.FS. As in EMF, letters beyond ASCII stay as they are.

const (
	fileScheme = "file:"
	fsScheme   = "fs:"
	onWindows  = runtime.GOOS == "windows"
)

func escapePath(p string) string { return xmi.Escape(p, "\"#%<>?[\\]^`{|}") }

func hasDrive(p string) bool {
	return len(p) >= 2 && p[1] == ':' && p[0]|0x20 >= 'a' && p[0]|0x20 <= 'z' && (len(p) == 2 || p[2] == '/' || p[2] == '\\')
}

// hasScheme tells a URI from a path, which a drive letter begins.
func hasScheme(uri string) bool {
	i := strings.IndexAny(uri, `:/\#?`)
	return i > 1 && uri[i] == ':'
}

func isLocal(uri string) bool {
	return strings.HasPrefix(uri, fileScheme) || strings.HasPrefix(uri, fsScheme)
}

// fileURI is the URI of an absolute path, which has the syntax of Windows or not.
func fileURI(absolute string, windows bool) string {
	if !windows {
		return joinURI(fileScheme, absolute)
	}
	p := strings.ReplaceAll(absolute, `\`, "/")
	if long, ok := strings.CutPrefix(p, "//?/"); ok {
		if p = long; strings.HasPrefix(p, "UNC/") {
			p = "/" + p[len("UNC"):]
		}
	}
	if share, ok := strings.CutPrefix(p, "//"); ok {
		server, rest, _ := strings.Cut(share, "/")
		return joinURI(fileScheme+"//"+strings.ToLower(server), rest)
	}
	return joinURI(fileScheme, p)
}

// diskURI is the URI of a path of this machine.
func diskURI(p string) string {
	if absolute, err := filepath.Abs(p); err == nil {
		p = absolute
	}
	return fileURI(p, onWindows)
}

// joinURI adds a path that is not escaped to a scheme and authority.
func joinURI(origin, p string) string {
	if p = strings.TrimLeft(p, "/"); hasDrive(p) {
		return origin + "/" + strings.ToUpper(p[:2]) + escapePath(path.Clean("/"+p[2:]))
	}
	return origin + escapePath(path.Clean("/"+p))
}

// splitURI undoes joinURI.
func splitURI(uri string) (origin, p string) {
	scheme, rest, _ := strings.Cut(uri, ":")
	origin = strings.ToLower(scheme) + ":"
	if authority, ok := strings.CutPrefix(rest, "//"); ok {
		server, tail, _ := strings.Cut(authority, "/")
		if server = strings.ToLower(server); server != "" && server != "localhost" && !hasDrive(server) {
			origin, rest = origin+"//"+server, "/"+tail
		} else if server == "localhost" {
			rest = "/" + tail
		}
	}
	return origin, xmi.Unescape(rest)
}

// diskPath undoes fileURI. It is "" for a share, unless on Windows.
func diskPath(uri string, windows bool) string {
	origin, p := splitURI(uri)
	server := strings.TrimPrefix(origin, fileScheme)
	switch {
	case !windows && server != "":
		return ""
	case !windows:
		return p
	case server == "" && hasDrive(p[1:]):
		p = p[1:]
	}
	return strings.ReplaceAll(server+p, "/", `\`)
}

// resolveURI is where a reference with no fragment leads from the file at base. Hand-made files have
// backslashes and drive letters in theirs.
func resolveURI(base, reference string) string {
	switch {
	case reference == "":
		return base
	case strings.HasPrefix(strings.ToLower(reference), fileScheme):
		return joinURI(splitURI(strings.ReplaceAll(reference, `\`, "/")))
	case hasScheme(reference) || !isLocal(base):
		return reference
	}
	p := xmi.Unescape(strings.ReplaceAll(reference, `\`, "/"))
	if hasDrive(p) || strings.HasPrefix(p, "//") {
		return fileURI(p, true)
	}
	origin, from := splitURI(base)
	if !strings.HasPrefix(p, "/") {
		p = from[:strings.LastIndexByte(from, '/')+1] + p
	}
	return joinURI(origin, p)
}

// relativeURI is the shortest way from the file at base to target, or target itself if it is on another drive or server.
func relativeURI(base, target string) string {
	fromOrigin, fromPath := splitURI(base)
	toOrigin, toPath := splitURI(target)
	if !isLocal(target) || fromOrigin != toOrigin {
		return target
	}
	from, to := strings.Split(fromPath, "/")[1:], strings.Split(toPath, "/")[1:]
	if (hasDrive(from[0]) || hasDrive(to[0])) && from[0] != to[0] {
		return target
	}
	for len(from) > 1 && len(to) > 1 && from[0] == to[0] {
		from, to = from[1:], to[1:]
	}
	relative := strings.Repeat("../", len(from)-1) + escapePath(strings.Join(to, "/"))
	if first, _, _ := strings.Cut(relative, "/"); strings.Contains(first, ":") {
		return "./" + relative
	}
	return relative
}

// commonSuffix counts the segments in which two URIs end alike.
func commonSuffix(a, b string) (n int) {
	x, y := strings.Split(xmi.Unescape(a), "/"), strings.Split(xmi.Unescape(b), "/")
	for n < len(x) && n < len(y) && x[len(x)-1-n] == y[len(y)-1-n] {
		n++
	}
	return n
}

// A Mapping redirects a URI, or all URIs below it, to a file, a folder or another URI.
type Mapping struct{ From, To string }

// applyMappings follows the longest mapping that fits.
func applyMappings(mappings []Mapping, uri string) (mapped string, ok bool) {
	longest := 0
	for _, m := range mappings {
		from := strings.TrimSuffix(m.From, "/")
		rest, fits := strings.CutPrefix(uri, from)
		if !fits || rest != "" && rest[0] != '/' || len(from) <= longest {
			continue
		}
		to := m.To
		if !hasScheme(to) {
			to = diskURI(to)
		}
		if rest != "" {
			to = strings.TrimSuffix(to, "/")
		}
		longest, mapped = len(from), resolveURI("", to+rest)
	}
	return mapped, longest > 0
}
