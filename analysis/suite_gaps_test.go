package analysis_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
)

func TestSuiteCutBetweenStanzas(t *testing.T) {
	const size = 900
	for name, test := range map[string]struct {
		keeps   func(i int) bool
		isWhole bool
	}{
		"all":                {func(int) bool { return true }, true},
		"gaps all over":      {func(i int) bool { return i%3 != 0 }, true},
		"too few to tell":    {func(i int) bool { return i < 100 }, true},
		"the first half":     {func(i int) bool { return i < size/2 }, false},
		"all but the ending": {func(i int) bool { return i < size-5 }, false},
		"all but the last":   {func(i int) bool { return i < size-1 }, true},
	} {
		var text strings.Builder
		for i := range size {
			if test.keeps(i) {
				fmt.Fprintf(&text, "Package: p%03d\nVersion: 1\nArchitecture: all\nDepends: p%03d\n\n", i, size-1-i)
			}
		}
		open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text.String())), nil }

		_, err := analysis.ReadSuite(analysis.SuiteOptions{Name: "sid", Packages: []analysis.List{{Name: "Packages", Open: open}}})
		if (err == nil) != test.isWhole || err != nil && !strings.HasPrefix(err.Error(), "sid is not whole: its own packages depend on p897, p898, p899 ") {
			t.Errorf("%s: got the error %v", name, err)
		}
	}
}
