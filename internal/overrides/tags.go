package overrides

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// tagsOfCode lists the lintian tags that silence a rule besides its own code: the tags of
// checks that the rule covers under another name, and each tag's Renamed-From.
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

	"old-python-version-field":                             {"ancient-python-version-field"},
	"substvar-without-helper":                              {"python3-depends-but-no-python3-helper"},
	"spelling-error-in-description":                        {"spelling-error-in-description-synopsis"},
	"capitalization-error-in-description":                  {"capitalization-error-in-description-synopsis"},
	"faulty-debian-qa-group-address":                       {"faulty-debian-qa-group-phrase"},
	"homepage-github-url-ends-with-dot-git":                {"homepage-gitlab-url-ends-with-dot-git", "homepage-salsa-url-ends-with-dot-git"},
	"obsolete-url-in-packaging":                            {"homepage-refers-to-obsolete-debian-infrastructure"},
	"virtual-package-depends-without-real-package-depends": {"mail-transport-agent-dependency-does-not-specify-default-mta"},

	"synopsis-too-long":                  {"description-too-long"},
	"description-too-short":              {"description-is-pkg-name"},
	"description-is-dh_make-template":    {"description-is-debmake-template", "description-contains-dh-make-perl-template"},
	"obsolete-runtime-tests-restriction": {"testsuite-restrictions-has-deprecated-skip-not-installable"},

	"adopted-extended-field": {
		"xc-package-type-in-debian-control", "xs-testsuite-field-in-debian-control", "xs-vcs-field-in-debian-control",
	},
	"installable-field-mirrors-source": {"binary-control-field-duplicates-source"},
	"unknown-field":                    {"unknown-field-in-control", "unknown-field-in-dsc", "unknown-runtime-tests-field", "spelling-error-in-rules-requires-root"},
	"recommended-field":                {"no-priority-field", "no-section-field", "no-section-field-for-source", "no-urgency-in-changes-file"},
	"required-field": {
		"no-maintainer-field", "no-architecture-field", "no-package-name", "no-standards-version-field",
		"no-version-field", "package-has-no-description", "no-description-in-changes-file", "empty-field",
	},
	"misplaced-field": {
		"build-prerequisite-in-installable-section", "build-info-in-binary-control-file-section", "essential-in-source-package",
	},
	"malformed-contact": {"no-phrase", "incomplete-mail-address", "maintainer-name-missing", "uploader-name-missing", "changed-by-name-missing"},
	"bogus-mail-host":   {"maintainer-address-is-on-localhost", "uploader-address-is-on-localhost", "changed-by-address-is-on-localhost"},
	"unknown-section":   {"section-is-dh_make-template"},
	"bad-package-name":  {"source-field-malformed"},

	"unnecessary-testsuite-autopkgtest-field": {"unnecessary-testsuite-autopkgtest-header"},
}

var codeOfTag = sync.OnceValue(func() map[string]string {
	codes := map[string]string{}
	for code, tags := range tagsOfCode {
		for _, tag := range tags {
			codes[tag] = code
		}
	}
	return codes
})

func codeOf(tag string) string { return cmp.Or(codeOfTag()[tag], tag) }

// impliedContext narrows a tag that is only one case of its rule.
func impliedContext(tag string) string {
	switch tag {
	case "build-depends-on-build-essential":
		return "build-essential"
	case "essential-in-source-package":
		return "Essential"
	case "section-is-dh_make-template":
		return "unknown"
	case "spelling-error-in-rules-requires-root":
		return "R*"
	case "testsuite-restrictions-has-deprecated-skip-not-installable":
		return "skip-not-installable"
	}
	return ""
}

func isAboutTests(tag string) bool {
	return strings.Contains(tag, "-runtime-tests-") || strings.HasPrefix(tag, "testsuite-")
}

// isAboutBuiltPackage reports whether lintian finds such a problem of a binary stanza only in
// the built package, where the source's overrides do not count.
func isAboutBuiltPackage(code string) bool {
	return strings.Contains(code, "description-") || slices.Contains([]string{
		"synopsis-too-long", "breaks-without-version", "depends-on-essential-package-without-using-version",
		"wrong-section-according-to-package-name", "wrong-section-for-udeb", "transitional-package-not-oldlibs-optional",
		"synopsis-is-a-sentence", "conflicts-with-version", "depends-on-obsolete-package", "excessive-priority-for-library-package",
	}, code)
}

// A contextForm is what lintian puts in the context of a tag.
type contextForm uint8

const (
	// fieldAndClause is the usual form: some of the field's name, the marked text and its clause.
	fieldAndClause contextForm = iota
	// oneTerm is one term of a clause, whose other terms have findings of their own.
	oneTerm
	// withValue adds the whole value of the field, and withPackage the name of the binary package.
	withValue
	withPackage
	// packageGroup lists a group of packages, of which a finding may name only some.
	packageGroup
	// withCorrection follows the marked word with the right one.
	withCorrection
	// oncePerPackage needs no context to tell its findings apart.
	oncePerPackage
)

func formOf(code string) contextForm {
	switch {
	case code == "wrong-section-according-to-package-name", code == "vcs-fields-use-more-than-one-vcs",
		code == "transitional-package-not-oldlibs-optional", code == "synopsis-is-a-sentence", code == "useless-autoreconf-build-depends",
		code == "depends-on-misc-pre-depends", code == "no-versioned-debhelper-prerequisite":
		return oncePerPackage
	case code == "unknown-architecture", code == "unknown-profile":
		return oneTerm
	case code == "spelling-error-in-description":
		return withCorrection
	case code == "malformed-contact", code == "trailing-comma-in-maintainer-field", code == "package-depends-on-hardcoded-libc",
		code == "package-relation-with-self", strings.Contains(code, "vcs-"), strings.Contains(code, "homepage"):
		return withValue
	case code == "debhelper-but-no-misc-depends", code == "unknown-multi-arch-value",
		strings.Contains(code, "substvar") && code != "substvar-without-helper", strings.HasPrefix(code, "not-binnmuable-"):
		return withPackage
	case code == "intra-source-package-circular-dependency", code == "duplicate-short-description", code == "duplicate-long-description",
		code == "substvar-without-helper":
		return packageGroup
	}
	return fieldAndClause
}
