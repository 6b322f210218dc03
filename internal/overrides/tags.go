package overrides

// tagsOfCode lists the lintian tags that silence a rule besides its own code: the former
// names of a tag, and the tags of checks that the rule covers under another name.
var tagsOfCode = map[string][]string{
	"relation-syntax": {
		"bad-relation", "bad-version-in-relation", "alternates-not-allowed", "invalid-versioned-provides",
		"missing-separator-between-items", "testsuite-dependency-has-unparsable-elements",
	},
	"obsolete-operator": {"obsolete-relation-form", "obsolete-relation-form-in-source"},
	"redundant-relation": {
		"redundant-control-relation", "duplicate-in-relation-field",
		"redundant-build-prerequisites", "package-has-a-duplicate-build-relation",
		"redundant-installation-prerequisite", "stronger-dependency-implies-weaker",
	},
	"unsatisfiable-relations": {"conflicts-with-dependency", "build-conflicts-with-build-dependency"},
	"unknown-architecture":    {"invalid-arch-string-in-source-relation"},
	"unknown-profile":         {"invalid-profile-name-in-source-relation", "invalid-profile-name-in-build-profiles-field"},
	"mixed-negation":          {"conflicting-negation-in-source-relation"},

	"package-relation-with-self": {"circular-installation-prerequisite", "package-depends-on-itself"},
	"build-depends-on-build-essential-package-without-using-version": {
		"depends-on-build-essential-package-without-using-version", "build-depends-on-build-essential",
	},
	"debhelper-but-no-misc-depends": {"weak-dependency-on-misc-depends"},

	"synopsis-too-long":                  {"description-too-long"},
	"description-too-short":              {"description-is-pkg-name"},
	"description-is-dh_make-template":    {"description-is-debmake-template", "description-contains-dh-make-perl-template"},
	"obsolete-runtime-tests-restriction": {"testsuite-restrictions-has-deprecated-skip-not-installable"},

	"adopted-extended-field": {
		"xc-package-type-in-debian-control", "xs-testsuite-field-in-debian-control", "xs-vcs-field-in-debian-control",
	},
	"installable-field-mirrors-source": {"binary-control-field-duplicates-source"},
	"unknown-field":                    {"unknown-field-in-control", "unknown-field-in-dsc", "unknown-runtime-tests-field", "spelling-error-in-rules-requires-root"},
	"recommended-field":                {"no-priority-field", "no-section-field", "no-section-field-for-source"},
	"required-field": {
		"no-maintainer-field", "no-architecture-field", "no-package-name", "no-standards-version-field",
		"no-version-field", "package-has-no-description", "empty-field",
	},
	"misplaced-field": {
		"build-prerequisite-in-installable-section", "build-info-in-binary-control-file-section", "essential-in-source-package",
	},
	"malformed-contact": {"no-phrase", "incomplete-mail-address", "maintainer-name-missing", "uploader-name-missing"},
	"unknown-section":   {"section-is-dh_make-template"},
	"bad-package-name":  {"source-field-malformed"},
}

var codeOfTag = func() map[string]string {
	codes := map[string]string{}
	for code, tags := range tagsOfCode {
		for _, tag := range tags {
			codes[tag] = code
		}
	}
	return codes
}()
