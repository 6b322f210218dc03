package arch_test

import (
	"fmt"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

func ExampleLookup() {
	armhf, _ := arch.Lookup("armhf")
	fmt.Println(armhf.OS, armhf.CPU, armhf.Bits)
	// Output: linux arm 32
}

func ExampleMatch() {
	fmt.Println(arch.Match("gnu-linux-any").Intersect(arch.Match("any-amd64")).Names())
	// Output: [amd64 x32]
}

func ExampleList() {
	notHurd := arch.List([]string{"!hurd-any"})
	fmt.Println(notHurd.Contains("hurd-i386"))
	fmt.Println(arch.Match("linux-any").SubsetOf(notHurd))
	// Output:
	// false
	// true
}
