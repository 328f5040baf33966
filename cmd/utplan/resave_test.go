package main

import (
	"os"
	"strings"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

var encodings = map[string]encoding.Encoding{
	"crlf":         unicode.UTF8,
	"bom":          unicode.UTF8BOM,
	"utf-16":       unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
	"bare-utf-16":  unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	"windows-1252": charmap.Windows1252,
}

// resave is the script command "resave WAY FOLDER FILE...". It copies files to a folder as Windows would save them:
// with CRLF, and in the encoding that WAY names.
func resave(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 3 || encodings[args[0]] == nil {
		ts.Fatalf("usage: resave crlf|bom|utf-16|bare-utf-16|windows-1252 FOLDER FILE...")
	}
	ts.Check(os.MkdirAll(ts.MkAbs(args[1]), 0o777))
	for _, name := range args[2:] {
		saved, err := encodings[args[0]].NewEncoder().String(strings.ReplaceAll(ts.ReadFile(name), "\n", "\r\n"))
		ts.Check(err)
		ts.Check(os.WriteFile(ts.MkAbs(args[1]+"/"+name), []byte(saved), 0o666))
	}
}
