package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
)

// The calls that stand for `x => e` and `new T {...}` in what expr's parser is given.
const (
	lambdaCall = "$lambda"
	newCall    = "$new"
	// namePrefix goes before every name, so that expr treats none as a keyword or as one of its built-ins.
	namePrefix = "_"
)

var (
	infixSymbols = strings.Fields("== != <= >= && || .. ** + - * / % ^ < >")
	infixWords   = strings.Fields("and or in contains matches startsWith endsWith")
	// foreignCollections start a literal in EOL and OCL.
	foreignCollections = strings.Fields("Sequence Set OrderedSet Bag List Map Tuple")
)

// respeller finds where an expression ends, and spells it for expr's parser with a map back to the source.
type respeller struct {
	*parser
	text   strings.Builder
	length int
	// starts and origins pair each emitted token's place, in runes, with its index among the parser's tokens.
	starts, origins []int
}

func (r *respeller) emit(text string) {
	r.starts, r.origins = append(r.starts, r.length), append(r.origins, min(r.at, len(r.tokens)-1))
	r.text.WriteString(text)
	r.text.WriteByte(' ')
	r.length += utf8.RuneCountInString(text) + 1
}

// pass emits text in place of the next token.
func (r *respeller) pass(text string) {
	r.emit(text)
	r.next()
}

func (r *respeller) passIf(text string) bool {
	found := r.peek().is(text)
	if found {
		r.pass(text)
	}
	return found
}

func (r *respeller) require(text, spelling string) {
	if !r.peek().is(text) {
		r.expected(`"` + text + `"`)
	}
	r.pass(spelling)
}

func (r *respeller) passName(what string) {
	if r.peek().kind != word {
		r.expected(what)
	}
	r.pass(namePrefix + r.peek().text)
}

// expression takes operands and operators for as long as they alternate. Precedence is expr's business.
func (r *respeller) expression() {
	r.nested(func() {
		if r.peek().is("let") && r.ahead(1).kind == word {
			r.pass("let")
			r.passName("a name")
			r.require("=", "=")
			r.expression()
			r.require(";", ";")
			r.expression()
			return
		}
		for r.operand(); r.infix(); {
			r.operand()
		}
		if r.passIf("?") {
			r.expression()
			r.require(":", ":")
			r.expression()
		}
	})
}

func (r *respeller) infix() bool {
	for r.passIf("|") {
		if r.passName("a function's name"); !r.peek().is("(") {
			r.expected(`"("`)
		}
		r.arguments()
	}
	t := r.peek()
	switch {
	case t.is("not") && slices.ContainsFunc(infixWords, r.ahead(1).is):
		r.pass("not")
	case t.kind == word && (r.ahead(1).is(":") || slices.ContainsFunc(assignments, r.ahead(1).is)):
		return false
	case !slices.ContainsFunc(infixSymbols, t.is) && !slices.ContainsFunc(infixWords, t.is):
		return false
	}
	r.pass(r.peek().text)
	return true
}

// operand brackets `a ?? b`, which binds tightest in expr too, but which that refuses next to another operator.
func (r *respeller) operand() {
	r.signs()
	r.emit("(")
	for r.primary(); r.passIf("??"); r.primary() {
		r.signs()
	}
	r.emit(")")
}

func (r *respeller) signs() {
	for t := r.peek(); t.is("!") || t.is("-") || t.is("+") || t.is("not"); t = r.peek() {
		r.pass(t.text)
	}
}

func (r *respeller) primary() {
	switch t := r.peek(); {
	case t.kind == number || t.kind == quoted || t.is("true") || t.is("false") || t.is("nil"):
		r.pass(t.text)
	case t.is("new") && r.ahead(1).kind == word && !r.ahead(1).first:
		r.creation()
	case t.is("if"):
		r.emit("(")
		r.ifElse()
		r.emit(")")
	case slices.ContainsFunc(foreignCollections, t.is) && r.ahead(1).is("{") && r.ahead(1).offset == t.offset+len(t.text):
		r.failAt(r.pos(), "a list is written [a, b], a record {name: a}, and an empty map {}")
	case t.kind == word:
		if r.pass(namePrefix + t.text); r.peek().is("(") && !r.peek().first {
			r.arguments()
		}
	case t.is("#"):
		r.element()
	case t.is("."):
		r.emit("#")
	case t.is("("):
		r.enclosed("(", ")")
	case r.passIf("["):
		r.items("]", "]", r.expression)
	case t.is("{") && (r.ahead(1).is("}") || r.ahead(2).is(":")):
		r.record("}")
	case t.is("{"):
		r.enclosed("{", "}")
	default:
		r.expected("an expression")
	}
	r.suffixes()
}

func (r *respeller) element() {
	if name := r.ahead(1); name.kind == word && name.offset == r.peek().offset+1 {
		r.pass("#" + name.text)
		r.next()
		return
	}
	r.pass("#")
}

func (r *respeller) enclosed(opening, closing string) {
	r.require(opening, "(")
	r.expression()
	r.require(closing, ")")
}

// ifElse spells `if c { a } else { b }` as a conditional.
func (r *respeller) ifElse() {
	r.nested(func() {
		r.pass("(")
		r.expression()
		r.emit(") ?")
		r.enclosed("{", "}")
		if r.require("else", ":"); r.peek().is("if") {
			r.ifElse()
		} else {
			r.enclosed("{", "}")
		}
	})
}

func (r *respeller) suffixes() {
	for {
		switch t := r.peek(); {
		case t.is("?.") && r.ahead(1).is("["):
			r.pass("?.")
		case t.is(".") || t.is("?.") || t.is("::") || t.is("!") && r.joinsWords():
			if !r.passIf("?.") {
				r.pass(".")
			}
			if r.passName("a feature's name"); r.peek().is("(") && !r.peek().first {
				r.arguments()
			}
		case t.is("[") && !t.first:
			if r.pass("["); !r.peek().is(":") {
				r.expression()
			}
			if r.passIf(":") && !r.peek().is("]") {
				r.expression()
			}
			r.require("]", "]")
		default:
			return
		}
	}
}

// joinsWords reports whether the next token stands between two words with no space, as in Epsilon's Model!Type.
func (r *respeller) joinsWords() bool {
	before, t, after := r.tokens[r.at-1], r.peek(), r.ahead(1)
	return before.kind == word && after.kind == word && before.offset+len(before.text) == t.offset && t.offset+len(t.text) == after.offset
}

func (r *respeller) items(closing, spelling string, item func()) {
	for !r.done() && !r.peek().is(closing) {
		if item(); !r.passIf(",") {
			break
		}
	}
	r.require(closing, spelling)
}

func (r *respeller) arguments() {
	r.pass("(")
	r.items(")", ")", func() {
		switch {
		case r.peek().kind == word && r.ahead(1).is("=>"):
			r.emit(lambdaCall + "(")
			r.passName("a name")
			r.pass(",")
			r.expression()
			r.emit(")")
		case r.peek().kind == word && r.ahead(1).is("|") && !r.ahead(3).is("("):
			r.failAt(r.pos(), `write "%s => ..." to name the element`, r.peek().text)
		default:
			r.expression()
		}
	})
}

func (r *respeller) record(closing string) {
	r.pass("{")
	r.items(closing, "}", func() {
		if t := r.peek(); t.kind == quoted {
			r.pass(t.text[:1] + namePrefix + t.text[1:])
		} else {
			r.passName("a name")
		}
		if r.peek().is("=") {
			r.failAt(r.pos(), `write ":" between a name and its value`)
		}
		r.require(":", ":")
		r.expression()
	})
}

func (r *respeller) creation() {
	r.pass(newCall + "(")
	for r.passName("a class"); r.peek().is(".") && !r.peek().first || r.peek().is("::") || r.peek().is("!"); {
		r.pass(".")
		r.passName("a class")
	}
	switch r.emit(","); {
	case r.peek().is("{") && !r.peek().first:
		r.record("}")
	case r.peek().is("(") && !r.peek().first:
		r.record(")")
	default:
		r.emit("{}")
	}
	r.emit(")")
}
