package overrides

import "strings"

// tagOf returns the tag of a line of the form
//
//	[[PACKAGE] [[ARCH...]] [TYPE]:] TAG [CONTEXT]
//
// or "" for a comment or a blank line. The context describes lintian's wording of a
// finding, not ours, so it is ignored.
func tagOf(line string) string {
	line = strings.TrimSpace(line)
	if strings.HasPrefix(line, "#") {
		return ""
	}
	if prefix, rest, found := strings.Cut(line, ":"); found && isPackagePrefix(prefix) {
		line = rest
	}
	for word := range strings.FieldsSeq(line) {
		return word
	}
	return ""
}

// isPackagePrefix reports whether the text before a colon is "[PACKAGE] [[ARCH...]] [TYPE]",
// rather than a tag whose context contains a colon.
func isPackagePrefix(text string) bool {
	if name, rest, found := strings.Cut(text, "["); found {
		_, packageType, closed := strings.Cut(rest, "]")
		return closed && isPackagePrefix(name+" "+packageType)
	}
	words := strings.Fields(text)
	return len(words) < 2 || len(words) == 2 && (words[1] == "source" || words[1] == "binary" || words[1] == "udeb")
}
