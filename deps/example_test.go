package deps_test

import (
	"errors"
	"fmt"

	"github.com/deps-lsp/deps-lsp/deps"
)

func mustParse(text string) deps.List {
	list, err := deps.Parse(text, deps.Options{Build: true})
	if err != nil {
		panic(err)
	}
	return list
}

func ExampleParse() {
	list, err := deps.Parse("libc6(>=2.36), mawk|gawk", deps.Options{})
	if err != nil {
		panic(err)
	}
	for _, clause := range list {
		fmt.Println(len(clause.Alternatives), clause)
	}
	// Output:
	// 1 libc6 (>= 2.36)
	// 2 mawk | gawk
}

func ExampleSyntaxErrors() {
	const text = "libfoo (=> 1.2), libbar"
	_, err := deps.Parse(text, deps.Options{})
	if errs, ok := errors.AsType[deps.SyntaxErrors](err); ok {
		repair := errs[0].Repair
		fmt.Println(errs[0].Message)
		fmt.Println(text[:repair.Span.Start] + repair.Text + text[repair.Span.End:])
	}
	// Output:
	// `=>` is not an operator: Debian writes `>=`
	// libfoo (>= 1.2), libbar
}

func ExampleList_Reduce() {
	list := mustParse("libseccomp-dev [linux-any], libhurd-dev [hurd-any], check <!nocheck>")
	fmt.Println(list.Reduce(deps.World{Arch: "arm64", Profiles: []string{"nocheck"}}))
	// Output: libseccomp-dev
}

func ExampleList_Implies() {
	have := mustParse("libfoo (>= 2) [linux-any]")
	fmt.Println(have.Implies(mustParse("libfoo (>= 1) [amd64]")))
	fmt.Println(have.Implies(mustParse("libfoo (>= 1)")))
	// Output:
	// true
	// unknown
}

func ExampleList_Counterexample() {
	counter, _ := mustParse("libfoo (>= 1)").Counterexample(mustParse("libfoo (>= 2) [s390x]"))
	fmt.Println(counter.World.Arch, counter.Installed[0].Name, counter.Installed[0].Constraints)
	// Output: s390x libfoo [>= 1 << 2]
}

func ExampleList_Redundancies() {
	list := mustParse("libfoo (>= 1), libfoo (>= 2) [amd64], libfoo (>= 3) [!amd64], make")
	for _, redundant := range list.Redundancies() {
		fmt.Println(list[redundant.Index], "is implied by")
		for _, i := range redundant.ImpliedBy {
			fmt.Println("-", list[i])
		}
	}
	// Output:
	// libfoo (>= 1) is implied by
	// - libfoo (>= 2) [amd64]
	// - libfoo (>= 3) [!amd64]
}

func ExampleList_Simplify() {
	fmt.Println(mustParse("libfoo (>= 2) [amd64], libfoo (>= 3) [!amd64], libfoo (>= 1)").Simplify(nil))
	// Output: libfoo (>= 2) [amd64], libfoo (>= 3) [!amd64]
}

func ExampleList_SimplifyUnion() {
	fmt.Println(mustParse("libfoo (<< 1), libfoo (<< 2), libfoo (= 2)").SimplifyUnion())
	// Output: libfoo (<= 2)
}

func ExampleFacts() {
	facts := &deps.Facts{HostArch: "amd64"}
	facts.AddInstalled(deps.Package{Name: "perl", Version: "5.36.0-7", Arch: "amd64", MultiArch: "allowed"})
	facts.AddProvided(deps.Relation{Name: "awk"}, "mawk")

	list := mustParse("perl:any (>= 5.30), awk, make")
	fmt.Println(list.Evaluate(facts))
	fmt.Println("unmet:", list.Simplify(facts))
	// Output:
	// false
	// unmet: make
}
