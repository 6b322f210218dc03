package overrides

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// A context is the part of an override that picks some of a tag's findings. Lintian matches it
// against its own wording, which differs by tag and by release. Here it is reduced to the names
// that it mentions, and it matches a finding that is about all of them.
type context struct {
	// stanza is a pattern for the name of a binary package, or "source". It may be empty.
	stanza string
	names  []string
}

type contextSyntax struct{ stanza, dependent, remark *regexp.Regexp }

var syntax = sync.OnceValue(func() contextSyntax {
	return contextSyntax{
		stanza:    regexp.MustCompile(`\(in (?:section for ([^ )]+)|(source) paragraph)\)?`),
		dependent: regexp.MustCompile(`(\S+) -> `),
		// These name nothing that the finding is about: places, files, dates, linking words and advice.
		remark: regexp.MustCompile(strings.Join([]string{
			`\[(\*|debian/|control|[\w-]+: ).*`, `\bdebian/(tests/)?control\S*`, `\S*\.(dsc|u?deb)\b`,
			`\((in|released|current is|line|paragraph) [^)]*\)?`, `\bline [\d*?]+`,
			` (vs|and|field between) `, `you have used a double comma`, ` => .*`,
		}, "|")),
	}
})

func parseContext(tag, text string) context {
	var c context
	if match := syntax().stanza.FindStringSubmatch(text); match != nil {
		c.stanza = cmp.Or(match[1], match[2])
	} else if match := syntax().dependent.FindStringSubmatch(text); match != nil && formOf(tag) == withPackage {
		c.stanza = match[1]
	}
	c.names = namesIn(impliedContext(tag) + " " + syntax().remark.ReplaceAllString(text, " "))
	return c
}

// namesIn returns the words of a text in lower case, without the punctuation of relations and prose.
func namesIn(text string) (names []string) {
	isSeparator := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("()[]<>=|,!'\"`", r) }
	isSignificant := func(r rune) bool { return r == '?' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), isSeparator) {
		if strings.ContainsFunc(word, isSignificant) {
			names = append(names, strings.TrimSuffix(word, ":"))
		}
	}
	return names
}

// A subject is what a finding is about.
type subject struct {
	form   contextForm
	stanza string
	// written are names from the file. mentioned are the words of the message, which is the only
	// place that names what is missing. Most of those are prose, so wildcards do not apply to them.
	written, mentioned []string
}

func subjectOf(f *Finding) *subject {
	// What follows a semicolon is advice, such as the name that was probably meant.
	problem, _, _ := strings.Cut(f.Message, "; ")
	s := &subject{form: formOf(f.Code), stanza: cmp.Or(f.Binary, sourceType), mentioned: namesIn(problem)}

	for _, place := range f.Places {
		text := cmp.Or(place.Clause, place.Marked)
		switch s.form {
		case oneTerm:
			text = place.Marked
		case withValue:
			text = place.Value
		case withPackage:
			text += " " + f.Binary
		default:
		}
		s.written = append(s.written, namesIn(place.Field+" "+shortFieldName(place.Field)+" "+text)...)
		// A wildcard may span words, as in "Depends*libfoo".
		if place.Clause != "" {
			s.written = append(s.written, strings.ToLower(place.Field+": "+text))
		}
	}
	return s
}

// shortFieldName drops a prefix that lintian does not show: "XS-Foo" is "Foo", and "Vcs-Git" is "Git".
func shortFieldName(field string) string {
	prefix, rest, _ := strings.Cut(strings.ToLower(field), "-")
	if prefix == "vcs" || strings.TrimRight(prefix, "sbc") == "x" {
		return rest
	}
	return ""
}

func (c context) matches(s *subject) bool {
	// A finding in the source stanza may be about a field that a binary package inherits.
	isInherited := s.stanza == sourceType && slices.Contains(s.mentioned, c.stanza)
	if c.stanza != "" && !matchWildcards(c.stanza, s.stanza) && !isInherited {
		return false
	}

	switch {
	case len(c.names) == 0, s.form == oncePerPackage:
		return true
	case s.form == withCorrection:
		return s.isAbout(c.names[0])
	case s.form == packageGroup:
		return slices.ContainsFunc(c.names, s.isAbout)
	}
	return !slices.ContainsFunc(c.names, func(name string) bool { return !s.isAbout(name) })
}

func (s *subject) isAbout(pattern string) bool {
	return slices.Contains(s.mentioned, strings.Trim(pattern, "*")) ||
		slices.ContainsFunc(s.written, func(name string) bool { return matchWildcards(pattern, name) })
}

// matchWildcards knows lintian's "*" and "?", which match a slash too, and "\", which escapes them.
func matchWildcards(pattern, name string) bool {
	matched, _ := path.Match(strings.ReplaceAll(pattern, "/", "\x00"), strings.ReplaceAll(name, "/", "\x00"))
	return matched
}
