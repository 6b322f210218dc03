package rich_test

import (
	"errors"
	"fmt"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
)

func ExampleExpr_Lower() {
	e, err := rich.Parse(rich.DpkgExtended, "libfoo (>= 1, << 2) | libbar, !libbaz (<< 3)")
	if err != nil {
		panic(err)
	}
	lowered, err := e.Lower(rich.Context{})
	if err != nil {
		panic(err)
	}
	fmt.Println("Depends:", lowered.Relations)
	fmt.Println("Conflicts:", lowered.Conflicts)
	// Output:
	// Depends: libfoo (>= 1) | libbar, libfoo (<< 2) | libbar
	// Conflicts: libbaz (<< 3)
}

func ExampleRefusal() {
	e, _ := rich.Parse(rich.RPM, "(foo-gtk if gtk)")
	_, err := e.Lower(rich.Context{})
	if refusal, ok := errors.AsType[*rich.Refusal](err); ok {
		fmt.Println(refusal.Reason)
	}

	// The rest of the stanza can settle the condition.
	given, _ := deps.Parse("gtk (>= 4)", deps.Options{})
	lowered, _ := e.Lower(rich.Context{Given: given})
	fmt.Println(lowered.Relations)
	// Output:
	// no relation can ask for `foo-gtk` only when `gtk` is installed
	// foo-gtk
}

func ExampleDetect() {
	if e, found := rich.Detect("=dev-libs/glib-2.80*"); found {
		fmt.Printf("%v: %s\n", e.Dialect(), e.Describe())
	}
	// Output: gentoo: glib (2.80~ or later, but earlier than 2.81~)
}

func ExampleExpr_Compile() {
	e, _ := rich.Parse(rich.DpkgExtended, "{i386: sse2} | softfloat")
	program := e.Compile()
	fmt.Println(program)
	fmt.Println(program.Evaluate(rich.Env{
		World:      deps.World{Arch: "i386"},
		HasFeature: func(arch, feature string) bool { return feature == "sse2" },
	}))
	// Output:
	// [i386] {i386: sse2} AND softfloat OR
	// true
}
