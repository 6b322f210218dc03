package control

// TestTokens are what autopkgtest expands in the dependencies of a test.
var TestTokens = &Spec{Values: []Value{
	{Name: "@", Doc: "Every binary package that this source builds."},
	{Name: "@builddeps@", Doc: "The build dependencies of this source, and build-essential."},
	{Name: "@recommends@", Doc: "All that the binary packages of this source recommend."},
}}
