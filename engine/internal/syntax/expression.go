package syntax

import (
	"errors"
	"sort"
	"strings"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/conf"
	"github.com/expr-lang/expr/file"
	exprparser "github.com/expr-lang/expr/parser"
)

// maxNodes bounds the size of one expression.
const (
	maxNodes     = 50_000
	tooManyParts = "an expression has at most %d parts"
)

// unlimited turns off expr's own count of nodes, which counts the brackets and calls that respelling adds.
var unlimited = &conf.Config{}

// ParseExpression reads a source that is one expression.
func ParseExpression(source *Source) (*Expr, error) {
	p := newParser(source)
	if len(p.faults) > 0 {
		return nil, p.faults
	}
	e := p.expression()
	if !p.done() {
		p.expected("the end of the expression")
	}
	return e, p.faults.Err()
}

func (p *parser) expression() *Expr {
	broken := &Expr{Pos: p.pos()}
	r := &p.respeller
	*r = respeller{parser: p, starts: r.starts[:0], origins: r.origins[:0]}
	// expr reads `#` only inside a predicate; the checker decides where it is allowed.
	r.emit("map(0, (")
	r.expression()
	r.emit("))")
	if len(r.starts) > 5*maxNodes {
		p.failAt(broken.Pos, tooManyParts, maxNodes)
	}
	if p.stuck {
		return broken
	}
	tree, err := exprparser.ParseWithConfig(r.text.String(), unlimited)
	if err != nil {
		pos, message := broken.Pos, err.Error()
		if located := (*file.Error)(nil); errors.As(err, &located) {
			pos, message = r.origin(located.Location), located.Message
		}
		switch {
		case message == "invalid char escape":
			message = "this text has an unknown escape; double the backslash, or put the text in `backquotes`"
		case strings.HasSuffix(message, "value out of range"):
			message = "this number is too large"
		}
		p.failAt(pos, "%s", message)
		return broken
	}
	c := converter{respeller: r}
	if wrapper, ok := tree.Node.(*ast.BuiltinNode); ok {
		return c.convert(wrapper.Arguments[1])
	}
	return c.convert(tree.Node)
}

func (r *respeller) origin(at file.Location) Pos {
	i := max(sort.SearchInts(r.starts, at.From+1)-1, 0)
	return Pos{r.source, r.tokens[r.origins[i]].offset}
}

// converter turns expr's tree into ours.
type converter struct {
	*respeller
	nodes int
}

var operatorSymbols = map[string]string{"and": "&&", "or": "||", "not": "!", "^": "**"}

func operator(text string) string {
	if symbol, ok := operatorSymbols[text]; ok {
		return symbol
	}
	return text
}

func plain(name string) string { return strings.TrimPrefix(name, namePrefix) }

func (c *converter) all(nodes ...ast.Node) []*Expr {
	converted := make([]*Expr, len(nodes))
	for i, n := range nodes {
		converted[i] = c.convert(n)
	}
	return converted
}

func (c *converter) convert(node ast.Node) *Expr {
	if node == nil {
		return &Expr{Pos: c.pos()}
	}
	e := &Expr{Pos: c.origin(node.Location())}
	// expr shares the middle of `a < b < c`, so our tree can be far larger than its own.
	if c.nodes++; c.nodes > maxNodes {
		c.failAt(e.Pos, tooManyParts, maxNodes)
		return e
	}
	switch n := node.(type) {
	case *ast.NilNode:
	case *ast.BoolNode:
		if e.Kind = Bool; n.Value {
			e.Int = 1
		}
	case *ast.IntegerNode:
		e.Kind, e.Int = Int, int64(n.Value)
	case *ast.FloatNode:
		e.Kind, e.Float = Float, n.Value
	case *ast.StringNode:
		e.Kind, e.Name = String, n.Value
	case *ast.IdentifierNode:
		e.Kind, e.Name = Ident, plain(n.Value)
	case *ast.PointerNode:
		e.Kind, e.Name = Element, n.Name
	case *ast.PredicateNode:
		return c.convert(n.Node)
	case *ast.ChainNode:
		return c.convert(n.Node)
	case *ast.UnaryNode:
		e.Kind, e.Name, e.Args = Unary, operator(n.Operator), c.all(n.Node)
	case *ast.BinaryNode:
		e.Kind, e.Name, e.Args = Binary, operator(n.Operator), c.all(n.Left, n.Right)
	case *ast.ConditionalNode:
		e.Kind, e.Args = Conditional, c.all(n.Cond, n.Exp1, n.Exp2)
		e.Pos = e.Args[0].Pos
	case *ast.VariableDeclaratorNode:
		e.Kind, e.Name, e.Args = Let, plain(n.Name), c.all(n.Value, n.Expr)
	case *ast.ArrayNode:
		e.Kind, e.Args = List, c.all(n.Nodes...)
	case *ast.SliceNode:
		e.Kind, e.Args = Slice, c.all(n.Node, n.From, n.To)
	case *ast.MemberNode:
		c.member(e, n)
	case *ast.MapNode:
		c.record(e, n)
	case *ast.CallNode:
		c.call(e, n)
	default:
		c.failAt(e.Pos, "this is no expression")
	}
	return e
}

func (c *converter) member(e *Expr, n *ast.MemberNode) {
	e.Kind, e.Args = Member, c.all(n.Node)
	e.Optional = n.Optional || e.Args[0].Optional
	at := c.origin(n.Property.Location())
	if name, ok := n.Property.(*ast.StringNode); ok && !strings.ContainsAny(c.source.Text[at.Offset:at.Offset+1], "\"'`") {
		e.Name = plain(name.Value)
		return
	}
	e.Kind, e.Args = Index, append(e.Args, c.convert(n.Property))
}

func (c *converter) record(e *Expr, n *ast.MapNode) {
	e.Kind = Record
	for _, node := range n.Pairs {
		if pair, ok := node.(*ast.PairNode); ok {
			key := c.convert(pair.Key)
			e.Keys, e.Args = append(e.Keys, Name{key.Pos, plain(key.Name)}), append(e.Args, c.convert(pair.Value))
		}
	}
}

func (c *converter) call(e *Expr, n *ast.CallNode) {
	callee := c.convert(n.Callee)
	e.Kind, e.Name, e.Optional = Call, callee.Name, callee.Optional
	e.Args = append(callee.Args, c.all(n.Arguments...)...) //nolint:gocritic // a method's receiver is the first argument
	switch {
	case len(e.Args) != 2:
	case e.Name == lambdaCall:
		e.Kind, e.Name, e.Args = Lambda, e.Args[0].Name, e.Args[1:]
	case e.Name == newCall:
		e.Kind = New
	}
}
