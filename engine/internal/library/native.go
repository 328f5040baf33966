package library

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
)

// Native is a Go function over numbers, texts, Booleans, and slices and structs of these. It may take a context
// first and give an error last. It must depend on its arguments alone, since guards may call it at any time.
type Native struct {
	Name, Doc string
	// Params names the parameters, separated by commas.
	Params string
	Func   any
}

// bindAll leaves out what can't be bound; a test sees to it that nothing is.
func bindAll(all []Native) []Function {
	var bound []Function
	for _, native := range all {
		if f, err := native.Bind(); err == nil {
			bound = append(bound, f)
		}
	}
	return bound
}

// Bind makes a function that rules can call, typed after the Go function's signature.
func (n Native) Bind() (Function, error) {
	f := reflect.ValueOf(n.Func)
	if f.Kind() != reflect.Func || f.IsNil() || f.Type().IsVariadic() {
		return Function{}, fmt.Errorf("function %s: want a Go function with fixed parameters, not %T", n.Name, n.Func)
	}
	b := binding{f: f, takesContext: f.Type().NumIn() > 0 && f.Type().In(0) == reflect.TypeFor[context.Context]()}
	signature, err := b.signature(n.Name, strings.Fields(strings.ReplaceAll(n.Params, ",", " ")))
	if err == nil {
		_, err = syntax.ParseSignature(signature)
	}
	if err != nil {
		return Function{}, fmt.Errorf("function %s: %w", n.Name, err)
	}
	return Function{Signature: signature, Doc: n.Doc, Run: b.run, Own: true}, nil
}

type binding struct {
	f            reflect.Value
	takesContext bool
}

func (b binding) firstParam() int {
	if b.takesContext {
		return 1
	}
	return 0
}

func (b binding) signature(name string, names []string) (string, error) {
	t := b.f.Type()
	if t.NumOut() != 1 && (t.NumOut() != 2 || t.Out(1) != reflect.TypeFor[error]()) {
		return "", errors.New("want one result, or a result and an error")
	}
	var params []string
	for i := b.firstParam(); i < t.NumIn(); i++ {
		spelt, err := spellType(t.In(i), 0)
		if err != nil {
			return "", err
		}
		label := "argument" + strconv.Itoa(len(params)+1)
		if len(params) < len(names) {
			label = names[len(params)]
		}
		params = append(params, label+" : "+spelt)
	}
	result, err := spellType(t.Out(0), 0)
	return name + "(" + strings.Join(params, ", ") + ") : " + result, err
}

func spellType(t reflect.Type, depth int) (string, error) {
	const deepest = 16
	switch kind := t.Kind(); {
	case depth > deepest:
	case kind == reflect.Bool:
		return "Bool", nil
	case kind == reflect.Int || kind == reflect.Int64:
		return "Int", nil
	case kind == reflect.Float64:
		return "Float", nil
	case kind == reflect.String:
		return "String", nil
	case kind == reflect.Slice:
		elem, err := spellType(t.Elem(), depth+1)
		return "List<" + elem + ">", err
	case kind == reflect.Struct:
		return spellStruct(t, depth)
	}
	return "", fmt.Errorf("rules have no type for %v", t)
}

func spellStruct(t reflect.Type, depth int) (string, error) {
	var fields []string
	for field := range t.Fields() {
		spelt, err := spellType(field.Type, depth+1)
		if err != nil || !field.IsExported() {
			return "", fmt.Errorf("rules have no type for field %s of %v", field.Name, t)
		}
		initial, n := utf8.DecodeRuneInString(field.Name)
		fields = append(fields, string(unicode.ToLower(initial))+field.Name[n:]+" : "+spelt)
	}
	return "{" + strings.Join(fields, ", ") + "}", nil
}

func (b binding) run(m *machine.Machine, c *Call) store.Value {
	args := make([]reflect.Value, 0, b.f.Type().NumIn())
	if b.takesContext {
		args = append(args, reflect.ValueOf(m.Context()))
	}
	for i, arg := range c.Args {
		target := reflect.New(b.f.Type().In(len(args))).Elem()
		if !toGo(arg(m), target) {
			m.Fail(c.Pos, "argument %d of %s has nil in place of a number or a record", i+1, c.Name)
		}
		args = append(args, target)
	}
	if m.Fault != nil {
		return store.Value{}
	}
	results := b.f.Call(args)
	if len(results) > 1 {
		if err, failed := reflect.TypeAssert[error](results[1]); failed && err != nil {
			m.Check(c.Pos, fmt.Errorf("%s: %w", c.Name, err))
			return store.Value{}
		}
	}
	return fromGo(results[0])
}

// toGo fills target, and reports whether v had a value wherever one is needed.
func toGo(v store.Value, target reflect.Value) bool {
	complete := true
	switch target.Kind() {
	case reflect.Bool:
		target.SetBool(v.Bool())
	case reflect.String:
		target.SetString(v.Text())
	case reflect.Float64:
		target.SetFloat(v.Float())
		complete = !v.IsNil()
	case reflect.Slice:
		target.Set(reflect.MakeSlice(target.Type(), len(v.List()), len(v.List())))
		for i, item := range v.List() {
			complete = toGo(item, target.Index(i)) && complete
		}
	case reflect.Struct:
		complete = !v.IsNil()
		for i, item := range v.List() {
			complete = toGo(item, target.Field(i)) && complete
		}
	default:
		target.SetInt(v.Int())
		complete = !v.IsNil()
	}
	return complete
}

func fromGo(v reflect.Value) store.Value {
	parts := func(n int, part func(int) reflect.Value) store.Value {
		items := make([]store.Value, n)
		for i := range items {
			items[i] = fromGo(part(i))
		}
		return store.List(items)
	}
	switch v.Kind() {
	case reflect.Bool:
		return store.Bool(v.Bool())
	case reflect.String:
		return store.String(v.String())
	case reflect.Float64:
		return store.Float(v.Float())
	case reflect.Slice:
		return parts(v.Len(), v.Index)
	case reflect.Struct:
		return parts(v.NumField(), v.Field)
	default:
		return store.Int(v.Int())
	}
}
