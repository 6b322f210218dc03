package analysis_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/check"
)

func TestSeveritiesMatchTheEngine(t *testing.T) {
	for severity := analysis.Error; severity <= analysis.Off; severity++ {
		if parsed, err := analysis.ParseSeverity(check.Severity(severity).String()); parsed != severity || err != nil {
			t.Errorf("%v is read back as %v, %v", severity, parsed, err)
		}
	}
}

func TestKindsMatchTheEngine(t *testing.T) {
	for path, want := range map[string]analysis.Kind{
		"notes": analysis.UnknownFile, "debian/control": analysis.SourceFile, "debian/control.in": analysis.TemplateFile,
		"debian/tests/control": analysis.TestsFile, "DEBIAN/control": analysis.BinaryFile, "demo.ctl": analysis.EquivsFile,
		"demo.dsc": analysis.DscFile, "Sources": analysis.SourcesIndex, "Packages": analysis.PackagesIndex,
	} {
		if got := analysis.KindOfPath(path); got != want {
			t.Errorf("%s is of kind %d, not %d", path, got, want)
		}
	}
}

func TestBadEditsAreRefused(t *testing.T) {
	d := open("debian/control", "Source: demo\n")
	for _, spans := range [][]analysis.Span{{{Start: -1}}, {{Start: 3, End: 2}}, {{End: 14}}, {{End: 5}, {Start: 4, End: 6}}} {
		var edits []analysis.Edit
		for _, span := range spans {
			edits = append(edits, analysis.Edit{Span: span})
		}
		if _, err := d.Apply(edits...); err == nil {
			t.Errorf("%v is accepted", spans)
		}
	}
}

func TestSizeLimits(t *testing.T) {
	line := strings.Repeat("x", 1022) + "\n\n"
	largest := strings.Repeat(line, analysis.MaxSize/len(line))
	if _, err := analysis.Open(largest, analysis.Options{}); err != nil {
		t.Error(err)
	}
	for _, text := range []string{
		largest + "x", strings.Repeat("x", 4<<20+1), strings.Repeat("\n", 250_001), strings.Repeat("\r", 250_001), strings.Repeat(",|", 75_001),
		strings.Repeat("a\n\n", 50_001), strings.Repeat("a ", 500_001), strings.Repeat("<a>", 500_001),
	} {
		if _, err := analysis.Open(text, analysis.Options{}); err == nil {
			t.Errorf("a text of %d bytes is accepted", len(text))
		}
	}
	if _, err := open("", "a: b\n").Apply(analysis.Edit{Text: largest}); !errors.Is(err, analysis.ErrTooLarge) {
		t.Errorf("an edit past the size limit gives %v", err)
	}
	if _, err := open("", strings.Repeat(",", 150_000)).Apply(analysis.Edit{Text: "|"}); err == nil {
		t.Error("an edit past the limit on items is accepted")
	}

	half := strings.Repeat("x", 3<<20) + "\n\n"
	if _, err := open("", half+half).Apply(analysis.Edit{Span: analysis.Span{Start: len(half) - 1, End: len(half)}}); err == nil {
		t.Error("a deletion that joins two stanzas past the limit is accepted")
	}

	full := open("", strings.Repeat("a\n\n", 49_999)+"a\n#\nb\n")
	comment := analysis.Span{Start: full.Len() - 4, End: full.Len() - 3}
	if _, err := full.Apply(analysis.Edit{Span: comment}); err == nil {
		t.Error("a deletion that splits a stanza past the limit is accepted")
	}
	if _, err := full.Apply(analysis.Edit{Span: comment, Text: "c"}); err != nil {
		t.Errorf("an edit that stays at the limit gives %v", err)
	}
}
