package syntax

import "strconv"

func (p *parser) roles() []*Role {
	var roles []*Role
	for !p.done() && !p.peek().is("{") && !p.atPatternClause() {
		if roles = append(roles, p.role()); !p.accept(",") {
			break
		}
	}
	return roles
}

func (p *parser) atPatternClause() bool {
	return p.peek().is("order") && p.ahead(1).is("by") || p.peek().is("match") && p.ahead(1).is(":")
}

func (p *parser) openBody() {
	if !p.accept("{") {
		p.expected(`"," and another role, or "{"`, "guard", "from", "optional", "active", "order", "match")
	}
}

// prefix consumes a keyword before a role's name, so that the keyword can be a name too.
func (p *parser) prefix(keyword string) bool {
	return p.ahead(1).kind == word && p.accept(keyword)
}

func (p *parser) role() *Role {
	role := &Role{Negative: p.prefix("no")}
	if pos := p.pos(); p.prefix("optional") {
		role.Optional = &Expr{Kind: Bool, Pos: pos, Int: 1}
	}
	for more := true; more; more = p.accept(",") {
		role.Names = append(role.Names, p.name("a role's name"))
	}
	if !p.accept(":") {
		p.expected(`":" and the role's type`)
	}
	role.Type = p.typ()
	if p.peek().is("[") {
		role.Count = p.cardinality()
	}
	for {
		switch {
		case p.clause("in", &role.From):
			role.Static = true
		case p.clause("from", &role.From), p.clause("guard", &role.Guard),
			p.clause("optional", &role.Optional), p.clause("active", &role.Active):
		case p.peek().is("guard") || p.peek().is("from") || p.peek().is("in"):
			p.failAt(p.pos(), `expected ":" after %v`, p.peek())
		default:
			return role
		}
	}
}

func (p *parser) cardinality() *Cardinality {
	c := &Cardinality{Pos: p.pos(), Lower: 1}
	p.expect("[")
	if c.Upper = p.bound(); p.accept("..") {
		c.Lower, c.Upper = c.Upper, p.bound()
	} else {
		c.Lone = c.Upper > 1
	}
	if p.expect("]"); c.Lower < 0 || c.Upper >= 0 && c.Upper < c.Lower {
		p.failAt(c.Pos, "no number lies within these bounds")
	}
	return c
}

func (p *parser) bound() int {
	if p.accept("*") {
		return -1
	}
	n, err := strconv.Atoi(p.peek().text)
	if err != nil {
		p.expected(`a number or "*"`)
	}
	p.next()
	return n
}
