package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/version"
)

// checkChoice checks a field that takes one of the values in the table.
// severity is for a value that is wrong in more than its case.
func checkChoice(p *Pass, name string, severity check.Severity) {
	f := p.Field(name)
	if f == nil || f.Spec.Value(f.Value) != nil || !isLiteral(p, f) {
		return
	}
	known := currentValues(f.Spec.Values)
	finding := p.Report(f.ValueSpan(), "`%s` is not a value of `%s`, which takes %s", f.Value, name, "`"+strings.Join(known, "`, `")+"`").As(severity)
	if nearest := nearestValue(f.Value, known); nearest != "" {
		offerValue(finding, f.ValueSpan(), nearest)
		// dpkg ignores the case of a value, but debhelper does not.
		if strings.EqualFold(nearest, f.Value) && name != "X-DH-Build-For-Type" {
			finding.As(Warning)
		}
	}
}

var UnknownEssentialValue = &Rule{
	Code:        "unknown-essential-value",
	Severity:    Error,
	Summary:     "An `Essential` other than `yes` or `no`",
	Explanation: "dpkg refuses the package. It does accept those words in the wrong case, which is a warning.",
	Example:     "Package: demo\nEssential: true\n",
	Roles:       control.AnyRole,
	Stanza:      checkEssential,
}

func checkEssential(p *Pass) { checkChoice(p, "Essential", Error) }

var UnknownPriority = &Rule{
	Code:     "unknown-priority",
	Severity: Warning,
	Summary:  "A priority that Policy does not define",
	Explanation: "The priorities are `required`, `important`, `standard` and `optional`. Nearly every package is `optional`. " +
		"Text after a known priority is an error, since dpkg-deb refuses it.",
	Example: "Source: demo\nPriority: optinal\n",
	Roles:   control.Authored,
	Stanza:  checkPriority,
}

func checkPriority(p *Pass) {
	f := p.Field("Priority")
	if f == nil {
		return
	}
	// dpkg-deb takes any text for a priority of one's own, unless it starts with a known one.
	severity := Warning
	if slices.ContainsFunc(f.Spec.Values, func(v control.Value) bool { return strings.HasPrefix(strings.ToLower(f.Value), v.Name) }) {
		severity = Error
	}
	checkChoice(p, "Priority", severity)
}

var PriorityExtraIsReplacedByPriorityOptional = &Rule{
	Code:        "priority-extra-is-replaced-by-priority-optional",
	Severity:    Hint,
	Summary:     "`Priority: extra`",
	Explanation: "Policy 4.0.1 merged it into `optional`, and tools treat the two alike." + onlyForDebianNote,
	Example:     "Source: demo\nPriority: extra\n",
	Roles:       control.Authored,
	Once:        true,
	Stanza:      checkObsoletePriority,
}

func checkObsoletePriority(p *Pass) {
	if f := literalField(p, "Priority"); f != nil {
		if value := f.Spec.Value(f.Value); value != nil && value.Obsolete != "" {
			finding := p.Report(f.ValueSpan(), "the priority `%s` is obsolete: %s", f.Value, value.Obsolete).Strike()
			offerValue(onlyForDebian(p, finding), f.ValueSpan(), value.ReplacedBy)
		}
	}
}

var BadFieldValue = &Rule{
	Code:     "bad-field-value",
	Severity: Warning,
	Summary:  "Another field with a value that it does not take",
	Explanation: "This covers fields with a few fixed values, such as `Package-Type`, `Protected` and `X-Style`; " +
		"`Installed-Size` and `Installer-Menu-Item`, which are whole numbers; and `X-Doc-Main-Package`, which names a package of the same source. " +
		"It is an error where the build stops: for `Protected` and `X-DH-Build-For-Type`.",
	Example: "Package: demo\nPackage-Type: udep\n",
	Roles:   control.Authored,
	Stanza:  checkOtherValues,
}

func checkOtherValues(p *Pass) {
	for _, name := range [...]string{"Package-Type", "Build-Essential", "XS-Autobuild", "X-Style"} {
		checkChoice(p, name, Warning)
	}
	checkChoice(p, "Protected", Error)
	checkChoice(p, "X-DH-Build-For-Type", Error)
	if f := p.Field("X-DH-Build-For-Type"); f != nil && f.Value == "" && belongs(f, p.Role) {
		offerRemoval(p, p.Report(f.NameSpan(), "debhelper refuses an empty `X-DH-Build-For-Type`").As(Error), f)
	}

	for _, name := range [...]string{"Installed-Size", "Installer-Menu-Item"} {
		if f := literalField(p, name); f != nil && !isWholeNumber(f.Value) {
			p.Report(f.ValueSpan(), "`%s` takes a whole number and nothing else", name)
		}
	}
	// Anyone may write a build driver, so only a near miss is suspect.
	if f := literalField(p, "Build-Driver"); f != nil && f.Spec.Value(f.Value) == nil {
		if nearest := nearestValue(f.Value, currentValues(f.Spec.Values)); nearest != "" {
			reportGuess(p, f.ValueSpan(), nearest, "`%s` is not a known build driver", f.Value)
		}
	}
	for _, name := range [...]string{"X-Doc-Main-Package", "Doc-Main-Package"} {
		if f := literalField(p, name); f != nil && p.Kind == control.SourceFile && !p.Outline().Broken() && p.Outline().Binary(f.Value) == nil {
			p.Report(f.ValueSpan(), "`%s` is not a package of this source, so dh_installdocs stops", f.Value)
		}
	}
}

func isWholeNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

var BadVersionNumber = &Rule{
	Code:        "bad-version-number",
	Severity:    Error,
	Summary:     "A `Version` that dpkg cannot parse",
	Explanation: "A version is `[epoch:]upstream[-revision]`, and the upstream part starts with a digit. The message names the problem.",
	Example:     "Package: demo\nVersion: v1.0\n",
	ExamplePath: "DEBIAN/control",
	Roles:       control.Built | control.Equivs | control.Generated,
	Stanza:      checkVersionField,
}

func checkVersionField(p *Pass) {
	f := literalField(p, "Version")
	if f == nil {
		return
	}
	if _, err := version.Parse(f.Value); err != nil {
		finding := p.Report(f.ValueSpan(), "`%s` is not a valid version: %s", f.Value, err)
		if fixed, err := version.Parse(strings.ReplaceAll(strings.TrimLeft(f.Value, "vV"), "_", ".")); err == nil {
			offerValue(finding, f.ValueSpan(), string(fixed))
		}
	}
}
