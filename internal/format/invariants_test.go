package format_test

import (
	"iter"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/format"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/model"
)

// A reporter is what testing.T and rapid.T share.
type reporter interface {
	Helper()
	Errorf(format string, args ...any)
}

// checkInvariants checks what holds for any text and style.
func checkInvariants(t reporter, path, text string, style format.Style) {
	t.Helper()
	result, _ := formatted(path, text, style)
	if again, _ := formatted(path, result, style); again != result {
		t.Errorf("%s, %+v: a second run changes\n%q to\n%q", path, style, result, again)
	}
	checkNothingLost(t, path, text, result)
}

// checkOwnStyleIsStable checks that formatting on each save cannot flip between two styles.
func checkOwnStyleIsStable(t reporter, path, text string) {
	t.Helper()
	result, _ := formatted(path, text, ownStyle(path, text))
	if again, _ := formatted(path, result, ownStyle(path, result)); again != result {
		t.Errorf("%s: in its own style, a second run changes\n%q to\n%q", path, result, again)
	}
}

func checkNothingLost(t reporter, path, text, result string) {
	t.Helper()
	if before, after := comments(text), comments(result); !slices.Equal(before, after) {
		t.Errorf("%s: the comments %q become %q", path, before, after)
	}
	before, after := stanzasByName(path, text), stanzasByName(path, result)
	if len(before) != len(after) {
		t.Errorf("%s: %d stanzas become %d", path, len(before), len(after))
		return
	}
	for i, s := range before {
		if !slices.EqualFunc(s.Fields, after[i].Fields, sameField) {
			t.Errorf("%s: the meaning changes from\n%q to\n%q", path, s.Text, after[i].Text)
		}
	}
}

func comments(text string) []string {
	var found []string
	for line := range strings.Lines(text) {
		if line[0] == '#' {
			found = append(found, strings.TrimSpace(line))
		}
	}
	slices.Sort(found)
	// A comment that silences a line is repeated for each item of it.
	return slices.CompactFunc(found, func(a, b string) bool { return a == b && strings.Contains(a, "deps-lsp: ignore") })
}

func stanzasByName(path, text string) []*control.Stanza {
	file := deb822.Parse(text)
	var stanzas []*control.Stanza
	for _, s := range file.Stanzas {
		if len(s.Fields) > 0 {
			stanzas = append(stanzas, control.NewStanza(s, control.KindOf(path, file.Stanzas), stanzas == nil))
		}
	}
	slices.SortStableFunc(stanzas, func(a, b *control.Stanza) int { return strings.Compare(a.Value("Package"), b.Value("Package")) })
	return stanzas
}

func sameField(a, b control.Field) bool {
	switch {
	case a.Name != b.Name:
		return false
	case a.Is("Description"):
		return slices.Equal(texts(a.Lines()), texts(b.Lines()))
	case len(a.Errors) > 0:
		return a.Value == b.Value
	case a.IsRelation():
		return len(b.Errors) == 0 && sameRelations(a.Relations, b.Relations, a.Spec.Relation.Reading != logic.Required)
	case slices.Contains([]string{"architecture", "tests", "restrictions", "features", "xb-npp-mimetype"}, strings.ToLower(a.Name)):
		return slices.Equal(asSet(texts(a.Words())), asSet(texts(b.Words())))
	}
	return slices.Equal(texts(a.Words()), texts(b.Words()))
}

// sameRelations compares clauses as sets, and asks the brute-force model too where a list is small enough for it.
func sameRelations(a, b deps.List, union bool) bool {
	const maxForModel = 4
	clauses := func(list deps.List) []string {
		var texts []string
		for _, clause := range list {
			texts = append(texts, strings.Join(strings.Fields(clause.String()), ""))
		}
		return asSet(texts)
	}
	return slices.Equal(clauses(a), clauses(b)) && (len(a) > maxForModel || model.SameMeaning(a, b, union))
}

func texts(items iter.Seq[control.Item]) []string {
	var result []string
	for item := range items {
		result = append(result, item.Text)
	}
	return result
}

func asSet(texts []string) []string {
	slices.Sort(texts)
	return slices.Compact(texts)
}
