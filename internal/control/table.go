package control

var fieldTable = [][]*Spec{identityFields, relationFields}

var identityFields = []*Spec{
	{Name: "Source", Roles: AnyRole &^ (Binary | Test)},
	{Name: "Package", Roles: AnyRole &^ (Source | Test)},
	{Name: "Architecture", Roles: AnyRole &^ Source, Syntax: Words},
	{Name: "Build-Profiles", Roles: Binary, Syntax: Formula},
	{Name: "Description", Roles: AnyRole &^ Test, Syntax: Text},
	{Name: "Maintainer", Roles: AnyRole &^ (Binary | Test), Syntax: Text},
	{Name: "Uploaders", Roles: Source | SourceEntry, Syntax: Commas},
}
