package overrides

import (
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// An override is a line of the form
//
//	[[PACKAGE] [[ARCH...]] [TYPE]:] TAG [CONTEXT]
type override struct {
	qualifiers
	tag string
	// context is parsed on demand, since most overrides are for tags that no rule has.
	context func() context
}

// qualifiers are what comes before the colon. Each may be empty.
type qualifiers struct {
	name, packageType string
	arches            []string
}

// parseLine returns false for a comment or a line without a tag.
func parseLine(line string) (override, bool) {
	line = strings.Join(strings.Fields(line), " ")
	if strings.HasPrefix(line, "#") {
		return override{}, false
	}

	var o override
	if prefix, rest, found := strings.Cut(line, ":"); found {
		if q, valid := parseQualifiers(prefix); valid {
			o.qualifiers, line = q, strings.TrimSpace(rest)
		}
	}
	tag, text, _ := strings.Cut(line, " ")
	o.tag, o.context = tag, sync.OnceValue(func() context { return parseContext(tag, text) })
	return o, tag != ""
}

// parseQualifiers returns false if the text is rather a tag and the start of its context.
func parseQualifiers(text string) (q qualifiers, valid bool) {
	words := strings.Fields(text)
	if len(words) == 0 {
		return q, false
	}
	if last := len(words) - 1; slices.Contains([]string{sourceType, binaryType, udebType}, words[last]) {
		q.packageType, words = words[last], words[:last]
	}
	if len(words) > 0 && !strings.HasPrefix(words[0], "[") {
		q.name, words = words[0], words[1:]
	}
	if len(words) == 0 {
		return q, true
	}

	list, opened := strings.CutPrefix(strings.Join(words, " "), "[")
	list, closed := strings.CutSuffix(list, "]")
	q.arches = strings.Fields(list)
	return q, opened && closed
}

// selects reports whether the line is for a package. An empty name is one that is not known.
func (q qualifiers) selects(name, packageType string) bool {
	return (q.name == "" || name == "" || q.name == name) && (q.packageType == "" || q.packageType == packageType)
}

// architectures returns those that the line is for. As in lintian, one "!" negates the whole
// list, and no wildcard matches "source" or "all".
func (q qualifiers) architectures() arch.Set {
	var listed arch.Set
	isNegated := len(q.arches) == 0
	for _, term := range q.arches {
		name, negated := strings.CutPrefix(term, "!")
		matched := arch.Match(name)
		if arch.IsWildcard(name) {
			matched = matched.Minus(arch.List([]string{sourceType, "all"}))
		}
		listed, isNegated = listed.Union(matched), isNegated || negated
	}
	if isNegated {
		return listed.Complement()
	}
	return listed
}
