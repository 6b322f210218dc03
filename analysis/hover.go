package analysis

import (
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/hover"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// HoverOptions are the options of [Document.Hover].
type HoverOptions struct {
	// Markdown asks for Markdown rather than plain text.
	Markdown bool
	// Shown is what the editor shows beside the hover, such as the messages of the findings there
	// and of their related places. The hover does not repeat a chain of dependencies that is in it.
	Shown string
}

// A Hover explains the text at a span.
type Hover struct {
	Span Span
	Text string
}

// Hover explains the text at an offset. It returns false if there is nothing to say.
func (d *Document) Hover(offset int, options HoverOptions) (Hover, bool) {
	span, text := hover.At(d.view().PlaceAt(offset), hover.Options(options))
	return Hover{Span(span), text}, text != ""
}

// An InlayHint is a few words that an editor shows inside the text. Label and Tooltip are plain text.
type InlayHint struct {
	Offset         int
	Label, Tooltip string
}

// InlayHints returns the hints within a span, in order. They show what does not apply to the
// target. There are at most 50,000.
func (d *Document) InlayHints(span Span) []InlayHint {
	return slicesx.Map(hover.InlayHints(d.view(), deb822.Span(span)), publicHint)
}

// VersionHints returns a hint for each relation within a span, with the version that the suites have.
// It does not run the solver.
func (d *Document) VersionHints(span Span) []InlayHint {
	return slicesx.Map(hover.VersionHints(d.view(), deb822.Span(span)), publicHint)
}

func publicHint(hint hover.InlayHint) InlayHint { return InlayHint(hint) }
