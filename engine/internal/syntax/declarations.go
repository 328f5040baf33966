package syntax

import (
	"slices"
	"strings"
)

var declarationWords = strings.Fields(
	"metamodel import param let type output function pre post pattern repeat rule lazy constraint critique")

// Parse reads a rule file. It goes on after a fault with the next declaration, so one call reports several.
func Parse(source *Source) (*File, error) {
	p, file := newParser(source), &File{Source: source}
	for !p.done() {
		start := p.at
		if decl := p.declaration(); p.stuck {
			p.resume(start)
		} else {
			file.Decls = append(file.Decls, decl)
			p.accept(";")
		}
	}
	return file, p.faults.Err()
}

// resume moves on to the next line that seems to start a declaration in its first column.
func (p *parser) resume(start int) {
	p.stuck, p.at = false, max(p.at, start+1)
	for ; !p.done(); p.at++ {
		if t := p.peek(); t.kind == word && p.source.Text[t.offset-1] == '\n' && (p.ahead(1).kind == word || slices.Contains(declarationWords, t.text)) {
			return
		}
	}
}

func (p *parser) declaration() Decl {
	pos, keyword := p.pos(), p.peek().text
	switch {
	case p.accept("import"):
		return &Import{declared{p.path()}}
	case p.accept("metamodel"):
		m := &Metamodel{declared: declared{p.path()}}
		if p.accept("as") {
			m.Alias = p.name("a name for the package")
		}
		return m
	case p.accept("output"):
		return &Output{declared{p.name("a name for the output")}, p.path()}
	case p.accept("type"):
		alias := &Alias{declared: declared{p.name("the type's name")}}
		p.expect("=")
		alias.Type = p.typ()
		return alias
	case p.accept("let"), p.accept("param"):
		let := p.let(pos)
		return &Variable{declared{let.Names[0]}, keyword == "param", let.Type, let.Value}
	case p.accept("function"):
		return p.function()
	case p.accept("pre"), p.accept("post"):
		if p.peek().kind == word {
			p.next()
		}
		return &Block{declared{Name{pos, keyword}}, keyword == "post", p.block()}
	case p.accept("pattern"), p.accept("repeat", "pattern"):
		return p.pattern(keyword == "repeat")
	case p.accept("rule"), p.accept("lazy", "rule"):
		return p.rule(keyword == "lazy")
	case p.accept("constraint"), p.accept("critique"):
		return p.constraint(keyword == "critique")
	case keyword == "operation" || keyword == "helper" || keyword == "func" || keyword == "def" || keyword == "fun":
		p.failAt(pos, "a function is declared as in: function twice(n : Int) : Int = 2 * n")
	case keyword == "@":
		p.failAt(pos, `there are no annotations; @lazy is written "lazy rule", and the others are not needed`)
	case keyword == "#" || keyword == "-" && p.ahead(1).is("-"):
		p.failAt(pos, `a comment starts with "//"`)
	case keyword == "var":
		p.failAt(pos, `declare a variable with "let"`)
	case keyword == "context":
		p.failAt(pos, "a constraint names its context as a role: constraint Named n : Node { check: n.name != nil }")
	default:
		p.expected("a declaration such as pattern, rule, constraint or function", declarationWords...)
	}
	return nil
}

// ParseSignature reads a function's head, as in "len(xs : List<T>) : Int".
func ParseSignature(text string) (*Function, error) {
	p := newParser(NewSource("signature", text))
	f := p.signature()
	return f, p.faults.Err()
}

func (p *parser) signature() *Function {
	f := &Function{declared: declared{p.name("the function's name")}}
	p.expect("(")
	p.list(")", func() { f.Params = append(f.Params, p.field("a parameter's name")) })
	if p.accept(":") {
		f.Result = p.typ()
	}
	return f
}

func (p *parser) function() *Function {
	f := p.signature()
	switch pos := p.pos(); {
	case !p.accept("="):
		f.Body = p.block()
	case f.Result == nil:
		p.failAt(pos, `expected ":" and the type of %s's result before "="`, f.Name.Text)
	default:
		f.Body = []*Stmt{{Kind: ReturnStmt, Pos: p.pos(), Value: p.expression()}}
		p.endOfStatement()
	}
	return f
}

func (p *parser) pattern(repeat bool) *Pattern {
	pattern := &Pattern{declared: declared{p.name("the pattern's name")}, Repeat: repeat, Roles: p.roles()}
	for p.patternClause(pattern) {
	}
	p.openBody()
	for seenDo := false; !p.done() && !p.peek().is("}"); p.accept(";") {
		switch {
		case p.patternClause(pattern):
		case !seenDo && p.accept("do"):
			pattern.Body, seenDo = p.block(), true
		case p.peek().is("onmatch") || p.peek().is("nomatch"):
			p.failAt(p.pos(), `there is no %s block; use "do", in a second pattern for what does not match`, p.peek().text)
		default:
			p.expected(`"match:", "order by" or one "do { ... }"`, "match", "order", "do")
		}
	}
	p.expect("}")
	return pattern
}

func (p *parser) patternClause(pattern *Pattern) bool {
	if pattern.Order != nil || !p.accept("order", "by") {
		return p.clause("match", &pattern.Match)
	}
	p.accept(":")
	for more := true; more; more = p.accept(",") {
		key := OrderKey{Key: p.expression(), Descending: p.accept("desc")}
		p.accept("asc")
		pattern.Order = append(pattern.Order, key)
	}
	return true
}

// clause reads `keyword: expression` into target, if that comes next.
func (p *parser) clause(keyword string, target **Expr) bool {
	pos := p.pos()
	if p.peek().is(keyword) && p.ahead(1).is("{") {
		p.failAt(pos, `write "%s:" and an expression; statements can stand in a function that it calls`, keyword)
	}
	if !p.accept(keyword, ":") {
		return false
	}
	if *target != nil {
		p.failAt(pos, "%s: is given twice", keyword)
	}
	*target = p.expression()
	return true
}

func (p *parser) rule(lazy bool) *Rule {
	rule := &Rule{declared: declared{p.name("the rule's name")}, Lazy: lazy}
	if !p.accept("transform") {
		p.failAt(p.pos(), "a rule is declared as in: rule %s transform s : Source to t : Target { t.name = s.name }", rule.Name.Text)
	}
	rule.Source = p.role()
	if !p.accept("to") {
		p.expected(`"to" and the rule's targets`, "to", "guard")
	}
	for more := true; more; more = p.accept(",") {
		rule.Targets = append(rule.Targets, p.field("a target's name"))
	}
	rule.Body = p.blockAfter(func() { p.clause("guard", &rule.Source.Guard) })
	return rule
}

func (p *parser) constraint(warning bool) *Constraint {
	c := &Constraint{declared: declared{p.name("the constraint's name")}, Warning: warning, Roles: p.roles()}
	p.openBody()
	for ; !p.done() && !p.peek().is("}"); p.accept(";") {
		if !p.clause("guard", &c.Guard) && !p.clause("check", &c.Check) && !p.clause("message", &c.Message) && !p.clause("at", &c.At) {
			p.expected(`"guard:", "check:", "message:" or "at:"`, "guard", "check", "message", "at")
		}
	}
	if p.expect("}"); c.Check == nil {
		p.failAt(c.Name.Pos, `%s has no "check:"`, c.Name.Text)
	}
	return c
}
