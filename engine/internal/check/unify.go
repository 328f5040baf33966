package check

import "github.com/utplan/utplan/engine/internal/types"

// bindings are what the type variables of a built-in's signature stand for in one call.
type bindings map[string]*types.Type

// unify reports whether arg can stand for param, and widens the variables in param as far as that needs.
func (b bindings) unify(param, arg *types.Type) bool {
	vague := arg.Kind == types.KindNil || arg.Kind == types.KindInvalid
	switch {
	case param.Kind == types.KindVariable:
		return b.bind(param.Name, arg, vague)
	case !param.Has(types.KindVariable):
		return arg.Fits(param)
	case vague:
		return b.unify(param.Elem, arg) && (param.Key == nil || b.unify(param.Key, arg))
	}
	return arg.Kind == param.Kind && b.unify(param.Elem, arg.Elem) && (param.Key == nil || b.unify(param.Key, arg.Key))
}

func (b bindings) bind(name string, arg *types.Type, vague bool) bool {
	if !vague && (name == "N" && !arg.IsNumber() || name == "C" && arg.Kind != types.KindObject || name == "S" && !arg.Ordered()) {
		return false
	}
	if known := b[name]; known != nil {
		if arg = types.Join(known, arg); arg == nil {
			return false
		}
	}
	b[name] = arg
	return true
}

// apply puts the variables' types into t.
func (b bindings) apply(t *types.Type) *types.Type {
	switch {
	case !t.Has(types.KindVariable):
		return t
	case t.Kind == types.KindList:
		return types.ListOf(b.apply(t.Elem))
	case t.Kind == types.KindMap:
		return types.MapOf(b.apply(t.Key), b.apply(t.Elem))
	case t.Name == "N" && (b["N"] == nil || b["N"].Kind == types.KindNil):
		return types.Int
	case b[t.Name] == nil:
		return types.Nil
	}
	return b[t.Name]
}

// describe says in words what param asks for.
func (b bindings) describe(param *types.Type) string {
	switch {
	case param.Name == "N":
		return "a number"
	case param.Name == "S":
		return "something that can be sorted"
	case param.Kind == types.KindList:
		return "a list"
	}
	return b.apply(param).String()
}
