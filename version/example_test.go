package version_test

import (
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/version"
)

func ExampleCompare() {
	versions := []version.Version{"1:0.9", "1.10", "1.9-1", "1.10~rc1"}
	slices.SortFunc(versions, version.Compare)
	fmt.Println(versions)
	// Output: [1.9-1 1.10~rc1 1.10 1:0.9]
}

func ExampleParse() {
	_, err := version.Parse("v1.2")
	fmt.Println(err)
	// Output: it must start with a digit
}

func ExampleParseOp() {
	op, err := version.ParseOp("<<")
	if err != nil {
		panic(err)
	}
	fmt.Println(op.Holds("2.0~rc1", "2.0"))
	// Output: true
}

func ExampleSet() {
	series := version.Matching(version.GreaterEqual, "2.3").Intersect(version.Matching(version.Less, "3"))
	fmt.Println(series)
	fmt.Println(series.Contains("3~beta1"))
	fmt.Println(series.Complement())
	// Output:
	// >= 2.3, << 3
	// true
	// << 2.3 or >= 3
}
