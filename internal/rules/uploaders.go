package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// reportUploaders reports, with a fix that removes it, each uploader for whose address there is a complaint.
func reportUploaders(p *Pass, complaint func(contact, address string) string) {
	f := literalField(p, "Uploaders")
	if f == nil {
		return
	}
	all := slices.Collect(contactsOf(f))
	for i, contact := range all {
		address := addressOf(contact.Text)
		if !isAddress(address) || strings.Count(contact.Text, "<") > 1 {
			continue
		}
		if format := complaint(contact.Text, strings.ToLower(address)); format != "" {
			finding := p.Report(contact.Span, format, address).Fade()
			if len(all) <= maxGuesses {
				finding.ReviewFix("Remove this uploader", p.RemoveItems(f, all, i)...)
				// Under another name it may be a second person, whose address is the mistake.
				isSame := func(other control.Item) bool { return strings.EqualFold(other.Text, contact.Text) }
				keepForEditorIf(!slices.ContainsFunc(all[:i], isSame) && !strings.EqualFold(contact.Text, p.Value("Maintainer")), finding)
			}
		}
	}
}

var DuplicateContact = &Rule{
	Code:        "duplicate-contact",
	Severity:    Warning,
	Summary:     "An address that is in `Uploaders` twice",
	Explanation: "The fix removes the later entry. If the names differ, only the editor offers it.",
	Example:     "Source: demo\nUploaders: Jo Doe <jo@example.org>, J. Doe <jo@example.org>\n",
	Roles:       control.Source,
	Stanza:      checkDuplicateUploaders,
}

func checkDuplicateUploaders(p *Pass) {
	seen := map[string]bool{}
	reportUploaders(p, func(_, address string) string {
		if seen[address] {
			return "`%s` is already among the uploaders"
		}
		seen[address] = true
		return ""
	})
}

var MaintainerAlsoInUploaders = &Rule{
	Code:        "maintainer-also-in-uploaders",
	Severity:    Hint,
	Summary:     "The maintainer listed as an uploader too",
	Explanation: "`Uploaders` is for the other people who maintain the package.",
	Example:     "Source: demo\nMaintainer: Jo Doe <jo@example.org>\nUploaders: Jo Doe <jo@example.org>\n",
	Roles:       control.Source,
	Stanza:      checkMaintainerInUploaders,
}

func checkMaintainerInUploaders(p *Pass) {
	maintainer := addressOf(p.Value("Maintainer"))
	reportUploaders(p, func(contact, address string) string {
		// A person may upload under the address of their team.
		if strings.EqualFold(address, maintainer) && (!isTeamAddress(maintainer) || strings.EqualFold(contact, p.Value("Maintainer"))) {
			return "`%s` is already the maintainer"
		}
		return ""
	})
}

func isTeamAddress(address string) bool {
	switch user, host, _ := strings.Cut(address, "@"); host {
	case "lists.debian.org", "lists.alioth.debian.org", "alioth-lists.debian.net":
		return user != "debian-qa"
	default:
		return host == "tracker.debian.org" && strings.HasPrefix(user, "team+")
	}
}

var NoHumanMaintainers = &Rule{
	Code:        "no-human-maintainers",
	Severity:    Warning,
	Summary:     "A Debian team as the maintainer, with no person among the uploaders",
	Explanation: "Policy 3.3 asks for at least one person in `Uploaders` when the maintainer is a mailing list. Orphaned packages are exempt.",
	Example:     "Source: demo\nMaintainer: Demo Team <team+demo@tracker.debian.org>\n",
	Roles:       control.Source,
	Stanza:      checkHumanMaintainers,
}

func checkHumanMaintainers(p *Pass) {
	f := literalField(p, "Maintainer")
	if f == nil || !isTeamAddress(addressOf(f.Value)) || p.Kind != control.SourceFile {
		return
	}
	hasPerson := hasInSomeForm(p.Stanza, "Uploaders") && !strings.EqualFold(strings.TrimRight(p.Value("Uploaders"), ", "), f.Value)
	if !hasPerson && !p.Outline().Broken() {
		p.Report(f.ValueSpan(), "the maintainer is a team, so `Uploaders` must name at least one person")
	}
}

var UploaderNameMissing = &Rule{
	Code:        "uploader-name-missing",
	Severity:    Hint,
	Summary:     "Two commas in a row in `Uploaders`",
	Explanation: "dpkg passes over the empty entry, but other tools take it for an uploader without a name.",
	Example:     "Source: demo\nUploaders: Jo Doe <jo@example.org>,, Ann Roe <ann@example.org>\n",
	Roles:       control.Source,
	Stanza:      checkEmptyUploaders,
}

func checkEmptyUploaders(p *Pass) {
	f := literalField(p, "Uploaders")
	if f == nil {
		return
	}
	for contact := range contactsOf(f) {
		rest, hasComma := strings.CutPrefix(strings.TrimLeft(f.Value[contact.Span.End-f.ValueStart:], control.Blanks), ",")
		if rest = strings.TrimLeft(rest, control.Blanks); hasComma && strings.HasPrefix(rest, ",") {
			start := f.ValueSpan().End - len(rest)
			comma := Span{Start: start, End: start + 1}
			if finding := p.Report(comma, "no uploader stands before this comma").Fade(); !blanksItsLine(p.Text, Edit{Span: comma}) {
				finding.ReviewFix("Remove the comma", Edit{Span: comma})
			}
		}
	}
}
