package engine_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"testing/fstest"

	"github.com/utplan/utplan/engine"
)

// Compile rules, load a model, run the rules on it and save what changed.
func Example() {
	ctx := context.Background()
	program, err := engine.Compile(nil, "testdata/example/grow.rules")
	if err != nil {
		log.Fatal(err)
	}
	models, err := engine.Load(program.Metamodels(), []string{"testdata/example/oak.yaml"})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := program.Run(ctx, models, engine.Set("least", "4")); err != nil {
		log.Fatal(err)
	}
	for _, node := range models.All("Node") {
		fmt.Println(node.Text("name"), node.Int("size"))
	}

	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	written, err := models.Save(ctx, dir)
	fmt.Println(len(written), err)
	// Output:
	// oak 9
	// twig 4
	// bough 5
	// 1 <nil>
}

// Rules call a Go function as they would a built-in one.
func ExampleFunction() {
	rules := fstest.MapFS{"words.rules": {Data: []byte(`post { print(words("to be or not") | map(len(#))) }`)}}
	program, err := engine.Compile(nil, "words.rules", engine.FromFS(rules), engine.Function("words", strings.Fields))
	if err != nil {
		log.Fatal(err)
	}
	models, err := engine.Load(program.Metamodels(), nil)
	if err != nil {
		log.Fatal(err)
	}
	if _, err := program.Run(context.Background(), models, engine.Print(os.Stdout)); err != nil {
		log.Fatal(err)
	}
	// Output: [2, 2, 2, 3]
}

func ExampleQuery() {
	metamodels, err := engine.LoadMetamodels([]string{"testdata/example/tree.ecore"})
	if err != nil {
		log.Fatal(err)
	}
	models, err := engine.Load(metamodels, []string{"testdata/example/oak.yaml"})
	if err != nil {
		log.Fatal(err)
	}
	value, err := engine.Query(context.Background(), models, "Node.all | filter(.size > 3) | map(.name)")
	fmt.Println(value, err)
	// Output: ["oak", "bough"] <nil>
}

// A model can be written in another spelling, to any writer.
func ExampleDocument_Render() {
	metamodels, err := engine.LoadMetamodels([]string{"testdata/example/tree.ecore"})
	if err != nil {
		log.Fatal(err)
	}
	models, err := engine.Load(metamodels, []string{"testdata/example/oak.yaml"})
	if err != nil {
		log.Fatal(err)
	}
	if err := models.Documents()[0].Render(os.Stdout, "oak.xmi"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// <?xml version="1.0" encoding="UTF-8"?>
	// <tree:Node xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:tree="urn:example:tree" name="oak" size="9">
	//   <children name="twig" size="1" next="//@children.1"/>
	//   <children name="bough" size="5"/>
	// </tree:Node>
}

// An error lists every mistake with its place.
func ExampleError() {
	rules := fstest.MapFS{"typo.rules": {Data: []byte("let sizes = [1, 2]\npost { print(size) }")}}
	_, err := engine.Compile(nil, "typo.rules", engine.FromFS(rules))
	if failure, ok := errors.AsType[*engine.Error](err); ok {
		fmt.Println(failure.Kind, failure.Diagnostics[0].Position)
	}
	// Output: badRules typo.rules:2:14
}
