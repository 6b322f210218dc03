package control

import (
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/logic"
)

func buildNeeds(rank int, conflicts string) *Relationship {
	return &Relationship{Options: deps.Options{Build: true}, Family: BuildNeeds, Rank: rank, Hard: true, Conflicts: conflicts}
}

func buildClashes(rank int) *Relationship {
	return &Relationship{Options: deps.Options{Build: true, Union: true}, Reading: logic.Union, Family: BuildClashes, Rank: rank}
}

func union(family Family, rank int) *Relationship {
	return &Relationship{Options: deps.Options{Union: true}, Reading: logic.Union, Family: family, Rank: rank}
}

var exact = &Relationship{Options: deps.Options{Union: true, Exact: true}, Reading: logic.Exact}

var relationFields = []*Spec{
	{
		Name: "Build-Depends", Roles: builderRoles | Equivs, Syntax: Relations, Link: policyRelations + "sourcebinarydeps",
		Relation: buildNeeds(0, "Build-Conflicts"),
		Doc:      "The packages needed for any build of the source, and to clean it. Those that are essential or build-essential go without saying.",
	},
	{
		Name: "Build-Depends-Arch", Roles: builderRoles, Syntax: Relations, Link: policyRelations + "sourcebinarydeps",
		Relation: buildNeeds(1, "Build-Conflicts-Arch"),
		Doc:      "More packages needed only to build the architecture-dependent packages.",
	},
	{
		Name: "Build-Depends-Indep", Roles: builderRoles, Syntax: Relations, Link: policyRelations + "sourcebinarydeps",
		Relation: buildNeeds(1, "Build-Conflicts-Indep"),
		Doc:      "More packages needed only to build the `Architecture: all` packages, such as tools for documentation.",
	},
	{
		Name: "Build-Conflicts", Roles: builderRoles, Syntax: Relations, Link: policyRelations + "sourcebinarydeps",
		Relation: buildClashes(0),
		Doc:      "The packages that must not be installed during any build of the source.",
	},
	{
		Name: "Build-Conflicts-Arch", Roles: builderRoles, Syntax: Relations, Link: policyRelations + "sourcebinarydeps",
		Relation: buildClashes(1),
		Doc:      "The packages that must not be installed while the architecture-dependent packages are built.",
	},
	{
		Name: "Build-Conflicts-Indep", Roles: builderRoles, Syntax: Relations, Link: policyRelations + "sourcebinarydeps",
		Relation: buildClashes(1),
		Doc:      "The packages that must not be installed while the `Architecture: all` packages are built.",
	},
	{
		Name: "Pre-Depends", Roles: packageRoles, Syntax: Relations, Link: policyRelations + "binarydeps",
		Relation: &Relationship{Family: Needs, Hard: true, Conflicts: "Conflicts"},
		Doc:      "The packages that must be configured before this one is even unpacked. It makes upgrades harder, so ask on debian-devel before you add one.",
	},
	{
		Name: "Depends", Roles: packageRoles, Syntax: Relations, Link: policyRelations + "binarydeps",
		Relation: &Relationship{Family: Needs, Rank: 1, Hard: true, Conflicts: "Conflicts"},
		Doc:      "The packages that this one cannot work without. They are configured before it.",
	},
	{
		Name: "Depends", Roles: Test, Syntax: Relations, Default: "@", Link: autopkgtestSpec,
		Relation: &Relationship{Options: deps.Options{Tests: true}, Family: Needs, Hard: true},
		Doc:      "The packages installed for the tests. `@` stands for the source's binary packages, `@builddeps@` for its build dependencies, and `@recommends@` for what its packages recommend.",
	},
	{
		Name: "Recommends", Roles: packageRoles, Syntax: Relations, Link: policyRelations + "binarydeps",
		Relation: &Relationship{Family: Needs, Rank: 2},
		Doc:      "The packages that nearly every user wants with this one. apt installs them by default, but they can be removed.",
	},
	{
		Name: "Suggests", Roles: packageRoles, Syntax: Relations, Link: policyRelations + "binarydeps",
		Relation: &Relationship{Family: Needs, Rank: 3},
		Doc:      "The packages that can make this one more useful. apt does not install them by default.",
	},
	{
		Name: "Enhances", Roles: packageRoles &^ Equivs, Syntax: Relations, Link: policyRelations + "binarydeps",
		Relation: union(Alone, 0),
		Doc:      "The packages that this one makes more useful: `Suggests`, seen from the other side.",
	},
	{
		Name: "Conflicts", Roles: packageRoles, Syntax: Relations, Link: policyRelations + "conflicts",
		Relation: union(Clashes, 0),
		Doc:      "The packages that cannot even be unpacked while this one is. Where an upgrade of the other would settle it, use `Breaks`.",
	},
	{
		Name: "Breaks", Roles: packageRoles, Syntax: Relations, Link: policyRelations + "breaks",
		Relation: union(Clashes, 1),
		Doc:      "The packages that stop working when this one is installed, usually up to some version, as in `foo (<< 2)`. They must be upgraded or removed.",
	},
	{
		Name: "Replaces", Roles: packageRoles, Syntax: Relations, Link: policyRelations + "replaces",
		Relation: union(Alone, 0),
		Doc:      "The packages whose files this one may overwrite, usually paired with `Breaks`. With `Conflicts`, it says that this package takes the other's place.",
	},
	{
		Name: "Provides", Roles: packageRoles, Syntax: Relations, Link: policyRelations + "virtual",
		Relation: exact,
		Doc:      "Other names by which this package meets dependencies. Only a name given with `(= version)` meets a versioned one.",
	},
	{
		Name: "Built-Using", Roles: packageRoles &^ Equivs, Syntax: Relations, Link: policyRelations + "built-using",
		Relation: exact,
		Doc:      "The source packages, each with its exact version, that went into this package and that the archive must keep for the sake of a licence.",
	},
	{
		Name: "Static-Built-Using", Roles: packageRoles &^ Equivs, Syntax: Relations, Link: debControl + "#Static-Built-Using:",
		Relation: exact,
		Doc:      "The source packages, each with its exact version, that were linked or copied into this package, so that it can be rebuilt when they change.",
	},
}
