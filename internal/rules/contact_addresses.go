package rules

import (
	"iter"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// addressedContacts yields the maintainer and the uploaders, each with its address in lower case.
func addressedContacts(p *Pass) iter.Seq2[control.Item, string] {
	return func(yield func(control.Item, string) bool) {
		for _, name := range contactFields {
			f := literalField(p, name)
			if f == nil {
				continue
			}
			for contact := range contactsOf(f) {
				if address := addressOf(contact.Text); isAddress(address) && !yield(contact, strings.ToLower(address)) {
					return
				}
			}
		}
	}
}

var RootInContact = &Rule{
	Code:     "root-in-contact",
	Severity: Hint,
	Summary:  "A contact that is the root user",
	Explanation: "A template gets this when it is made as root without `DEBFULLNAME` and `DEBEMAIL`. " +
		"A named contact with a `root@` address that mail can reach is not reported.",
	Example: "Source: demo\nMaintainer: root <root@example.org>\n",
	Roles:   control.Source,
	Stanza:  checkRootContacts,
}

func checkRootContacts(p *Pass) {
	for contact, address := range addressedContacts(p) {
		host, isRoot := strings.CutPrefix(address, "root@")
		if isRoot && isLocalHost(host) || strings.HasPrefix(contact.Text, "root <") {
			p.Report(contact.Span, "this is a machine's root account; name a person or a team")
		}
	}
}

var WrongPackageMailAlias = &Rule{
	Code:        "wrong-package-mail-alias",
	Severity:    Hint,
	Summary:     "A maintainer with another package's mail alias",
	Explanation: "`NAME@packages.debian.org` is an alias for the maintainer of that package. As the `Maintainer` of another source it sends the mail to the wrong people.",
	Example:     "Source: demo\nMaintainer: Demo Team <other@packages.debian.org>\n",
	Roles:       control.Source,
	Stanza:      checkPackageAlias,
}

func checkPackageAlias(p *Pass) {
	f, source := literalField(p, "Maintainer"), literalField(p, "Source")
	if f == nil || source == nil {
		return
	}
	if user, isAlias := strings.CutSuffix(addressOf(f.Value), "@packages.debian.org"); isAlias && user != source.Value {
		p.Report(f.ValueSpan(), "this address is for the package %s, not %s", user, source.Value)
	}
}

const (
	qaAddress = "packages@qa.debian.org"
	qaContact = "Debian QA Group <" + qaAddress + ">"
)

var FaultyDebianQAGroupAddress = &Rule{
	Code:        "faulty-debian-qa-group-address",
	Severity:    Hint,
	Summary:     "Debian's QA group under another name or address",
	Explanation: "Tools know an orphaned package by the exact maintainer `" + qaContact + "` (Policy 3.3).",
	Example:     "Source: demo\nMaintainer: Debian QA Group <debian-qa@lists.debian.org>\n",
	Roles:       control.Source,
	Stanza:      checkQAGroup,
}

func checkQAGroup(p *Pass) {
	f := literalField(p, "Maintainer")
	if f == nil {
		return
	}
	for contact := range contactsOf(f) {
		isMeant := addressOf(contact.Text) == qaAddress || strings.HasPrefix(contact.Text, "Debian QA Group <")
		if isMeant && strings.ReplaceAll(contact.Text, `"`, "") != qaContact && strings.Count(contact.Text, "<") == 1 {
			offerValue(p.Report(contact.Span, "the maintainer of an orphaned package is `%s`", qaContact), contact.Span, qaContact)
		}
	}
}

var UploadersInOrphan = &Rule{
	Code:        "uploaders-in-orphan",
	Severity:    Hint,
	Summary:     "Uploaders in an orphaned package",
	Explanation: "A package of Debian's QA group has nobody who looks after it. Whoever does should adopt it as `Maintainer`.",
	Example:     "Source: demo\nMaintainer: " + qaContact + "\nUploaders: Jo Doe <jo@example.org>\n",
	Roles:       control.Source,
	Stanza:      checkOrphanUploaders,
}

func checkOrphanUploaders(p *Pass) {
	if f := literalField(p, "Uploaders"); f != nil && addressOf(p.Value("Maintainer")) == qaAddress {
		keepForEditor(reportNeedlessField(p, f, "an orphaned package has no uploaders"))
	}
}
