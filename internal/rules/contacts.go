package rules

import (
	"iter"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// contactsOf yields the entries of Maintainer or Uploaders. A comma ends one only after
// an address, so that a comma in a name stays in its entry.
func contactsOf(f *control.Field) iter.Seq[control.Item] {
	return func(yield func(control.Item) bool) {
		start, quoted := -1, false
		var last control.Item
		entry := func() control.Item {
			span := Span{Start: start, End: last.Span.End}
			return control.Item{Text: f.Value[span.Start-f.ValueStart : span.End-f.ValueStart], Span: span}
		}
		for last = range f.Items() {
			if start < 0 {
				start = last.Span.Start
			}
			quoted = quoted != (strings.Count(last.Text, `"`)%2 == 1)
			if strings.HasSuffix(last.Text, ">") || !quoted && strings.Contains(last.Text, "@") {
				if !yield(entry()) {
					return
				}
				start, quoted = -1, false
			}
		}
		if start >= 0 {
			yield(entry())
		}
	}
}

// addressOf returns what is in the angle brackets of a contact, or "".
func addressOf(contact string) string {
	_, rest, _ := strings.Cut(contact, "<")
	if address, _, closed := strings.Cut(rest, ">"); closed {
		return address
	}
	return ""
}

func isAddress(text string) bool {
	user, host, _ := strings.Cut(text, "@")
	return user != "" && host != "" && !strings.Contains(host, "@") && !strings.ContainsAny(text, "<>\", ") && !strings.ContainsFunc(text, isControl)
}

func isControl(r rune) bool { return r < ' ' || r == 0x7f }

var contactFields = [...]string{"Maintainer", "Uploaders"}

var MalformedContact = &Rule{
	Code:     "malformed-contact",
	Severity: Error,
	Summary:  "A maintainer or uploader that is not `Name <address>`",
	Explanation: "dpkg 1.23 refuses to build from such a source stanza or equivs file; in `DEBIAN/control` this is a warning. A name with a comma needs double quotes, " +
		"uploaders are separated by commas, and there is only one maintainer.",
	Example: "Source: demo\nMaintainer: Jo Doe jo@example.org\n",
	Roles:   control.Authored,
	Stanza:  checkContactSyntax,
}

func checkContactSyntax(p *Pass) {
	for _, name := range contactFields {
		f := parsedContactField(p, name)
		if f == nil {
			continue
		}
		severity := Error
		// Only dpkg's tools for source packages parse contacts.
		if p.Role == control.Built {
			severity = Warning
		}
		if finding := checkContactCommas(p, f); finding != nil {
			finding.As(severity)
		}

		count := 0
		for contact := range contactsOf(f) {
			var finding *Finding
			if count++; count > 1 && name == "Maintainer" {
				finding = p.Report(contact.Span, "there is only one maintainer; the others go in `Uploaders`")
			} else {
				finding = checkContact(p, contact, name == "Uploaders")
			}
			if finding != nil {
				finding.As(severity)
			}
		}
	}
}

// parsedContactField is [literalField], but with substvars too: dpkg parses contacts before it expands those.
func parsedContactField(p *Pass, name string) *control.Field {
	if f := p.Field(name); f != nil && isWellFormed(p, f) && (!p.Kind.IsTemplate() || !placeholder.In(f.Value)) {
		return f
	}
	return nil
}

func checkContactCommas(p *Pass, f *control.Field) *Finding {
	if f.Value[0] == ',' {
		comma := Span{Start: f.ValueStart, End: f.ValueSpan().End - len(strings.TrimLeft(f.Value, ", \t"))}
		finding := p.Report(comma, "dpkg refuses a comma before the first contact")
		if edit := (Edit{Span: comma}); !blanksItsLine(p.Text, edit) {
			finding.SafeFix("Remove the comma", edit)
		}
		return finding
	}
	if rest := strings.TrimRight(f.Value, ", \t"); f.Is("Maintainer") && strings.Count(f.Value[len(rest):], ",") > 1 {
		return p.Report(Span{Start: f.ValueStart + len(rest), End: f.ValueSpan().End}, "nothing may follow the address")
	}
	return nil
}

func checkContact(p *Pass, contact control.Item, inList bool) *Finding {
	// An address that is left open ends with its line, if the next line has another.
	if line, below, _ := strings.Cut(contact.Text, "\n"); strings.Contains(line, "<") && !strings.Contains(line, ">") && strings.Contains(below, "<") {
		contact.Text = strings.TrimRight(line, control.Blanks)
		contact.Span.End = contact.Span.Start + len(contact.Text)
	}

	before, rest, opened := strings.Cut(contact.Text, "<")
	address, after, closed := strings.Cut(rest, ">")
	name := strings.TrimRight(before, control.Blanks)
	nameSpan := TextSpan{End: len(name)}.Within(contact.Span)
	switch end := contact.Span.End; {
	case !opened && strings.Contains(contact.Text, "${"):
		return p.Report(contact.Span, "dpkg needs `Name <address>` here, before it expands any substvar")
	case !opened:
		return reportBareContact(p, contact)
	case !closed:
		finding := p.Report(contact.Span, "the address lacks its closing `>`")
		if isAddress(address) {
			finding.ReviewFix("Add the >", deb822.Insert(end, ">"))
		}
		return finding
	case after != "":
		return reportAfterAddress(p, Span{Start: end - len(after), End: end}, inList && strings.Contains(after, "<"))
	case !isAddress(address):
		return p.Report(Span{Start: end - len(rest) - 1, End: end}, "`<%s>` holds no mail address", address)
	case name == "":
		return p.Report(contact.Span, "a name must come before the address")
	case name == before:
		return p.Report(contact.Span, "a space must separate the name from the address").
			ReviewFix("Add the space", deb822.Insert(nameSpan.End, " "))
	}
	return checkContactName(p, name, nameSpan)
}

func checkContactName(p *Pass, name string, span Span) *Finding {
	// dpkg joins the lines of Uploaders, with the blanks around each break.
	for line := range strings.Lines(name) {
		if strings.ContainsFunc(strings.Trim(line, control.Blanks), isControl) {
			return p.Report(span, "dpkg refuses a tab or other control character in a name")
		}
	}

	pieces := strings.Split(name, `"`)
	if len(pieces)%2 == 0 || strings.Contains(name, ">") {
		return p.Report(span, "the name has a `\"` or `>` without its partner")
	}
	for i, piece := range pieces {
		switch isQuoted := i%2 == 1; {
		case isQuoted && piece == "":
			return p.Report(span, "dpkg refuses empty quotes in a name")
		case !isQuoted && strings.Contains(piece, ","):
			finding := p.Report(span, "a name with a comma needs double quotes; if these are two people, each needs an address")
			if !strings.ContainsAny(name, "\n\"") {
				finding.EditorFix("Quote the name", Edit{Span: span, Text: `"` + name + `"`})
			}
			return finding
		}
	}
	return nil
}

func reportBareContact(p *Pass, contact control.Item) *Finding {
	last := strings.LastIndexAny(contact.Text, " \t\n") + 1
	finding := p.Report(contact.Span, "a contact is written `Name <address>`")
	if address := strings.Trim(contact.Text[last:], "()>"); last > 0 && isAddress(address) {
		finding.ReviewFix("Put the address in <>", Edit{Span: Span{Start: contact.Span.Start + last, End: contact.Span.End}, Text: "<" + address + ">"})
	}
	return finding
}

func reportAfterAddress(p *Pass, after Span, isNextContact bool) *Finding {
	if !isNextContact {
		after.Start = after.End - len(strings.TrimLeft(after.Of(p.Text), control.Blanks))
		return p.Report(after, "nothing may follow the address")
	}
	closer := Span{Start: after.Start - 1, End: after.Start}
	return p.Report(closer, "a comma must separate this uploader from the next").ReviewFix("Add the comma", Edit{Span: closer, Text: ">,"})
}

var TrailingCommaInMaintainerField = &Rule{
	Code:        "trailing-comma-in-maintainer-field",
	Severity:    Warning,
	Summary:     "A comma after the maintainer",
	Explanation: "The field is not a list. dpkg drops the comma with a warning, and other tools fail on it.",
	Example:     "Source: demo\nMaintainer: Jo Doe <jo@example.org>,\n",
	Roles:       control.Authored,
	Stanza:      checkMaintainerComma,
}

func checkMaintainerComma(p *Pass) {
	if f := literalField(p, "Maintainer"); f != nil && strings.HasSuffix(f.Value, ",") {
		comma := Span{Start: f.ValueStart + len(strings.TrimRight(f.Value, ", \t")), End: f.ValueSpan().End}
		p.Report(comma, "`Maintainer` is not a list, so it takes no comma").SafeFix("Remove the comma", Edit{Span: comma})
	}
}

var BogusMailHost = &Rule{
	Code:        "bogus-mail-host",
	Severity:    Warning,
	Summary:     "An address that mail cannot reach",
	Explanation: "A host such as `localhost` or `unknown` is what a template gets when `DEBEMAIL` is not set.",
	Example:     "Source: demo\nMaintainer: Jo Doe <jo@localhost>\n",
	Roles:       control.Source | control.Built,
	Stanza:      checkMailHosts,
}

func checkMailHosts(p *Pass) {
	for _, name := range contactFields {
		f := literalField(p, name)
		if f == nil {
			continue
		}
		for contact := range contactsOf(f) {
			address := addressOf(contact.Text)
			_, host, _ := strings.Cut(address, "@")
			if isAddress(address) && isLocalHost(host) {
				p.Report(contact.Span, "mail from other machines cannot reach the host `%s`", host)
			}
		}
	}
}

func isLocalHost(host string) bool {
	return !strings.Contains(host, ".") || strings.HasSuffix(host, ".localdomain") || strings.HasSuffix(host, ".local")
}
