package control

func equivsField(name string, syntax Syntax, doc string) *Spec {
	return &Spec{Name: name, Roles: Equivs, Syntax: syntax, Doc: doc, Link: equivsManual}
}

var equivsFields = []*Spec{
	equivsField("Suite", Simple, "The distribution to name in the changelog that equivs writes."),
	equivsField("Copyright", Simple, "A file to install as the package's copyright notice."),
	equivsField("Changelog", Simple, "A file to install as the package's changelog. Its version overrides `Version`."),
	equivsField("Readme", Simple, "A file to install as the package's `README.Debian`."),
	equivsField("Extra-Files", Commas, "More files for the package's folder in `/usr/share/doc`, separated by commas."),
	equivsField("Files", Text, "Files to copy into the package: on each line, a file and the folder that it goes to."),
	equivsField("File", Text, "A file to create: its path and an optional mode, then its text on indented lines. The field may be repeated."),
	equivsField("Links", Text, "Symbolic links to create: on each line, a target and the path of the link."),
	equivsField("Preinst", Simple, "A script to run before the package is unpacked."),
	equivsField("Postinst", Simple, "A script to run when the package is configured."),
	equivsField("Prerm", Simple, "A script to run before the package is removed."),
	equivsField("Postrm", Simple, "A script to run after the package is removed."),
}
