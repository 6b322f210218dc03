package control

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
)

// StartsWithCommentedItem reports whether the comment lines at the start of text seem to hold
// an item of the list above them. Such an item needs the comma before it when it is restored.
func StartsWithCommentedItem(text string) bool {
	for line := range strings.Lines(text) {
		if line[0] != '#' {
			break
		}
		line = strings.TrimLeft(line, "#")
		item, _, _ := strings.Cut(line, " #")
		item = strings.Trim(item, Blanks)
		if name, _, hasColon := strings.Cut(item, ":"); hasColon && isFieldName(name) {
			break
		}

		isIndented := strings.HasPrefix(line, "  ") || strings.HasPrefix(line, "\t")
		list, err := deps.Parse(item, deps.Options{Tests: true})
		if item != "" && (isIndented || strings.HasSuffix(item, ",") || strings.HasSuffix(item, ">") || err == nil && len(list) > 0) {
			return true
		}
	}
	return false
}

// isFieldName asks for a capital, since "section:any" is a relation.
func isFieldName(name string) bool {
	return name != "" && 'A' <= name[0] && name[0] <= 'Z' && (Lookup(name, Source) != nil || Lookup(name, Binary) != nil || Lookup(name, Test) != nil)
}
