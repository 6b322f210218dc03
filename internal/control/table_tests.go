package control

var testNameFields = []*Spec{
	{
		Name: "Tests", Roles: Test, Syntax: Words, Link: autopkgtestSpec,
		Doc: "The programs in `debian/tests` to run, separated by spaces or commas. Each passes if it exits with 0 and prints nothing on standard error. " +
			"A stanza has either this or `Test-Command`.",
	},
	{
		Name: "Test-Command", Roles: Test, Syntax: Text, Link: autopkgtestSpec,
		Doc: "A shell command to run as the test. A stanza has either this or `Tests`.",
	},
}

var testFields = []*Spec{
	{
		Name: "Restrictions", Roles: Test, Syntax: Words, Values: restrictions, Link: autopkgtestSpec + "#defined-restrictions",
		Doc: "What the tests need, and how to judge them. A runner skips a test with a restriction that it does not know or cannot meet.",
	},
	{
		Name: "Features", Roles: Test, Syntax: Words, Link: autopkgtestSpec + "#defined-features",
		Doc: "Optional properties of the tests, which a runner may ignore. `test-name=NAME` gives a `Test-Command` its name.",
	},
	{
		Name: "Architecture", Roles: Test, Syntax: Words, Link: autopkgtestSpec,
		Doc: "The architectures and wildcards where the tests run or, each with `!`, where they are skipped.",
	},
	{
		Name: "Tests-Directory", Roles: Test, Default: "debian/tests", Link: autopkgtestSpec,
		Doc: "The folder that holds the programs named in `Tests`, relative to the top of the source tree.",
	},
	{
		Name: "Classes", Roles: Test, Syntax: Words, Link: autopkgtestSpec,
		Doc: "Labels by which a test service can pick a machine, such as one with certain hardware. autopkgtest itself ignores them.",
	},
}

var restrictions = []Value{
	{Name: "allow-stderr", Doc: "Output on standard error does not fail the test."},
	{Name: "breaks-testbed", Doc: "The test may damage the system, so it runs only on one that can be reset."},
	{Name: "build-needed", Doc: "The source is built first, and the test runs in the built tree."},
	{Name: "flaky", Doc: "The test fails now and then, so a failure counts as a skip."},
	{Name: "hint-testsuite-triggers", Doc: "The stanza is never run. Its dependencies only make the other tests run again when they change."},
	{Name: "isolation-container", Doc: "The test needs a container or machine of its own, to start services or open ports."},
	{Name: "isolation-machine", Doc: "The test needs a real or virtual machine of its own, to work with the kernel."},
	{Name: "needs-internet", Doc: "The test needs to reach the internet."},
	{Name: "needs-reboot", Doc: "The test restarts the machine."},
	{Name: "needs-root", Doc: "The test runs as root."},
	{Name: "needs-sudo", Doc: "The test runs as an ordinary user who can use sudo without a password."},
	{Name: "rw-build-tree", Doc: "The test writes to the source tree."},
	{Name: "skip-foreign-architecture", Doc: "The test is skipped when the packages are for another architecture than the system's own."},
	{Name: "skippable", Doc: "The test may exit with 77 to say that it could not run."},
	{Name: "superficial", Doc: "The test checks little: a failure counts, but a pass is no proof that the package works."},
	{
		Name: "needs-recommends", Doc: "What the test's dependencies recommend is installed too.",
		Obsolete: "list `@recommends@`, or the packages themselves, in `Depends`",
	},
	{
		Name: "skip-not-installable", Doc: "The test is skipped if its dependencies cannot be installed.",
		Obsolete: "it hides broken dependencies; limit the test with `Architecture` instead",
	},
}
