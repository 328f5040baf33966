package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
)

// maxNesting bounds blocks, types and brackets within each other.
const maxNesting = 500

// parser reads tokens. After a fault it is stuck: it sees only the end of the file and reports nothing more,
// so every loop ends, until resume moves it to the next declaration.
type parser struct {
	source *Source
	tokens []token
	at     int
	depth  int
	stuck  bool
	faults diag.List

	// respeller keeps its buffers from one expression to the next.
	respeller respeller
}

func newParser(source *Source) *parser {
	p := &parser{source: source}
	tokens, fault := scan(source)
	if p.tokens = tokens; fault != nil {
		p.tokens, p.faults = []token{{}}, diag.List{fault}
	}
	return p
}

func (p *parser) ahead(n int) token {
	if p.stuck || p.at+n >= len(p.tokens) {
		return p.tokens[len(p.tokens)-1]
	}
	return p.tokens[p.at+n]
}

func (p *parser) peek() token { return p.ahead(0) }

func (p *parser) next() token {
	t := p.peek()
	if t.kind != endOfFile {
		p.at++
	}
	return t
}

func (p *parser) pos() Pos { return Pos{p.source, p.peek().offset} }

func (p *parser) done() bool { return p.peek().kind == endOfFile }

// accept consumes the given tokens if they all come next.
func (p *parser) accept(texts ...string) bool {
	for i, text := range texts {
		if !p.ahead(i).is(text) {
			return false
		}
	}
	p.at += len(texts)
	return true
}

func (p *parser) failAt(pos Pos, format string, args ...any) {
	if !p.stuck {
		p.faults, p.stuck = append(p.faults, pos.Errorf(format, args...)), true
	}
}

// foreignSymbols are what users of other languages type.
var foreignSymbols = map[string]string{
	"=":       `compare with "=="`,
	"<>":      `write "!="`,
	":=":      `assign with "="`,
	"++":      `write "+= 1"`,
	"*=":      `write "x = x * y"`,
	"/=":      `write "x = x / y"`,
	"->":      `call a function with ".", and name an element with "=>"`,
	"#":       `an enum's literal is written Signal.GO`,
	"=>":      `an expression per element has one name without brackets, as in: n => n.size; reduce has #acc`,
	"implies": `write "!a || b"`,
	"xor":     `write "!="`,
	"then":    `write: if c { a } else { b }`,
	"is":      `write "x.is(Type)"`,
	"extends": `let both rules call one function`,
	"fix":     `a pattern repairs a model`,
}

// expected reports the next token, with the nearest of the words that could have stood there.
func (p *parser) expected(what string, words ...string) {
	t, hint := p.peek(), ""
	if advice, ok := foreignSymbols[t.text]; ok {
		hint = "; " + advice
	} else if t.kind == word {
		hint = diag.DidYouMean(t.text, words)
	}
	p.failAt(p.pos(), "expected %s, found %v%s", what, t, hint)
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.expected(strconv.Quote(text), text)
	}
}

func (p *parser) name(what string) Name {
	if p.peek().kind != word || slices.Contains([]string{"true", "false", "nil"}, p.peek().text) {
		p.expected(what)
	}
	return Name{p.pos(), p.next().text}
}

// path reads a file name. A backslash in it is a Windows separator and no escape.
func (p *parser) path() Name {
	if p.peek().kind != quoted {
		p.expected("a file name in quotes")
		return Name{Pos: p.pos()}
	}
	pos, text := p.pos(), p.next().text
	return Name{pos, strings.NewReplacer(`\\`, "/", `\`, "/").Replace(text[1 : len(text)-1])}
}

// nested runs parse one level deeper.
func (p *parser) nested(parse func()) {
	if p.depth++; p.depth > maxNesting {
		p.failAt(p.pos(), "nested more than %d deep", maxNesting)
	} else {
		parse()
	}
	p.depth--
}

// list reads items up to and including the closing symbol. A comma may follow the last.
func (p *parser) list(closing string, item func()) {
	for !p.done() && !p.peek().is(closing) {
		if item(); !p.accept(",") {
			break
		}
	}
	p.expect(closing)
}

func (p *parser) field(what string) Field {
	name := p.name(what)
	if !p.accept(":") {
		p.expected(`":" and the type of ` + name.Text)
	}
	return Field{name, p.typ()}
}

func (p *parser) typ() *Type {
	t := &Type{Pos: p.pos()}
	p.nested(func() {
		if p.accept("{") {
			p.list("}", func() { t.Fields = append(t.Fields, p.field("a field's name")) })
			return
		}
		for more := true; more; more = p.accept(".") || p.accept("::") || p.accept("!") {
			t.Path = append(t.Path, p.name("a type").Text)
		}
		if p.accept("<") {
			p.list(">", func() { t.Args = append(t.Args, p.typ()) })
		}
		if p.accept("->") {
			t.Result = p.typ()
		}
	})
	return t
}

// endOfStatement consumes a semicolon, or checks that the line or the block ends.
func (p *parser) endOfStatement() {
	if !p.accept(";") && !p.peek().first && !p.peek().is("}") {
		p.expected("the end of the statement")
	}
}
