package pipeline

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/check"
	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/eval"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// Evaluate gives the value of an expression that stands alone. Without a host it may use no file.
// Its error is a *Failure, a diag.List of mistakes in the expression, or the context's.
func Evaluate(ctx context.Context, e *syntax.Expr, env check.Environment, s *store.Store, host Host) (store.Value, *types.Type, error) {
	body, t, faults := check.Expression(e, env)
	if err := faults.Err(); err != nil {
		return store.Value{}, t, err
	}
	needsHost := func(part *ir.Expr) bool {
		return part.Op == ir.Builtin && (part.Builtin.Name() == "xml" || part.Builtin.Name() == "proxy")
	}
	if host == nil && body.Stmts[0].Value.Find(needsHost) != nil {
		return store.Value{}, t, diag.List{e.Start().Errorf("this value must be a constant")}
	}
	s.Reindex()
	m := machine.New(ctx, s, host)
	v := eval.NewCompiler(m, ir.WritesOf(nil, nil)).Run(body)
	return v, t, failureOf(m)
}

// failureOf is the machine's fault as an error, or nil.
func failureOf(m *machine.Machine) error {
	switch {
	case m.Fault == nil:
		return nil
	case m.Fault.Cause == machine.Interruption:
		return m.Context().Err()
	}
	return &Failure{m.Fault.Cause, diag.List{m.Fault.Diagnostic}}
}

func (p *Program) checkValues(values map[string]string) (faults diag.List) {
	params := p.params()
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if params[name] == nil {
			faults.Errorf(diag.Pos{}, "the rules have no parameter %q%s", name, diag.DidYouMean(name, p.Parameters()))
		}
		for _, param := range params[name] {
			if _, err := parseValue(values[name], param.Var.Type); err != nil {
				faults.Errorf(diag.Pos{}, "parameter %s: %v", name, err)
				break
			}
		}
	}
	return faults
}

// parseValue reads a parameter as it is typed on a command line: a text without quotes, a list with commas.
func parseValue(text string, t *types.Type) (store.Value, error) {
	word := strings.TrimSpace(text)
	switch t.Kind {
	case types.KindString:
		return store.String(text), nil
	case types.KindInt:
		if n, err := strconv.ParseInt(word, 10, 64); err == nil {
			return store.Int(n), nil
		}
	case types.KindFloat:
		if x, err := strconv.ParseFloat(word, 64); err == nil {
			return store.Float(x), nil
		}
	case types.KindBool:
		if i := slices.Index([]string{"false", "true", "no", "yes", "0", "1"}, strings.ToLower(word)); i >= 0 {
			return store.Bool(i%2 == 1), nil
		}
	case types.KindEnum:
		if l := t.Enum.Literal(strings.TrimPrefix(word, t.Name+".")); l != nil {
			return store.Literal(l), nil
		}
	case types.KindList:
		return parseList(word, t.Elem)
	default:
	}
	return store.Value{}, fmt.Errorf("%q is no %v", text, t)
}

func parseList(text string, elem *types.Type) (store.Value, error) {
	var items []store.Value
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' }) {
		item, err := parseValue(strings.TrimSpace(part), elem)
		if err != nil {
			return store.Value{}, err
		}
		items = append(items, item)
	}
	return store.List(items), nil
}

// valueOf is what the caller or a pipeline has set a parameter to.
func (r *run) valueOf(param *ir.Param) (store.Value, bool) {
	if text, ok := r.Values[param.Var.Name]; ok {
		v, err := parseValue(text, param.Var.Type)
		return v, err == nil
	}
	v, ok := r.program.defaults[param.Var.Name]
	return v, ok
}
