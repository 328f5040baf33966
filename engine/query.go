package engine

import (
	"context"
	"errors"
	"io"

	"github.com/utplan/utplan/engine/internal/pipeline"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// Value is the result of a [Query].
type Value struct {
	value store.Value
	typ   *types.Type
}

// Query evaluates an expression of the rule language on the models, which it can't change.
func Query(ctx context.Context, models *Models, expression string) (Value, error) {
	parsed, err := syntax.ParseExpression(syntax.NewSource("expression", expression))
	if err != nil {
		return Value{}, runError(err)
	}
	v, t, err := pipeline.Evaluate(ctx, parsed, environment(models.set.Packages()), models.store, &host{models: models, printed: io.Discard})
	return Value{v, t}, runError(err)
}

// String returns the value as it is written in rules, an object as its class and name, and a lone text as it is.
func (v Value) String() string {
	if v.value.Kind() == store.KindString {
		return v.value.Text()
	}
	return types.Show(v.value, v.typ)
}

// MarshalJSON writes an object as its class, name, file and line.
func (v Value) MarshalJSON() ([]byte, error) {
	if v.typ == nil {
		return []byte("null"), nil
	}
	data := types.JSON(v.value, v.typ)
	if len(data) > types.MaxTextLength {
		return nil, errors.New("the value is too large to write as JSON")
	}
	return data, nil
}

// Objects returns the object that the value is, or those that it lists.
func (v Value) Objects() []Object { return objects(append([]store.Value{v.value}, v.value.List()...)) }
