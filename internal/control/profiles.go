package control

// Profiles are the registered build profiles. Each Doc reads on from the profile's name.
var Profiles = []Value{
	{Name: "nocheck", Doc: "skips the tests that run during the build. The packages built must not change."},
	{Name: "nodoc", Doc: "builds no documentation."},
	{Name: "cross", Doc: "is set when the build and host architectures differ."},
	{Name: "nobiarch", Doc: "leaves out the multilib packages, such as 32-bit libraries on amd64."},
	{Name: "nocil", Doc: "leaves out the packages for Mono and .NET."},
	{Name: "nogir", Doc: "leaves out GObject introspection data."},
	{Name: "nogolang", Doc: "leaves out what needs Go."},
	{Name: "noguile", Doc: "leaves out what needs Guile."},
	{Name: "noinsttest", Doc: "leaves out the packages that hold only tests to run once installed."},
	{Name: "nojava", Doc: "leaves out what needs Java."},
	{Name: "nolua", Doc: "leaves out what needs Lua."},
	{Name: "noocaml", Doc: "leaves out what needs OCaml."},
	{Name: "noperl", Doc: "leaves out the Perl bindings."},
	{Name: "nopython", Doc: "leaves out the Python bindings."},
	{Name: "noruby", Doc: "leaves out the Ruby bindings."},
	{Name: "noudeb", Doc: "leaves out the packages for the installer."},
	{Name: "nowasm", Doc: "leaves out what is compiled to WebAssembly."},
	{Name: "nowindows", Doc: "leaves out what is compiled for Windows."},
	{Name: "stage1", Doc: "is the first, smallest build of a bootstrap. New packages name what they leave out instead."},
	{Name: "stage2", Doc: "is the second build of a bootstrap. New packages name what they leave out instead."},
}
