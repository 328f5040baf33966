package syntax

import (
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
)

var assignments = []string{"=", "+=", "-=", "::="}

func (p *parser) block() []*Stmt { return p.blockAfter(func() {}) }

// blockAfter reads a block, at whose start prologue may read something else.
func (p *parser) blockAfter(prologue func()) []*Stmt {
	var body []*Stmt
	p.nested(func() {
		opening := p.pos()
		p.expect("{")
		prologue()
		for !p.done() && !p.peek().is("}") {
			if !p.accept(";") {
				body = append(body, p.statement())
			}
		}
		if !p.accept("}") {
			p.failAt(opening, `this "{" is never closed`)
		}
	})
	return body
}

// keyword consumes a word that starts a statement, unless it is a variable that is assigned or navigated.
func (p *parser) keyword(text string) bool {
	after := p.ahead(1)
	return !after.is(".") && !slices.ContainsFunc(assignments, after.is) && p.accept(text)
}

func (p *parser) statement() *Stmt {
	s := &Stmt{Pos: p.pos()}
	switch {
	case p.keyword("let"):
		return p.let(s.Pos)
	case p.keyword("if"):
		return p.conditional(s)
	case p.keyword("for"):
		return p.loop(s)
	case p.keyword("while"):
		s.Kind, s.Value, s.Body = WhileStmt, p.expression(), p.block()
		return s
	case p.keyword("delete"):
		s.Kind, s.Value = DeleteStmt, p.expression()
	case p.keyword("break"):
		s.Kind = BreakStmt
	case p.keyword("continue"):
		s.Kind = ContinueStmt
	case p.keyword("return"):
		if s.Kind = ReturnStmt; !p.peek().first && !p.peek().is("}") && !p.peek().is(";") {
			s.Value = p.expression()
		}
	case p.keyword("warn"):
		p.report(s, WarnStmt)
	case p.keyword("fail"):
		p.report(s, FailStmt)
	default:
		p.assignment(s)
	}
	p.endOfStatement()
	return s
}

func (p *parser) let(pos Pos) *Stmt {
	s := &Stmt{Kind: LetStmt, Pos: pos, Names: []Name{p.name("the variable's name")}}
	if p.accept(":") {
		s.Type = p.typ()
	}
	p.expect("=")
	s.Value = p.expression()
	p.endOfStatement()
	return s
}

func (p *parser) conditional(s *Stmt) *Stmt {
	s.Kind, s.Value, s.Body = IfStmt, p.expression(), p.block()
	switch {
	case !p.accept("else"):
	case p.peek().is("if"):
		p.nested(func() { s.Else = []*Stmt{p.statement()} })
	default:
		s.Else = p.block()
	}
	return s
}

func (p *parser) loop(s *Stmt) *Stmt {
	bracketed := p.accept("(")
	s.Kind, s.Names = ForStmt, []Name{p.name("the loop's variable")}
	if p.accept(",") {
		s.Names = append(s.Names, p.name("the loop's second variable"))
	}
	if p.peek().is(":") {
		p.failAt(p.pos(), "a loop's variable has the type of the elements; to choose among them, write: for x in xs.ofType(Type)")
	}
	p.expect("in")
	if s.Value = p.expression(); bracketed {
		p.expect(")")
	}
	s.Body = p.block()
	return s
}

func (p *parser) report(s *Stmt, kind StmtKind) {
	s.Kind, s.Value = kind, p.expression()
	if !slices.ContainsFunc(assignments, p.ahead(1).is) && !p.ahead(1).is(".") && p.accept("at") {
		s.Target = p.expression()
	}
}

func (p *parser) assignment(s *Stmt) {
	s.Kind, s.Value = ExprStmt, p.expression()
	switch next := p.peek(); {
	case slices.ContainsFunc(assignments, next.is):
		s.Kind, s.Pos, s.Op = AssignStmt, p.pos(), p.next().text
		s.Target, s.Value = s.Value, p.expression()
	case s.Value.Kind == Binary && strings.HasPrefix(p.source.Text[s.Value.Pos.Offset:], "<-"):
		p.failAt(s.Value.Pos, `assign with "=", or with "::=" for what rules made from the value`)
	case s.Value.Kind != Ident || next.first || next.kind == symbol:
	case s.Value.Name == "throw":
		p.failAt(s.Pos, `end the run with "fail"`)
	case s.Value.Name == "var":
		p.failAt(s.Pos, `declare a variable with "let"`)
	default:
		words := []string{"let", "if", "for", "while", "delete", "return", "warn", "fail", "new"}
		p.failAt(s.Pos, "no statement starts with %q%s", s.Value.Name, diag.DidYouMean(s.Value.Name, words))
	}
}
