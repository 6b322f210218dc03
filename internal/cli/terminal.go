package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rogpeppe/go-internal/diff"
	"golang.org/x/term"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

func isTerminal(file *os.File) bool { return term.IsTerminal(int(file.Fd())) }

func supportsEscapes(file *os.File) bool { return isTerminal(file) && os.Getenv("TERM") != "dumb" }

// A palette colours text if it is true.
type palette bool

// paletteFor lets --color win over NO_COLOR, and that over FORCE_COLOR.
func paletteFor(file *os.File) palette {
	switch {
	case output.Color == "always":
		return true
	case output.Color == "never" || os.Getenv("NO_COLOR") != "":
		return false
	}
	isForced := !slices.Contains([]string{"", "0", "false"}, os.Getenv("FORCE_COLOR"))
	return palette(isForced || supportsEscapes(file))
}

// The colours, as parameters of the terminal's escape sequence.
const (
	bold   = "1"
	faint  = "2"
	red    = "1;31"
	green  = "32"
	yellow = "1;33"
	cyan   = "36"
)

func (p palette) paint(colour, text string) string {
	if !p || colour == "" {
		return text
	}
	return "\x1b[" + colour + "m" + text + "\x1b[0m"
}

// patch returns a unified diff of a file and its new text. It is exact unless it is coloured, or
// goes to a terminal.
func patch(file *textFile, changed *analysis.Document) []byte {
	name := nameInPatch(file.path)
	return shownPatch(diff.Diff(name, []byte(file.Text()), name, []byte(changed.Text())))
}

// nameInPatch ends a name that has a space with a tab, since patch would take it to end at the space.
func nameInPatch(name string) string {
	if strings.Contains(name, " ") {
		return name + "\t"
	}
	return name
}

func shownPatch(exact []byte) []byte {
	colours := paletteFor(os.Stdout)
	if !isTerminal(os.Stdout) && !bool(colours) {
		return exact
	}
	var shown []byte
	for line := range strings.Lines(string(exact)) {
		colour := map[byte]string{'-': red, '+': green, '@': cyan}[line[0]]
		shown = fmt.Appendln(shown, colours.paint(colour, printable.Escape(strings.TrimRight(line, "\r\n"))))
	}
	return shown
}

// printed returns new text for a file on standard input. It is exact unless it goes to a terminal.
func printed(d *analysis.Document) []byte {
	if !isTerminal(os.Stdout) {
		return d.Encode()
	}
	var shown []byte
	for line := range strings.Lines(d.Text()) {
		shown = fmt.Appendln(shown, printable.Escape(strings.TrimRight(line, "\r\n")))
	}
	return shown
}

// A progress is a line on the terminal that says how much of an index is done.
type progress struct{ enabled, shown bool }

func newProgress() *progress { return &progress{enabled: supportsEscapes(os.Stderr) && !output.Quiet} }

func (p *progress) show(path string, done float64) {
	if p.enabled && done > 0 && done < 1 {
		_ = stdout.Flush()
		p.print(path, done)
	}
}

// print is show for a goroutine that does not own standard output.
func (p *progress) print(path string, done float64) {
	if p.enabled && done < 1 {
		fmt.Fprintf(os.Stderr, "%3.0f%% of %s", 100*done, printable.Line(filepath.Base(path), 60))
		p.shown = true
	}
}

func (p *progress) hide() {
	if p.shown {
		fmt.Fprint(os.Stderr, "\r\x1b[K")
		p.shown = false
	}
}
