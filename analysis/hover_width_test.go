package analysis_test

import (
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// checkHoversFit hovers over the start of each word.
func checkHoversFit(t *testing.T, text string) {
	t.Helper()
	d := open("debian/control", text)
	for offset := range len(text) {
		if offset > 0 && !strings.Contains(" \n[<", text[offset-1:offset]) {
			continue
		}
		hover, _ := d.Hover(offset, analysis.HoverOptions{Markdown: true})
		for line := range strings.SplitSeq(hover.Text, "\n") {
			// An address or any other single word cannot be broken.
			isBreakable := strings.Contains(strings.TrimSpace(line), " ") && !strings.Contains(line, "](")
			if utf8.RuneCountInString(line) > 80 && isBreakable || strings.Contains(line, `\`) && !strings.Contains(text, `\`) {
				t.Errorf("on %q: %s", textAt(d, hover.Span), line)
			}
		}
	}
}

func TestHoversFitATerminal(t *testing.T) {
	checkHoversFit(t, `Source: demo
Build-Depends: aa (>= 1.0~rc1) [linux-any] <cross !nocheck>,
 libvery-long-name-for-a-library-dev (>= 2~) [!hurd-any] <!nodoc> | libanother-long-name-for-it-dev <!stage1 !nocheck>,
 libvery-long-name-for-a-library-dev (>= 2~) | libanother-long-name-for-it-dev | libyet-another-dev

Package: demo
Architecture: linux-any
Depends: ${misc:Depends}, demo-data (= ${source:Version})
`)
}

func TestHoversOfTheCorpusFitATerminal(t *testing.T) {
	for _, path := range testenv.CorpusFiles(t) {
		if text := string(testenv.Must(os.ReadFile(path))); len(text) < 8<<10 && utf8.ValidString(text) {
			checkHoversFit(t, text)
		}
	}
}
