package files

import "testing"

func TestPathsAndURIs(t *testing.T) {
	for _, c := range []struct {
		windows         bool
		path, uri, back string
	}{
		{false, "/home/zoë/my models/50%#1.xmi", "file:/home/zoë/my%20models/50%25%231.xmi", ""},
		{false, `/a\b/../c.xmi`, "file:/c.xmi", "/c.xmi"},
		{true, `C:\Users\Zoë\My Models\a.uml`, "file:/C:/Users/Zoë/My%20Models/a.uml", ""},
		{true, `c:/a\.\b\..\..\..\c.uml`, "file:/C:/c.uml", `C:\c.uml`},
		{true, `\\server\share\a b.uml`, "file://server/share/a%20b.uml", ""},
		{true, `\\?\D:\long\a.uml`, "file:/D:/long/a.uml", `D:\long\a.uml`},
		{true, `\\?\UNC\Server\share\a.uml`, "file://server/share/a.uml", `\\server\share\a.uml`},
	} {
		if c.back == "" {
			c.back = c.path
		}
		if uri := fileURI(c.path, c.windows); uri != c.uri || diskPath(uri, c.windows) != c.back {
			t.Errorf("%s: got %s and back %s", c.path, uri, diskPath(uri, c.windows))
		}
	}
}

func TestResolvingAndRelating(t *testing.T) {
	const base = "file:/C:/work/my%20project/a.uml"
	for _, c := range []struct{ spelt, uri, shortest string }{
		{"b.uml", "file:/C:/work/my%20project/b.uml", "b.uml"},
		{`..\lib é\b.uml`, "file:/C:/work/lib%20é/b.uml", "../lib%20é/b.uml"},
		{"../lib%20%C3%A9/b.uml", "file:/C:/work/lib%20é/b.uml", "../lib%20é/b.uml"},
		{`c:\work\b.uml`, "file:/C:/work/b.uml", "../b.uml"},
		{"file:///c:/b.uml", "file:/C:/b.uml", "../../b.uml"},
		{"FILE://localhost/C:/b.uml", "file:/C:/b.uml", "../../b.uml"},
		{"D:/b.uml", "file:/D:/b.uml", "file:/D:/b.uml"},
		{`\\server\share\b.uml`, "file://server/share/b.uml", "file://server/share/b.uml"},
		{"./odd:name.uml", "file:/C:/work/my%20project/odd:name.uml", "./odd:name.uml"},
		{"pathmap://LIB/b.uml", "pathmap://LIB/b.uml", "pathmap://LIB/b.uml"},
	} {
		if uri := resolveURI(base, c.spelt); uri != c.uri || relativeURI(base, uri) != c.shortest {
			t.Errorf("%s: got %s and back %s", c.spelt, uri, relativeURI(base, uri))
		}
	}
}
