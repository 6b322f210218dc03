package analysis_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
)

func TestFindingsStopAndResume(t *testing.T) {
	stanza := "Package: demo\n" + strings.Repeat("stray\n", 20) + "\n"
	d := open("debian/control", "Source: demo\n\n"+strings.Repeat(stanza, 10_000))
	found, err := d.Findings()
	if !errors.Is(err, analysis.ErrTooManyFindings) || len(found) < 10_000 || len(found) > 100_000 {
		t.Fatalf("got %d findings and %v", len(found), err)
	}

	// With the top of the file gone, the stanzas that were skipped are checked.
	d, err = d.Apply(analysis.Edit{Span: analysis.Span{Start: len("Source: demo\n\n"), End: d.Len() - 10*len(stanza)}})
	if err != nil {
		t.Fatal(err)
	}
	found, err = d.Findings()
	if fresh, _ := open("debian/control", d.Text()).Findings(); err != nil || len(found) != len(fresh) {
		t.Errorf("got %d findings and %v, want %d", len(found), err, len(fresh))
	}
}
