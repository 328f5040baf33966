package check

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// scope is the variables of one block.
type scope struct {
	outer *scope
	vars  []*ir.Var
}

func (s *scope) own(name string) *ir.Var {
	if i := slices.IndexFunc(s.vars, func(v *ir.Var) bool { return v.Name == name }); i >= 0 {
		return s.vars[i]
	}
	return nil
}

func (s *scope) lookup(name string) *ir.Var {
	for ; s != nil; s = s.outer {
		if v := s.own(name); v != nil {
			return v
		}
	}
	return nil
}

func (s *scope) names() []string {
	var names []string
	for ; s != nil; s = s.outer {
		for _, v := range s.vars {
			names = append(names, v.Name)
		}
	}
	return names
}

// enter starts on a body, with only the stage's variables in sight.
func (c *checker) enter(body *ir.Body) {
	c.body, c.scope, c.result, c.source = body, &scope{outer: c.globals}, nil, nil
}

// within runs check in a scope of its own.
func (c *checker) within(check func()) {
	outer := c.scope
	c.scope = &scope{outer: outer}
	check()
	c.scope = outer
}

// temporary makes a variable that no name leads to.
func (c *checker) temporary(t *types.Type) *ir.Var {
	c.body.Frame++
	return &ir.Var{Type: t, Slot: c.body.Frame - 1}
}

func (c *checker) declare(name syntax.Name, t *types.Type) *ir.Var {
	return c.declareIn(c.scope, name, c.temporary(t))
}

func (c *checker) declareGlobal(name syntax.Name, t *types.Type, mutable bool) *ir.Var {
	c.stage.Globals += 2
	return c.declareIn(c.globals, name, &ir.Var{Type: t, Slot: c.stage.Globals - 2, Global: true, Mutable: mutable})
}

func (c *checker) declareIn(s *scope, name syntax.Name, v *ir.Var) *ir.Var {
	if s.own(name.Text) != nil && name.Text != "_" {
		c.errorf(name.Pos, "%q is declared twice", name.Text)
	}
	v.Name, s.vars = name.Text, append(s.vars, v)
	return v
}
