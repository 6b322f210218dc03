package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// reportUploaders reports, with a fix that removes it, each uploader for whose address there is a complaint.
func reportUploaders(p *Pass, complaint func(address string) string) {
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
		if format := complaint(strings.ToLower(address)); format != "" {
			finding := p.Report(contact.Span, format, address).Fade()
			if len(all) <= maxGuesses {
				finding.ReviewFix("Remove this uploader", p.RemoveItems(f, all, i)...)
			}
		}
	}
}

var DuplicateContact = &Rule{
	Code:        "duplicate-contact",
	Severity:    Warning,
	Summary:     "An address that is in `Uploaders` twice",
	Explanation: "The fix removes the later entry.",
	Example:     "Source: demo\nUploaders: Jo Doe <jo@example.org>, J. Doe <jo@example.org>\n",
	Roles:       control.Source,
	Stanza:      checkDuplicateUploaders,
}

func checkDuplicateUploaders(p *Pass) {
	seen := map[string]bool{}
	reportUploaders(p, func(address string) string {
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
	// A person may upload under the address of their team.
	if isTeamAddress(maintainer) {
		return
	}
	reportUploaders(p, func(address string) string {
		if strings.EqualFold(address, maintainer) {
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
	Summary:     "A Debian team as the maintainer, with no uploaders",
	Explanation: "Policy 3.3 asks for at least one person in `Uploaders` when the maintainer is a mailing list. Orphaned packages are exempt.",
	Example:     "Source: demo\nMaintainer: Demo Team <team+demo@tracker.debian.org>\n",
	Roles:       control.Source,
	Stanza:      checkHumanMaintainers,
}

func checkHumanMaintainers(p *Pass) {
	f := literalField(p, "Maintainer")
	if f != nil && isTeamAddress(addressOf(f.Value)) && p.Kind == control.SourceFile && !hasInSomeForm(p.Stanza, "Uploaders") && !p.Outline().Broken() {
		p.Report(f.ValueSpan(), "the maintainer is a team, so `Uploaders` must name at least one person")
	}
}
