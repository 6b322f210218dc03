package control

import (
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/logic"
)

const (
	packageRoles = Binary | Built | Equivs | PackageEntry
	builderRoles = Source | SourceEntry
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
	{Name: "Build-Depends", Roles: builderRoles, Syntax: Relations, Relation: buildNeeds(0, "Build-Conflicts")},
	{Name: "Build-Depends-Arch", Roles: builderRoles, Syntax: Relations, Relation: buildNeeds(1, "Build-Conflicts-Arch")},
	{Name: "Build-Depends-Indep", Roles: builderRoles, Syntax: Relations, Relation: buildNeeds(1, "Build-Conflicts-Indep")},
	{Name: "Build-Conflicts", Roles: builderRoles, Syntax: Relations, Relation: buildClashes(0)},
	{Name: "Build-Conflicts-Arch", Roles: builderRoles, Syntax: Relations, Relation: buildClashes(1)},
	{Name: "Build-Conflicts-Indep", Roles: builderRoles, Syntax: Relations, Relation: buildClashes(1)},
	{Name: "Pre-Depends", Roles: packageRoles, Syntax: Relations, Relation: &Relationship{Family: Needs, Hard: true, Conflicts: "Conflicts"}},
	{Name: "Depends", Roles: packageRoles, Syntax: Relations, Relation: &Relationship{Family: Needs, Rank: 1, Hard: true, Conflicts: "Conflicts"}},
	{Name: "Depends", Roles: Test, Syntax: Relations, Relation: &Relationship{Options: deps.Options{Tests: true}, Family: Needs, Hard: true}},
	{Name: "Recommends", Roles: packageRoles, Syntax: Relations, Relation: &Relationship{Family: Needs, Rank: 2}},
	{Name: "Suggests", Roles: packageRoles, Syntax: Relations, Relation: &Relationship{Family: Needs, Rank: 3}},
	{Name: "Enhances", Roles: packageRoles, Syntax: Relations, Relation: union(Alone, 0)},
	{Name: "Conflicts", Roles: packageRoles, Syntax: Relations, Relation: union(Clashes, 0)},
	{Name: "Breaks", Roles: packageRoles, Syntax: Relations, Relation: union(Clashes, 1)},
	{Name: "Replaces", Roles: packageRoles, Syntax: Relations, Relation: union(Alone, 0)},
	{Name: "Provides", Roles: packageRoles, Syntax: Relations, Relation: exact},
	{Name: "Built-Using", Roles: packageRoles, Syntax: Relations, Relation: exact},
	{Name: "Static-Built-Using", Roles: packageRoles, Syntax: Relations, Relation: exact},
}
