package rules

// isForOtherArchive reports whether a source seems not to be meant for Debian's archive: it is
// a whole package, with a changelog, and neither its people nor its repository are at Debian.
func isForOtherArchive(p *Pass) bool {
	return p.Folder().Changelog.Source != "" && p.Role.Is(sourceTreeRoles) && !p.Outline().Source().NamesDebian
}

// onlyForDebian turns off a hint on one of the customs of Debian's archive, in a source that is for another.
func onlyForDebian(p *Pass, finding *Finding) *Finding {
	if isForOtherArchive(p) {
		finding.As(Off)
	}
	return finding
}

const onlyForDebianNote = " In a package with a changelog, and no Debian address in its contacts or `Vcs-*` fields, it is reported only if it is asked for by name."
