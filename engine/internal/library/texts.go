package library

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
)

var textFunctions = []Function{
	{Signature: "string(x : T) : String", Doc: "Any value as a text; nil is the empty text.", Run: toText},
	{Signature: "toJSON(x : T) : String", Doc: "Indented JSON. Records and maps keep their order; infinity is null.", Run: toJSON},
	{Signature: "len(text : String) : Int", Doc: "The number of characters.", Run: textLength},
	{Signature: "isEmpty(text : String) : Bool", Doc: "Whether the text is empty or nil.", Run: isEmpty},
	{Signature: "slice(text : String, from : Int, to : Int) : String", Doc: "The same as `text[from:to]`, in characters.", Run: sliceText},
	{Signature: "join(xs : List<T>, separator : String) : String", Doc: "The elements as one text.", Run: join},
	{Signature: "join(xs : List<T>) : String", Doc: "The same with no separator.", Run: join},
	{Signature: "split(text : String, separator : String) : List<String>", Doc: "The parts between separators.", Run: split},
	{Signature: "trim(text : String) : String", Doc: "Without white space at its ends.", Run: ofText(strings.TrimSpace)},
	{Signature: "trim(text : String, characters : String) : String", Doc: "Without these characters at its ends.", Run: ofTexts(strings.Trim, store.String)},
	{Signature: "trimPrefix(text : String, prefix : String) : String", Doc: "Without the prefix.", Run: ofTexts(strings.TrimPrefix, store.String)},
	{Signature: "trimSuffix(text : String, suffix : String) : String", Doc: "Without the suffix.", Run: ofTexts(strings.TrimSuffix, store.String)},
	{Signature: "upper(text : String) : String", Doc: "In capitals.", Run: ofText(strings.ToUpper)},
	{Signature: "lower(text : String) : String", Doc: "In small letters.", Run: ofText(strings.ToLower)},
	{Signature: "contains(text : String, part : String) : Bool", Doc: "The same as `text contains part`.", Run: ofTexts(strings.Contains, store.Bool)},
	{Signature: "hasPrefix(text : String, prefix : String) : Bool", Doc: "The same as `text startsWith prefix`.", Run: ofTexts(strings.HasPrefix, store.Bool)},
	{Signature: "hasSuffix(text : String, suffix : String) : Bool", Doc: "The same as `text endsWith suffix`.", Run: ofTexts(strings.HasSuffix, store.Bool)},
	{Signature: "matches(text : String, regex : String) : Bool", Doc: "Whether some part matches a regular expression, in RE2 syntax.", Run: matches},
	{Signature: "indexOf(text : String, part : String) : Int", Doc: "Where the part first starts, in characters, or -1.", Run: textIndex(strings.Index)},
	{Signature: "lastIndexOf(text : String, part : String) : Int", Doc: "Where it last starts, or -1.", Run: textIndex(strings.LastIndex)},
	{Signature: "replace(text : String, old : String, new : String) : String", Doc: "With every old replaced.", Run: replace},
	{Signature: "replaceAll(text : String, regex : String, new : String) : String", Doc: "With every match replaced; in new, `$1` or `${1}` is its first group and `$$` a dollar sign.", Run: replaceAll},
	{Signature: "padLeft(text : String, width : Int, pad : String) : String", Doc: "Filled up to the width from the left.", Run: padLeft},
	{Signature: "nearest(name : String, names : List<String>) : String", Doc: "The one of names that a mistyped name most likely meant, or nil.", Run: nearest},
}

func ofText(f func(string) string) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value { return store.String(f(c.text(m, 0))) }
}

func ofTexts[R any](f func(a, b string) R, wrap func(R) store.Value) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value { return wrap(f(c.text(m, 0), c.text(m, 1))) }
}

// limited makes a text, within the limit.
func (c *Call) limited(m *machine.Machine, text string) store.Value {
	if !m.FitsText(c.Pos, int64(len(text))) {
		return store.Value{}
	}
	return store.String(text)
}

func toText(m *machine.Machine, c *Call) store.Value {
	return c.limited(m, types.Text(c.Args[0](m), c.Types[0]))
}

func toJSON(m *machine.Machine, c *Call) store.Value {
	return c.limited(m, string(types.JSON(c.Args[0](m), c.Types[0])))
}

func textLength(m *machine.Machine, c *Call) store.Value {
	return store.Int(int64(utf8.RuneCountInString(c.text(m, 0))))
}

func sliceText(m *machine.Machine, c *Call) store.Value {
	characters := []rune(c.text(m, 0))
	from, to := c.bounds(m, len(characters))
	return store.String(string(characters[from:to]))
}

func join(m *machine.Machine, c *Call) store.Value {
	list, separator := c.list(m, 0), ""
	if len(c.Args) > 1 {
		separator = c.text(m, 1)
	}
	var b strings.Builder
	for i := 0; i < len(list) && m.FitsText(c.Pos, int64(b.Len())); i++ {
		if i > 0 {
			b.WriteString(separator)
		}
		b.WriteString(types.Text(list[i], c.Types[0].Elem))
	}
	return c.limited(m, b.String())
}

func split(m *machine.Machine, c *Call) store.Value {
	parts := strings.SplitN(c.text(m, 0), c.text(m, 1), machine.MaxListLength+1)
	list := make([]store.Value, len(parts))
	for i, part := range parts {
		list[i] = store.String(part)
	}
	return m.List(c.Pos, list)
}

func repeatText(m *machine.Machine, c *Call) store.Value {
	text, n := c.text(m, 0), clamp(c.integer(m, 1), machine.MaxTextLength+1)
	if !m.FitsText(c.Pos, int64(n)*int64(len(text))) {
		return store.Value{}
	}
	return store.String(strings.Repeat(text, n))
}

func matches(m *machine.Machine, c *Call) store.Value {
	text := c.Args[0](m)
	regex, ok := compiled(m, c, c.text(m, 1), regexp.Compile)
	return store.Bool(ok && !text.IsNil() && regex.MatchString(text.Text()))
}

func textIndex(find func(text, part string) int) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value {
		text := c.text(m, 0)
		at := find(text, c.text(m, 1))
		if at > 0 {
			at = utf8.RuneCountInString(text[:at])
		}
		return store.Int(int64(at))
	}
}

func replace(m *machine.Machine, c *Call) store.Value {
	text, old, replacement := c.text(m, 0), c.text(m, 1), c.text(m, 2)
	if !m.FitsText(c.Pos, int64(strings.Count(text, old))*int64(len(replacement))) {
		return store.Value{}
	}
	return c.limited(m, strings.ReplaceAll(text, old, replacement))
}

func padLeft(m *machine.Machine, c *Call) store.Value {
	text, width, pad := c.text(m, 0), c.integer(m, 1), c.text(m, 2)
	missing := clamp(width, machine.MaxTextLength+1) - utf8.RuneCountInString(text)
	padding := []rune(pad)
	if missing <= 0 || pad == "" || !m.FitsText(c.Pos, int64(missing/len(padding))*int64(len(pad))) {
		return store.String(text)
	}
	return c.limited(m, strings.Repeat(pad, missing/len(padding))+string(padding[:missing%len(padding)])+text)
}

func nearest(m *machine.Machine, c *Call) store.Value {
	wrong := c.text(m, 0)
	var names []string
	for _, v := range c.list(m, 1) {
		names = append(names, v.Text())
	}
	if name := diag.Nearest(wrong, names); name != "" {
		return store.String(name)
	}
	return store.Value{}
}
