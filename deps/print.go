package deps

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/version"
)

// String returns r in dpkg's normal form.
func (r Relation) String() string {
	text := r.FullName()
	if r.Op != version.Any {
		text += " (" + r.Op.String() + " " + string(r.Version) + ")"
	}
	if len(r.Arches) > 0 {
		text += " [" + strings.Join(r.Arches, " ") + "]"
	}
	if len(r.Profiles) > 0 {
		text += " " + r.Profiles.String()
	}
	return text
}

// String returns f as it is written in a control file.
func (f Formula) String() string {
	groups := make([]string, len(f))
	for i, group := range f {
		groups[i] = "<" + strings.Join(group, " ") + ">"
	}
	return strings.Join(groups, " ")
}

// String returns c in dpkg's normal form, on one line.
func (c Clause) String() string {
	if c.Verbatim != "" {
		return oneLine(c.Verbatim)
	}
	return join(c.Alternatives, " | ")
}

// String returns l in dpkg's normal form, on one line.
func (l List) String() string { return join(l, ", ") }

func join[T interface{ String() string }](items []T, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return strings.Join(texts, separator)
}

// oneLine drops the comment lines of text and collapses its white space.
func oneLine(text string) string {
	var words []string
	for i, line := range strings.Split(text, "\n") {
		if i == 0 || !strings.HasPrefix(line, "#") {
			words = append(words, strings.Fields(line)...)
		}
	}
	return strings.Join(words, " ")
}
