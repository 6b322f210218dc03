package rich_test

import (
	"os"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps/rich"
)

// The page has a section named for each dialect, with a table of forms.
func TestTheDocumentedFormsAreRight(t *testing.T) {
	page, err := os.ReadFile("../../docs/dialects.md")
	if err != nil {
		t.Fatal(err)
	}
	plain := strings.NewReplacer("` and `", " ; ", "`", "", `\|`, "|")
	for _, d := range dialects {
		_, section, _ := strings.Cut(string(page), "\n## "+d.String()+"\n")
		section, _, _ = strings.Cut(section, "\n## ")
		rows := strings.Split(section, "\n| `")[1:]
		if len(rows) == 0 {
			t.Errorf("%v has no table", d)
		}
		for _, row := range rows {
			row, _, _ = strings.Cut(row+"\n", " |\n")
			form, want, _ := strings.Cut(row, "` | ")
			lowered, err := parse(t, d, plain.Replace(form)).Lower(rich.Context{})
			if isRefused(t, err) != strings.HasPrefix(want, "Refused") || err == nil && show(lowered) != plain.Replace(want) {
				t.Errorf("%s gives %s, %v", form, show(lowered), err)
			}
		}
	}
}
